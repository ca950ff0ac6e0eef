package dev.skillretriever.install;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.catalog.Conflict;
import dev.skillretriever.catalog.Names;
import dev.skillretriever.graph.Closure;
import dev.skillretriever.graph.Conflicts;
import dev.skillretriever.graph.Neighbourhood;
import dev.skillretriever.host.Host;
import dev.skillretriever.host.Places;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Index;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.UserError;
import dev.skillretriever.translate.Untranslatable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Drafts installs and uninstalls in one scope. Nothing is written until a draft is applied. */
public record Installer(Places places, boolean force) {
  /** Installs components with all that they need. */
  public Draft install(List<Entry> requested, Host host, Index index) {
    Draft draft = new Draft(places, force);
    List<Lock.Item> present =
        draft.items().stream()
            .filter(item -> item.host() == host || sharesSkill(item, host))
            .toList();
    Map<ComponentId, Entry> installed = index.entries(present.stream().map(Lock.Item::id).toList());
    Closure closure = new Closure(requested, new Neighbourhood(index, requested));
    Set<ComponentId> asked = requested.stream().map(Entry::id).collect(toSet());

    Map<ComponentId, ComponentId> metBy = new HashMap<>();
    List<Entry> coming = new ArrayList<>();
    Map<ComponentId, Payload> payloads = new HashMap<>();
    for (Entry entry : closure.dependenciesFirst()) {
      Optional<Lock.Item> namesake =
          present.stream()
              .filter(
                  item ->
                      item.host() == host
                          && item.type() == entry.summary().type()
                          && Names.slug(item.name()).equals(entry.summary().slug()))
              .findFirst();

      if (!asked.contains(entry.id())
          && namesake.isPresent()
          && draft.inspect(namesake.get()).missing().isEmpty()) {
        metBy.put(entry.id(), namesake.get().id());
        draft.keep(namesake.get());
      } else {
        try {
          payloads.put(entry.id(), Payload.of(Parcel.of(entry.id(), index, places), host, places));
          metBy.put(entry.id(), entry.id());
          coming.add(entry);
        } catch (Untranslatable e) {
          String reason = host + " cannot take it, because " + e.getMessage() + ".";
          if (asked.contains(entry.id())) {
            draft.block(entry.id() + ": " + reason);
          } else {
            draft.note("The dependency " + entry.id() + " is left out: " + reason);
          }
        }
      }
      entry
          .links()
          .missing()
          .forEach(
              need ->
                  draft.note(
                      entry.id() + " needs " + need.name() + ", which is not in the catalogue."));
    }
    settleConflicts(coming, present, installed, draft);
    for (Entry entry : coming) {
      List<ComponentId> requires =
          closure.directNeeds(entry.id()).stream()
              .map(metBy::get)
              .filter(Objects::nonNull)
              .sorted()
              .toList();
      draft.put(requireNonNull(payloads.get(entry.id())), asked.contains(entry.id()), requires);
    }
    return draft;
  }

  /** Removes components by id or name, and the dependencies that nothing else needs. */
  public Draft uninstall(List<String> components, Optional<Host> host) {
    Draft draft = new Draft(places, force);
    List<Lock.Item> all = draft.items();
    Set<Lock.Item> going = new LinkedHashSet<>();
    components.forEach(typed -> going.addAll(find(typed, host, all)));
    Set<Lock.Item> needed = new HashSet<>();
    all.stream()
        .filter(item -> item.requested() && !going.contains(item))
        .forEach(item -> addNeeds(item, all, needed));
    for (Lock.Item item : going) {
      if (needed.contains(item)) {
        String users =
            all.stream()
                .filter(other -> needed.contains(other) && other.requires().contains(item.id()))
                .map(other -> other.id().value())
                .distinct()
                .collect(joining(", "));
        draft.needForce(item.id() + " is needed by " + users, "removes it anyway");
      }
    }
    all.stream()
        .filter(item -> going.contains(item) || !needed.contains(item))
        .forEach(draft::remove);
    return draft;
  }

  private static boolean sharesSkill(Lock.Item item, Host host) {
    return item.type() == ComponentType.SKILL
        && item.host().profile().skillsFolder().equals(host.profile().skillsFolder());
  }

  private static void settleConflicts(
      List<Entry> coming, List<Lock.Item> present, Map<ComponentId, Entry> installed, Draft draft) {
    for (Conflict conflict : Conflicts.among(coming)) {
      draft.conflict(conflict);
      draft.block(
          conflict.componentA()
              + " and "
              + conflict.componentB()
              + " conflict. Install only one of them.");
    }
    for (Lock.Item item : present) {
      Entry rival = installed.get(item.id());
      if (rival != null && coming.stream().noneMatch(entry -> entry.id().equals(item.id()))) {
        List<Conflict> conflicts =
            coming.stream().flatMap(entry -> Conflicts.between(entry, rival).stream()).toList();
        conflicts.forEach(draft::conflict);
        if (!conflicts.isEmpty()) {
          draft.needForce(item.id() + " is installed and conflicts", "removes it");
          draft.remove(item);
        }
      }
    }
  }

  private static void addNeeds(Lock.Item item, List<Lock.Item> all, Set<Lock.Item> needed) {
    if (needed.add(item)) {
      all.stream()
          .filter(other -> other.host() == item.host() && item.requires().contains(other.id()))
          .forEach(other -> addNeeds(other, all, needed));
    }
  }

  /** Names are looked up in the lock, so a component can be removed after its source is gone. */
  private List<Lock.Item> find(String typed, Optional<Host> host, List<Lock.Item> all) {
    String wanted = typed.toLowerCase(Locale.ROOT);
    List<Lock.Item> found =
        all.stream()
            .filter(item -> host.map(item.host()::equals).orElse(true))
            .filter(
                item ->
                    ("/" + item.id()).endsWith("/" + wanted)
                        || Names.slug(item.name()).equals(Names.slug(wanted)))
            .toList();
    List<String> ids = found.stream().map(item -> item.id().value()).distinct().toList();
    if (ids.size() == 1 || ids.contains(wanted)) {
      return found.stream()
          .filter(item -> ids.size() == 1 || item.id().value().equals(wanted))
          .toList();
    }
    throw new UserError(
        "\""
            + Printable.shorten(typed, 100)
            + "\" "
            + (ids.isEmpty()
                ? "is not installed in "
                    + places.scope()
                    + " scope. See `skill-retriever status`, or give --scope."
                : "is ambiguous. Use one of: " + String.join(", ", ids) + "."));
  }
}
