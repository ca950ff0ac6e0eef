package dev.skillretriever.context;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Conflict;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.io.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Fits ranked offers into a budget. As many as fit get a line, each with the names of all it needs
 * and the conflicts that it brings, or else it is left out. What room is left goes to descriptions,
 * to a line on each dependency and to passages, best result first.
 *
 * <p>Every piece of the text ends in a line break and starts with something else than white space.
 * No token of {@code cl100k_base} spans such a seam, so the pieces are counted once each and added
 * up.
 */
public final class Fitter {
  private static final int LINE_CHARS = 90;
  private static final int DESCRIPTION_CHARS = 600;
  private static final String ADVICE =
      "Read one with get_component; report those you use with record_selection.\n";

  private enum Detail {
    NAME,
    LINE,
    DESCRIPTION,
    PASSAGE
  }

  private static final class Slot {
    final Offer offer;
    final int number;
    Detail detail;
    String text = "";

    Slot(Offer offer, int number, Detail detail) {
      this.offer = offer;
      this.number = number;
      this.detail = detail;
    }
  }

  private final String heading;
  private final List<Offer> offers;
  private final Map<String, Integer> costs = new HashMap<>();
  private final List<Slot> slots = new ArrayList<>();

  private final List<Conflict> conflicts;
  private final List<String> dependencyLines = new ArrayList<>();

  private Fitter(String heading, List<Offer> offers, List<Conflict> conflicts) {
    this.conflicts = conflicts;
    this.heading = heading;
    this.offers = offers;
  }

  public static Answer fit(
      String heading, List<Offer> offers, List<Conflict> conflicts, TokenBudget budget) {
    return new Fitter(heading, offers, conflicts).fit(budget.tokens());
  }

  private Answer fit(int budget) {
    fill(budget - cost(ADVICE));
    String closing = ADVICE;
    boolean truncated = slots.size() < offers.size() || shortened() > 0;
    if (truncated) {
      String advice = budget >= 500 ? ADVICE : "";
      fill(budget - cost(omissions(offers.size(), offers.size())) - cost(advice));
      closing = omissions(offers.size() - slots.size(), shortened()) + advice;
    }
    Map<ComponentId, Integer> shown = new LinkedHashMap<>();
    slots.forEach(slot -> shown.put(slot.offer.summary().id(), cost(slot.text)));
    return new Answer(
        String.join("", pieces()) + closing,
        spent() + cost(closing),
        shown,
        added(),
        conflicts(),
        offers.size() - slots.size(),
        truncated);
  }

  private void fill(int room) {
    slots.clear();
    dependencyLines.clear();
    for (Offer offer : offers) {
      // One that fails only for its many needs does not shut out those after it.
      if (!admit(offer, Detail.LINE, room)
          && !(slots.isEmpty() && admit(offer, Detail.NAME, room))
          && offer.needs().isEmpty()) {
        break;
      }
    }
    int left = grow(Detail.DESCRIPTION, room - spent());
    for (Summary needed : added()) {
      String line =
          "Dependency "
              + needed.id()
              + ": "
              + Printable.shorten(needed.description(), LINE_CHARS)
              + "\n";
      if (cost(line) <= left) {
        dependencyLines.add(line);
        left -= cost(line);
      }
    }
    grow(Detail.PASSAGE, left);
  }

  /**
   * Raises to {@code detail} each slot that deserves it and fits, and returns the room that is
   * left.
   */
  private int grow(Detail detail, int room) {
    int left = room;
    for (Slot slot : slots) {
      if (slot.detail.ordinal() == detail.ordinal() - 1
          && wanted(slot.offer).compareTo(detail) >= 0
          && left > 0) {
        String longer = render(slot, detail);
        int extra = cost(longer) - cost(slot.text);
        if (extra <= left) {
          slot.detail = detail;
          slot.text = longer;
          left -= extra;
        }
      }
    }
    return left;
  }

  private List<Summary> added() {
    Map<ComponentId, Summary> added = new LinkedHashMap<>();
    slots.forEach(slot -> slot.offer.needs().forEach(needed -> added.put(needed.id(), needed)));
    slots.forEach(slot -> added.remove(slot.offer.summary().id()));
    return List.copyOf(added.values());
  }

  private List<Conflict> conflicts() {
    if (conflicts.isEmpty()) {
      return conflicts;
    }
    Set<ComponentId> present =
        Stream.concat(slots.stream().map(slot -> slot.offer.summary()), added().stream())
            .map(Summary::id)
            .collect(toSet());
    return conflicts.stream()
        .filter(
            conflict ->
                present.contains(conflict.componentA()) && present.contains(conflict.componentB()))
        .toList();
  }

  private boolean admit(Offer offer, Detail detail, int room) {
    Slot slot = new Slot(offer, slots.size() + 1, detail);
    slot.text = render(slot, detail);
    slots.add(slot);
    if (spent() > room) {
      slots.remove(slot);
      return false;
    }
    return true;
  }

  private List<String> pieces() {
    List<String> pieces = new ArrayList<>(List.of(heading));
    slots.forEach(slot -> pieces.add(slot.text));
    pieces.addAll(dependencyLines);
    // Ten status lines make 45 pairs, and one line says it all.
    Map<String, Set<ComponentId>> rivals = new LinkedHashMap<>();
    conflicts()
        .forEach(
            conflict ->
                rivals
                    .computeIfAbsent(conflict.reason(), absent -> new TreeSet<>())
                    .addAll(List.of(conflict.componentA(), conflict.componentB())));
    rivals.forEach(
        (reason, ids) ->
            pieces.add(
                "Conflict, use only one of "
                    + ids.stream().map(ComponentId::value).collect(joining(", "))
                    + ": "
                    + reason
                    + "\n"));
    return pieces;
  }

  private static String render(Slot slot, Detail detail) {
    Summary summary = slot.offer.summary();
    String description =
        detail == Detail.NAME || summary.description().isEmpty()
            ? ""
            : ": "
                + Printable.shorten(
                    summary.description(), detail == Detail.LINE ? LINE_CHARS : DESCRIPTION_CHARS);
    Offer offer = slot.offer;
    String line =
        slot.number
            + ". "
            + summary.id()
            + " ("
            + offer.tier()
            + (offer.remarks().isEmpty() ? "" : ", " + String.join(", ", offer.remarks()))
            + ")"
            + description
            + "\n"
            + (offer.needs().isEmpty()
                ? ""
                : "Needs: "
                    + offer.needs().stream()
                        .map(needed -> needed.id().value())
                        .collect(joining(", "))
                    + "\n")
            + (offer.missing().isEmpty()
                ? ""
                : "Needs, but not in the catalogue: " + String.join(", ", offer.missing()) + "\n");
    return detail == Detail.PASSAGE ? line + slot.offer.quote().get() + "\n" : line;
  }

  private static Detail wanted(Offer offer) {
    return switch (offer.tier()) {
      case STRONG -> Detail.PASSAGE;
      case MODERATE -> Detail.DESCRIPTION;
      case WEAK -> Detail.LINE;
    };
  }

  private int shortened() {
    return (int)
        slots.stream().filter(slot -> slot.detail.compareTo(wanted(slot.offer)) < 0).count();
  }

  private static String omissions(int leftOut, int shortened) {
    return "To fit the token budget: " + leftOut + " left out, " + shortened + " shortened.\n";
  }

  private int spent() {
    int sum = 0;
    for (String piece : pieces()) {
      sum += cost(piece);
    }
    return sum;
  }

  private int cost(String piece) {
    return costs.computeIfAbsent(piece, Tokens::count);
  }
}
