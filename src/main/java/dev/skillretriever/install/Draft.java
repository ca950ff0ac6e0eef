package dev.skillretriever.install;

import dev.skillretriever.audit.Finding;
import dev.skillretriever.audit.Risk;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Conflict;
import dev.skillretriever.edit.Addition;
import dev.skillretriever.edit.Changes;
import dev.skillretriever.edit.ConfigFile;
import dev.skillretriever.edit.Content;
import dev.skillretriever.host.Places;
import dev.skillretriever.host.Reach;
import dev.skillretriever.io.Environment;
import dev.skillretriever.io.UserError;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * An install or uninstall in the making: the planned files, the lock as it would be, and the plan.
 */
public final class Draft {
  private final Places places;
  private final boolean force;
  private final Changes changes;
  private final List<Lock.Item> items;
  private final List<InstallPlan.Step> steps = new ArrayList<>();
  private final Set<Conflict> conflicts = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Set<String> blockers = new LinkedHashSet<>();

  /** Raised only when it must be, since a teammate may have an earlier release. */
  private int version;

  Draft(Places places, boolean force) {
    this.places = places;
    this.force = force;
    changes = places.changes();
    Lock lock = Lock.read(places, changes);
    version = Math.max(1, lock.version());
    items = new ArrayList<>(lock.components());
    Environment environment = places.environment();
    if (places.scope() == Reach.PROJECT
        && !environment.project().equals(environment.startingFolder())) {
      note("The project is " + places.root() + ", which has the lock file.");
    }
  }

  public InstallPlan plan() {
    new Lock(version, items).write(places, changes);
    return new InstallPlan(
        places.scope(),
        List.copyOf(steps),
        List.copyOf(conflicts),
        List.copyOf(notes),
        List.copyOf(blockers),
        !changes.changed().isEmpty(),
        false);
  }

  /** Carries out the plan, unless it is blocked or has nothing to do. */
  public InstallPlan apply() {
    InstallPlan plan = plan();
    if (!plan.isApplicable()) {
      return plan;
    }
    changes.apply();
    return plan.asApplied();
  }

  List<Lock.Item> items() {
    return List.copyOf(items);
  }

  Inspection inspect(Lock.Item item) {
    return Inspection.of(item, items, places, changes);
  }

  void note(String note) {
    notes.add(note);
  }

  void block(String reason) {
    blockers.add(reason);
  }

  void conflict(Conflict conflict) {
    conflicts.add(conflict);
  }

  /** Blocks the plan unless it is forced, and tells whether it is. */
  boolean needForce(String reason, String forcedEffect) {
    (force ? notes : blockers)
        .add(reason + (force ? "." : ". On the command line, --force " + forcedEffect + "."));
    return force;
  }

  void keep(Lock.Item item) {
    steps.add(InstallPlan.Step.of(item, InstallPlan.Verb.KEEP, List.of(), List.of()));
  }

  /** Installs a component, or brings its earlier version up to date. */
  void put(Payload payload, boolean requested, List<ComponentId> requires) {
    Lock.Item wanted = payload.item(requested, requires);
    Optional<Lock.Item> old =
        items.stream().filter(item -> item.is(wanted.id(), wanted.host())).findFirst();
    List<String> files = new ArrayList<>();
    List<String> configuration = new ArrayList<>();
    old.ifPresent(
        was ->
            takeOut(
                was, Stream.concat(others(was), Stream.of(wanted)).toList(), files, configuration));
    List<Lock.Written> written = new ArrayList<>();
    payload.files().forEach((place, content) -> written.add(write(place, content, old, files)));
    List<Lock.Merged> merged =
        wanted.entries().stream().map(entry -> merge(entry, old, configuration)).toList();
    Lock.Item item =
        wanted.with(requested || old.map(Lock.Item::requested).orElse(false), written, merged);
    old.ifPresent(items::remove);
    items.add(item);
    if (version < Lock.VERSION && !payload.fitsFirstLockVersion(item, places)) {
      version = Lock.VERSION;
    }
    if (files.isEmpty() && configuration.isEmpty()) {
      keep(item);
      return;
    }
    notes.addAll(Consequences.gaps(payload, this::exists));
    payload.translation().notes().forEach(note -> notes.add(item.id() + " " + note + "."));
    checkSizes(item);
    List<Finding> findings = payload.parcel().findings();
    if (Risk.of(findings) == Risk.HIGH) {
      needForce(item.id() + " has findings of high risk", "installs it anyway");
    }
    steps.add(
        new InstallPlan.Step(
            item.id(),
            item.host(),
            old.filter(was -> !was.sameContent(written, merged)).isPresent()
                ? InstallPlan.Verb.UPDATE
                : InstallPlan.Verb.INSTALL,
            !item.requested(),
            files,
            configuration,
            payload.translation().translated(),
            payload.translation().lost(),
            payload.translation().unresolved(),
            Consequences.commands(payload),
            Consequences.blanks(payload),
            Risk.of(findings),
            findings));
  }

  void remove(Lock.Item item) {
    List<String> files = new ArrayList<>();
    List<String> configuration = new ArrayList<>();
    List<String> gone = inspect(item).missing();
    if (!gone.isEmpty()) {
      note(
          item.id()
              + " has nothing to remove at "
              + gone.get(0)
              + (gone.size() > 1 ? " and " + (gone.size() - 1) + " more" : "")
              + ". If the host's folder has moved, remove it there by hand.");
    }
    takeOut(item, others(item).toList(), files, configuration);
    items.remove(item);
    steps.add(InstallPlan.Step.of(item, InstallPlan.Verb.REMOVE, files, configuration));
  }

