package dev.skillretriever.rank;

import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.index.Bm25f;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.TermTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Measures the signals of candidates for one query. */
public final class Scorer {
  private final Bm25f statistics;
  private final List<Embedding> vectors;
  private final Map<String, Double> weights = new LinkedHashMap<>();
  private final double ideal;
  private final Set<String> names;

  public Scorer(Plan plan, List<Embedding> vectors, Bm25f statistics) {
    this.statistics = statistics;
    this.vectors = vectors;
    this.names = plan.names();
    plan.terms().forEach((term, weight) -> weights.put(term, weight * statistics.idf(term)));
    ideal = Math.max(1e-9, weights.values().stream().mapToDouble(weight -> weight).sum());
  }

  /** Each term's weight in the query times its rarity. */
  public Map<String, Double> termWeights() {
    return weights;
  }

  public Scored score(Entry entry) {
    double words = weights.keySet().stream().mapToDouble(term -> wordScore(entry, term)).sum();
    return new Scored(
        entry,
        new double[] {
          words / ideal,
          vectors.get(0).cosine(entry.vector()),
          names.contains(entry.summary().slug()) ? 1 : 0,
          0
        });
  }

  /** One term's part of the BM25F score. */
  public double wordScore(Entry entry, String term) {
    int row = entry.terms().find(TermTable.hash(term));
    return row < 0
        ? 0
        : weights.getOrDefault(term, 0.0)
            * Bm25f.saturate(
                entry.terms().weightedCount(row),
                Bm25f.halfPoint(entry.terms().length(), statistics.averageLength()));
  }
}
