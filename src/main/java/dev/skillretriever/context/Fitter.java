package dev.skillretriever.context;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.io.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Fits ranked offers into a budget. As many as fit get a line; what room is left then goes to
 * descriptions and to passages, best result first.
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

  private Fitter(String heading, List<Offer> offers) {
    this.heading = heading;
    this.offers = offers;
  }

  public static Answer fit(String heading, List<Offer> offers, TokenBudget budget) {
    return new Fitter(heading, offers).fit(budget.tokens());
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
        offers.size() - slots.size(),
        truncated);
  }

  private void fill(int room) {
    slots.clear();
    for (Offer offer : offers) {
      if (!admit(offer, Detail.LINE, room)
          && !(slots.isEmpty() && admit(offer, Detail.NAME, room))) {
        break;
      }
    }
    int left = room - spent();
    for (Detail detail : List.of(Detail.DESCRIPTION, Detail.PASSAGE)) {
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
    }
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
    String line =
        slot.number + ". " + summary.id() + " (" + slot.offer.tier() + ")" + description + "\n";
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