  /** A host reads only so much of some files, and says nothing of the rest. */
  private void checkSizes(Lock.Item item) {
    for (Lock.Merged entry : item.entries()) {
      Integer limit = item.host().profile().sizeLimits().get(entry.file());
      if (limit != null
          && changes
              .read(places.resolve(entry.file()))
              .filter(content -> content.bytes().length > limit)
              .isPresent()) {
        needForce(
            "With "
                + item.id()
                + ", "
                + entry.file()
                + " passes the "
                + (limit >> 10)
                + " KB that "
                + item.host()
                + " reads of it",
            "adds it anyway");
      }
    }
  }

  private Lock.Written write(
      String place, Content content, Optional<Lock.Item> old, List<String> done) {
    Path path = places.resolve(place);
    Optional<Content> there = changes.read(path);
    Lock.Written ours = new Lock.Written(place, content.sha256(), true);
    if (there.isPresent() && there.get().sha256().equals(ours.sha256())) {
      boolean owned = items.stream().anyMatch(item -> item.files().contains(ours));
      if (!owned || there.get().isExecutable() || !content.isExecutable()) {
        return new Lock.Written(place, ours.sha256(), owned);
      }
    } else if (there.isPresent()) {
      List<Lock.Written> earlier =
          old.stream()
              .flatMap(was -> was.files().stream())
              .filter(file -> file.ours() && file.path().equals(place))
              .toList();
      if (earlier.isEmpty() || !Inspection.isLocked(place, there.get(), items)) {
        overrule(
            path,
            places.show(path)
                + (earlier.isEmpty()
                    ? " exists, and was not written for this component"
                    : " has been edited"),
            "replaces it");
      }
    }
    changes.write(path, content);
    done.add("write " + places.show(path));
    return ours;
  }

  private Lock.Merged merge(Lock.Merged entry, Optional<Lock.Item> old, List<String> done) {
    ConfigFile config = places.config(entry.file(), changes);
    Addition addition = entry.addition();
    Addition.State state = config.stateOf(addition);
    if (state == Addition.State.PRESENT) {
      return new Lock.Merged(
          entry.file(), addition, items.stream().anyMatch(item -> item.entries().contains(entry)));
    }
    Lock.Merged there =
        new Lock.Merged(
            entry.file(), new Addition(addition.keys(), false, config.at(addition.keys())), true);
    if (state == Addition.State.DIFFERENT
        && old.filter(was -> was.entries().contains(there)).isEmpty()) {
      overrule(
          config.file(),
          places.show(config.file()) + " has another value for " + addition.place(),
          "replaces it");
    }
    Optional<Addition> edited =
        old.filter(was -> addition.item() && was.entries().contains(entry))
            .flatMap(was -> Inspection.trace(entry, config, items));
    if (edited.isPresent()) {
      overrule(config.file(), editedText(entry), "replaces it");
      config.remove(edited.get());
    }
    config.add(addition);
    done.add(places.show(config.file()) + ": " + addition.text());
    return entry;
  }

  /** Removes what is ours of an item, but for the places that one of {@code staying} has too. */
  private void takeOut(
      Lock.Item item, List<Lock.Item> staying, List<String> files, List<String> configuration) {
    for (Lock.Written file : item.files()) {
      Path path = places.resolve(file.path());
      Optional<Content> there = changes.read(path);
      if (file.ours()
          && there.isPresent()
          && staying.stream()
              .flatMap(other -> other.files().stream())
              .noneMatch(other -> other.path().equals(file.path()))) {
        if (!there.get().sha256().equals(file.sha256())) {
          overrule(path, places.show(path) + " has been edited", "removes it");
        }
        changes.delete(path);
        files.add("delete " + places.show(path));
      }
    }
    List<Lock.Merged> entries = new ArrayList<>(item.entries());
    Collections.reverse(entries);
    for (Lock.Merged entry : entries) {
      ConfigFile config = places.config(entry.file(), changes);
      Optional<Addition> there = Inspection.trace(entry, config, items);
      if (entry.ours()
          && there.isPresent()
          && staying.stream()
              .flatMap(other -> other.entries().stream())
              .noneMatch(other -> samePlace(other, entry))) {
        if (!there.get().equals(entry.addition())) {
          overrule(config.file(), editedText(entry), "removes it");
        }
        config.remove(there.get());
        configuration.add(
            places.show(config.file())
                + ": remove "
                + (entry.addition().item() ? "an item of " : "")
                + entry.addition().place());
      }
    }
  }

  private boolean exists(String place) {
    try {
      return changes.read(places.resolve(place)).isPresent();
    } catch (UserError linkOrFolder) {
      return true;
    }
  }

  private String editedText(Lock.Merged entry) {
    return Inspection.where(entry, places) + " has been edited";
  }

  private static boolean samePlace(Lock.Merged a, Lock.Merged b) {
    return a.file().equals(b.file())
        && (a.addition().item()
            ? a.addition().equals(b.addition())
            : a.addition().keys().equals(b.addition().keys()));
  }

  private void overrule(Path file, String reason, String effect) {
    if (!Files.exists(file)) {
      block(reason + ": two components of this set want it. Leave one out.");
    } else if (needForce(reason, effect + " and keeps a backup")) {
      note(
          "A backup of "
              + places.show(file)
              + " is kept as "
              + places.show(changes.backUp(file))
              + ".");
    }
  }

  private Stream<Lock.Item> others(Lock.Item item) {
    return items.stream().filter(other -> !other.equals(item));
  }
}
