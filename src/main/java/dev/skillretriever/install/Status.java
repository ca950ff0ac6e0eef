package dev.skillretriever.install;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.host.Host;
import dev.skillretriever.host.Places;
import dev.skillretriever.host.Reach;
import dev.skillretriever.index.Index;
import dev.skillretriever.io.UserError;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * What is installed, and what it costs.
 *
 * @param standingTokens what hosts put into every conversation: names, descriptions and rules. The
 *     tools of MCP servers are not known without running them, and are not counted.
 * @param bodyTokens what all of it would add if it were used
 */
public record Status(List<Row> components, int standingTokens, int bodyTokens) {
  /**
   * One component.
   *
   * @param state {@code ok}, or the first that holds of {@code missing}, {@code edited} and {@code
   *     outdated}
   * @param outdated whether installing it again would change it
   */
  public record Row(
      ComponentId id,
      Host host,
      Reach scope,
      boolean dependency,
      String state,
      List<String> edited,
      List<String> missing,
      boolean outdated,
      int standingTokens,
      int bodyTokens) {
    String text() {
      return id
          + " ("
          + host
          + ", "
          + scope
          + (dependency ? ", a dependency" : "")
          + "): "
          + state
          + (outdated && !state.equals("outdated") ? ", outdated" : "")
          + "\n"
          + edited.stream().map(place -> "  edited: " + place + "\n").collect(joining())
          + missing.stream().map(place -> "  missing: " + place + "\n").collect(joining());
    }
  }

  public static Status of(List<Places> scopes, Index index) {
    List<Row> rows = new ArrayList<>();
    for (Places places : scopes) {
      Draft draft = new Draft(places, false);
      for (Lock.Item item : draft.items()) {
        Inspection found = draft.inspect(item);
        boolean outdated =
            parcel(item, index, places)
                .filter(parcel -> isOutdated(item, parcel, places))
                .isPresent();
        String state =
            !found.missing().isEmpty()
                ? "missing"
                : !found.edited().isEmpty() ? "edited" : outdated ? "outdated" : "ok";
        rows.add(
            new Row(
                item.id(),
                item.host(),
                places.scope(),
                !item.requested(),
                state,
                found.edited(),
                found.missing(),
                outdated,
                item.standingTokens(),
                item.bodyTokens()));
      }
    }
    // A component in two hosts costs each of them once.
    Collection<Row> distinct =
        rows.stream().collect(toMap(Row::id, row -> row, (first, later) -> first)).values();
    return new Status(
        rows,
        distinct.stream().mapToInt(Row::standingTokens).sum(),
        distinct.stream().mapToInt(Row::bodyTokens).sum());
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

  private static boolean isOutdated(Lock.Item item, Parcel parcel, Places places) {
    try {
      return !Payload.of(parcel, item.host(), places).matches(item);
    } catch (UserError nothingToUpdateTo) {
      return false;
    }
  }

  public boolean hasProblems() {
    return components.stream().anyMatch(row -> !row.state.equals("ok"));
  }

  public String text() {
    return components.isEmpty()
        ? "Nothing is installed, for this project or for you.\n"
        : components.stream().map(Row::text).collect(joining())
            + "They cost about "
            + standingTokens
            + " tokens in every conversation, and "
            + bodyTokens
            + " more if all are used.\n"
            + (hasProblems()
                ? "`install` restores what is missing, and `install <id> --host <host>` updates a component.\n"
                : "");
  }
}
