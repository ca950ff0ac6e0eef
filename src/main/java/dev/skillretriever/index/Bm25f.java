package dev.skillretriever.index;

import java.util.Map;

/**
 * BM25F in its simple form: the fields' term counts and lengths are weighted and added, then
 * saturated once (Robertson, Zaragoza and Taylor, CIKM 2004).
 *
 * @param documents how many components there are
 * @param averageLength their mean weighted length
 * @param frequencies in how many of them each term occurs
 */
public record Bm25f(long documents, double averageLength, Map<String, Integer> frequencies) {
  /** High, because a word in the name already counts ten times. */
  public static final float K1 = 8;

  public static final float B = 0.85f;

  public double idf(String term) {
    return idf(documents, frequencies.getOrDefault(term, 0));
  }

  public static double idf(long documents, int frequency) {
    return Math.log(1 + (documents - frequency + 0.5) / (frequency + 0.5));
  }

  /** The count at which a term earns half of its weight in a component of this length. */
  public static float halfPoint(int length, double averageLength) {
    return (float) (K1 * (1 - B + B * length / Math.max(1, averageLength)));
  }

  /** The share of a term's weight that a count earns, from 0 towards 1. */
  public static float saturate(int count, float halfPoint) {
    return count / (count + halfPoint);
  }
}
