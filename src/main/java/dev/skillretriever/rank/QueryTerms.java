package dev.skillretriever.rank;

import dev.skillretriever.index.Bm25f;
import dev.skillretriever.index.TermTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A query's terms by number, in the form that {@link Overlap} needs for its inner loops. */
final class QueryTerms {
  /** Terms this far apart in a sentence of the query still form a pair. */
  private static final int PAIR_GAP = 2;

  /**
   * Unseen components that lack every term, so that a small catalogue makes no term look common.
   */
  private static final int PRIOR_COMPONENTS = 20;

  /** The IDF at which a term counts as fully telling: one component in twenty has it. */
  private static final double TELLING = 3;

  final List<String> terms;
  final int[] hashes;
  final double[] idf;

  /** Weight in the query times IDF. */
  final double[] weights;

  /** From 0 to 1, and the same for a catalogue of any size. */
  final double[] telling;

  /** The different terms of each need. */
  final int[][] needs;

  final double averageLength;

  /** The mean IDF of each pair's terms. */
  final List<Double> pairIdf = new ArrayList<>();

  /** By {@code first * size + second}: the number of the pair plus one, or 0 for none. */
  private final char[] phrases;

  private final char[] neighbours;

  /** How many of the pairs are phrases; they come first. */
  final int phraseCount;

  QueryTerms(Plan plan, Bm25f statistics) {
    terms = List.copyOf(plan.terms().keySet());
    hashes = terms.stream().mapToInt(TermTable::hash).toArray();
    idf = terms.stream().mapToDouble(statistics::idf).toArray();
    weights = new double[size()];
    telling = new double[size()];
    Map<String, Integer> numbers = new HashMap<>();
    for (int i = 0; i < size(); i++) {
      String term = terms.get(i);
      numbers.put(term, i);
      weights[i] = plan.terms().getOrDefault(term, 0.0) * idf[i];
      int frequency = statistics.frequencies().getOrDefault(term, 0);
      telling[i] =
          Math.min(1, Bm25f.idf(statistics.documents() + PRIOR_COMPONENTS, frequency) / TELLING);
    }
    averageLength = statistics.averageLength();
    List<int[]> sentences =
        plan.needs().stream()
            .map(need -> need.stream().mapToInt(term -> numbers.getOrDefault(term, 0)).toArray())
            .toList();
    needs =
        sentences.stream()
            .map(need -> Arrays.stream(need).distinct().toArray())
            .toArray(int[][]::new);
    phrases = pairs(sentences, 1, false);
    phraseCount = pairIdf.size();
    neighbours = pairs(sentences, PAIR_GAP, true);
  }

  int size() {
    return terms.size();
  }

  /** The number of the phrase that two terms form in this order, or -1. */
  int phrase(int first, int second) {
    return phrases[first * size() + second] - 1;
  }

  /** The number of the pair that two terms form in any order, or -1. */
  int nearby(int first, int second) {
    return neighbours[first * size() + second] - 1;
  }

  private char[] pairs(List<int[]> sentences, int gap, boolean anyOrder) {
    char[] numbers = new char[size() * size()];
    for (int[] sentence : sentences) {
      for (int i = 0; i < sentence.length; i++) {
        for (int j = i + 1; j <= i + gap && j < sentence.length; j++) {
          int a = sentence[i];
          int b = sentence[j];
          if (a != b && numbers[a * size() + b] == 0 && pairIdf.size() < Character.MAX_VALUE) {
            pairIdf.add((idf[a] + idf[b]) / 2);
            numbers[a * size() + b] = (char) pairIdf.size();
            if (anyOrder) {
              numbers[b * size() + a] = (char) pairIdf.size();
            }
          }
        }
      }
    }
    return numbers;
  }
}
