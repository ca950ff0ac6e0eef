package dev.skillretriever.rank;

import dev.skillretriever.context.Tier;

/**
 * Turns relevance, which only orders the candidates of one query, into a score that means the same
 * for any query and catalogue.
 *
 * <p>The best result scores the confidence that the catalogue has an answer at all. That rests on
 * its cosine and on how many telling words it matches, neither of which depends on the other
 * candidates. Every other result scores in proportion to its relevance.
 *
 * @param scale the score of one unit of relevance
 * @param aboveNoise whether the best result is better than chance would bring up
 */
public record Calibration(double confidence, double scale, boolean aboveNoise) {
  public static final Calibration NONE = new Calibration(0, 0, false);

  private static final double STRONG = 0.8;
  private static final double MODERATE = 0.7;
  private static final double NOISE_FLOOR = 0.2;

  /** A result with less than this share of the best one's score is far behind. */
  private static final double KEEPING_UP = 0.5;

  private static final double HABIT = 0.5;

  // A logistic curve that parts requests from small talk at MODERATE.
  private static final double BIAS = -8.4;
  private static final double PER_COSINE = 11.4;
  private static final double PER_EVIDENCE = 6.8;

  /** A query of a word or two has little evidence to give, and is sure if a name has all of it. */
  private static final double ALL_IN_NAME = 2.5;

  public static Calibration of(Scored best, int catalogueSize) {
    double cosine = best.value(Signal.MEANING);
    double odds =
        BIAS
            + PER_COSINE * cosine
            + PER_EVIDENCE * Math.log1p(best.overlap().evidence)
            + ALL_IN_NAME * Math.pow(best.overlap().inName, 2)
            + best.share(Signal.CALLED) / 2
            + best.share(Signal.FLAW) / 2
            + best.share(Signal.USE) / 2
            + best.share(Signal.PRECEDENT) * 2;
    double confidence = 1 / (1 + Math.exp(-odds));
    return new Calibration(
        confidence,
        confidence / Math.max(1, best.relevance()),
        confidence >= NOISE_FLOOR
            || cosine > chanceCosine(catalogueSize, best.overlap().termScores.length));
  }

  /**
   * Meaning alone is enough if it passes what the nearest of so many unrelated texts reaches, which
   * grows as the largest of normal samples does. A word or two is somewhat near to everything.
   */
  private static double chanceCosine(int catalogueSize, int terms) {
    return (terms < 3 ? 0.05 : -0.05)
        + 0.115 * Math.sqrt(2 * Math.log(Math.max(10, catalogueSize)));
  }

  public double score(Scored scored) {
    return scale * scored.relevance();
  }

  public Tier tier(Scored scored) {
    double score = score(scored);
    return score >= STRONG ? Tier.STRONG : score >= MODERATE ? Tier.MODERATE : Tier.WEAK;
  }

  /** A habitual partner of a best hit keeps up whatever its words. */
  public boolean keepsUp(Scored scored) {
    return score(scored) >= KEEPING_UP * confidence || scored.value(Signal.TOGETHER) >= HABIT;
  }
}
