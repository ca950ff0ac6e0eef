package dev.skillretriever.install;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.host.Places;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Filter;
import dev.skillretriever.index.Index;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.TextFile;
import dev.skillretriever.io.UserError;
import dev.skillretriever.paths.Texts;
import dev.skillretriever.text.Words;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What has become of an installed component in its source, as far as the index knows. */
sealed interface Upstream {
  /** How much of its words a component must keep to count as the same under another name. */
  double SAME_TEXT = 0.6;

  record Current() implements Upstream {}

  record Changed(Entry entry) implements Upstream {}

  record Renamed(Entry entry) implements Upstream {}

  record Deleted() implements Upstream {}

  /** Its source is not in the index, or its files cannot be read. */
  record Unknown() implements Upstream {}

  static Upstream of(Lock.Item item, Ledger ledger, Index index, Places places) {
    Entry entry = index.entries(List.of(item.id())).get(item.id());
    if (entry != null) {
      return payload(item, index, places)
          .map(payload -> payload.matches(item) ? new Current() : (Upstream) new Changed(entry))
          .orElse(new Unknown());
    }
    boolean hasSource =
        index
            .manifest()
            .source(item.source().name())
            .map(source -> Lock.Origin.of(source, places))
            .filter(item.source()::hasFilesOf)
            .isPresent();
    return !hasSource
        ? new Unknown()
        : successor(item, ledger, index, places).<Upstream>map(Renamed::new).orElse(new Deleted());
  }

  /** An item as the catalogue has it today; empty if it cannot tell. */
  static Optional<Parcel> parcel(Lock.Item item, Index index, Places places) {
    try {
      return index.entries(List.of(item.id())).keySet().stream()
          .findFirst()
          .map(id -> Parcel.of(id, index, places));
    } catch (UserError sourceIsGone) {
      return Optional.empty();
    }
  }

  static Optional<Payload> payload(Lock.Item item, Index index, Places places) {
    try {
      return parcel(item, index, places).map(parcel -> Payload.of(parcel, item.host(), places));
    } catch (UserError nothingToUpdateTo) {
      return Optional.empty();
    }
  }

  /** The component that now has its file, or else the one whose text is most like the installed. */
  private static Optional<Entry> successor(
      Lock.Item item, Ledger ledger, Index index, Places places) {
    Map<ComponentId, Entry> candidates = new TreeMap<>();
    index.forEach(
        new Filter(Optional.of(item.type()), Optional.of(item.source().name())),
        entry -> candidates.put(entry.id(), entry));
    candidates.keySet().removeIf(id -> ledger.item(new Lock.Key(id, item.host())).isPresent());
    // One file may define many servers.
    Optional<Entry> inItsFile =
        candidates.values().stream()
            .filter(
                entry ->
                    entry.summary().path().equals(item.path()) && item.type() != ComponentType.MCP)
            .findFirst();
    if (inItsFile.isPresent()) {
      return inItsFile;
    }
    Set<String> installed = phrases(installedText(item, places));
    Map<ComponentId, Double> likeness = new TreeMap<>();
    index
        .components(candidates.keySet())
        .forEach((id, component) -> likeness.put(id, likeness(installed, component)));
    return likeness.entrySet().stream()
        .filter(each -> each.getValue() >= SAME_TEXT)
        .max(Map.Entry.comparingByValue())
        .map(best -> candidates.get(best.getKey()));
  }

  private static double likeness(Set<String> installed, Component component) {
    Set<String> its =
        phrases(
            component.type() == ComponentType.MCP
                ? Json.read(component.text(), JsonNode.class)
                    .path("mcpServers")
                    .valueStream()
                    .map(JsonNode::toString)
                    .collect(joining())
                : component.text());
    return 2.0
        * its.stream().filter(installed::contains).count()
        / Math.max(1, its.size() + installed.size());
  }

  private static String installedText(Lock.Item item, Places places) {
    if (!item.entries().isEmpty() && (item.type().isConfiguration() || item.files().isEmpty())) {
      return item.entries().stream()
          .map(entry -> entry.addition().value().toString())
          .collect(joining());
    }
    try {
      return item.files().isEmpty()
          ? ""
          : TextFile.read(places.resolve(item.files().get(0).path()), Texts.MAX_BYTES).text();
    } catch (IOException missing) {
      return "";
    }
  }

  /** Each two words in a row. */
  private static Set<String> phrases(String text) {
    List<String> terms = Words.terms(text);
    return IntStream.range(1, terms.size())
        .mapToObj(i -> terms.get(i - 1) + " " + terms.get(i))
        .collect(toSet());
  }
}
