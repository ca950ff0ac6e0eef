package dev.skillretriever.rank;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.context.Tier;
import dev.skillretriever.index.Entry;
import java.util.Comparator;

/** A candidate with the value of each signal. */
public final class Scored {
  public static final Comparator<Scored> BEST_FIRST =
      (a, b) -> a.score != b.score ? Double.compare(b.score, a.score) : a.id().compareTo(b.id());

  private static final Signal[] SIGNALS = Signal.values();

  private final Entry entry;
  private final double[] values;
  private final double score;

  Scored(Entry entry, double[] values) {
    this.entry = entry;
    this.values = values;
    double sum = 0;
    for (Signal signal : SIGNALS) {
      sum += share(signal);
    }
    score = sum;
  }

  public Entry entry() {
    return entry;
  }

  public ComponentId id() {
    return entry.id();
  }

  public double score() {
    return score;
  }

  public double value(Signal signal) {
    return values[signal.ordinal()];
  }

  /** What a signal adds to the score. */
  public double share(Signal signal) {
    return signal.weight() * value(signal);
  }

  public Tier tier() {
    return score >= 0.55 ? Tier.STRONG : score >= 0.4 ? Tier.MODERATE : Tier.WEAK;
  }

  public Scored with(Signal signal, double value) {
    if (value == value(signal)) {
      return this;
    }
    double[] changed = values.clone();
    changed[signal.ordinal()] = value;
    return new Scored(entry, changed);
  }

  /** The same score for a true copy. */
  public Scored asCopy(Entry copy) {
    return new Scored(copy, values);
  }
}
