package dev.skillretriever.install;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.host.Places;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Index;
import dev.skillretriever.io.UserError;
import java.util.List;
import java.util.Optional;

/** What has become of an installed component in its source, as far as the index knows. */
sealed interface Upstream {

  record Current() implements Upstream {}

  record Changed(Entry entry) implements Upstream {}

  record Renamed(Entry entry) implements Upstream {}

  /** {@code likest} may be its successor, or a sibling that was always there. */
  record Deleted(Optional<ComponentId> likest) implements Upstream {}

  /** The index has no such source, or another of its name, or its files cannot be read. */
  record Unknown() implements Upstream {}

  static Upstream of(Lock.Item item, Ledger ledger, Index index, Places places) {
    Entry entry = index.entries(List.of(item.id())).get(item.id());
    if (entry != null) {
      return payload(item, index, places)
          .map(payload -> payload.matches(item) ? new Current() : (Upstream) new Changed(entry))
          .orElse(new Unknown());
    }
    boolean hasSource =
        origin(item, index, places)
            .filter(origin -> origin.subfolder().equals(item.source().subfolder()))
            .isPresent();
    return hasSource ? Successors.of(item, ledger, index, places) : new Unknown();
  }

  /** The index's source of an item; empty if that only has the same name. */
  private static Optional<Lock.Origin> origin(Lock.Item item, Index index, Places places) {
    return index
        .manifest()
        .source(item.source().name())
        .map(source -> Lock.Origin.of(source, places))
        .filter(item.source()::isAt);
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
      return origin(item, index, places)
          .flatMap(origin -> parcel(item, index, places))
          .map(parcel -> Payload.of(parcel, item.host(), places));
    } catch (UserError nothingToUpdateTo) {
      return Optional.empty();
    }
  }
}
