package dev.skillretriever.rank;

import dev.skillretriever.index.Bm25f;
import dev.skillretriever.index.TermTable;
import dev.skillretriever.index.Zone;

/** What one component's text has of a query, before it is compared with other candidates. */
final class Overlap {
  /** Terms this far apart in a component still stand close together. */
  private static final int WINDOW = 3;

  private static final int PASSAGE_TERMS = 50;
  private static final double PASSAGE_K1 = 1.2;

  /** Each term's part of the BM25F score. */
  final double[] termScores;

  /** The BM25F score for each need alone. */
  final double[] needScores;

  /** How often each of the query's pairs occurs. */
  final int[] pairCounts;

  final double words;
  final double passage;

  /** About how many telling terms match. Unlike BM25F, it does not grow with the catalogue. */
  final double evidence;

  /** The share of the query's terms that the name has. */
  final double inName;

  Overlap(QueryTerms query, TermTable table) {
    int named = 0;
    termScores = new double[query.size()];
    double[] saturations = new double[query.size()];
    int[] termOfRow = new int[table.size()];
    float halfPoint = Bm25f.halfPoint(table.length(), query.averageLength);
    double sum = 0;
    double telling = 0;
    for (int term = 0; term < query.size(); term++) {
      int row = table.find(query.hashes[term]);
      if (row >= 0) {
        termOfRow[row] = term + 1;
        saturations[term] = Bm25f.saturate(table.weightedCount(row), halfPoint);
        termScores[term] = query.weights[term] * saturations[term];
        sum += termScores[term];
        named += Math.min(1, table.count(row, Zone.NAME));
        telling += query.telling[term] * saturations[term];
      }
    }
    words = sum;
    inName = named / Math.max(1.0, query.size());
    evidence = telling;
    needScores = new double[query.needs.length];
    for (int need = 0; need < needScores.length; need++) {
      for (int term : query.needs[need]) {
        needScores[need] += query.idf[term] * saturations[term];
      }
    }
    pairCounts = new int[query.pairIdf.size()];
    passage = sum == 0 ? 0 : scan(query, table.sequence(), termOfRow);
  }

  /** Counts the pairs, and returns the score of the best window of the text. */
  private double scan(QueryTerms query, char[] sequence, int[] termOfRow) {
    int[] places = new int[sequence.length];
    int[] terms = new int[sequence.length];
    int[] inWindow = new int[query.size()];
    int hits = 0;
    int oldest = 0;
    double window = 0;
    double best = 0;
    for (int place = 0; place < sequence.length; place++) {
      int term = termOfRow[sequence[place]] - 1;
      if (term < 0) {
        continue;
      }
      for (int earlier = hits - 1; earlier >= 0 && place - places[earlier] <= WINDOW; earlier--) {
        count(query.nearby(terms[earlier], term));
        if (place - places[earlier] == 1) {
          count(query.phrase(terms[earlier], term));
        }
      }
      places[hits] = place;
      terms[hits++] = term;
      for (; place - places[oldest] >= PASSAGE_TERMS; oldest++) {
        window -= query.weights[terms[oldest]] * gain(--inWindow[terms[oldest]]);
      }
      window += query.weights[term] * gain(inWindow[term]++);
      best = Math.max(best, window);
    }
    return best;
  }

  private void count(int pair) {
    if (pair >= 0) {
      pairCounts[pair]++;
    }
  }

  /** What one more occurrence adds to a term that a passage has {@code count} times. */
  private static double gain(int count) {
    return PASSAGE_K1 / ((count + PASSAGE_K1) * (count + 1 + PASSAGE_K1));
  }
}
