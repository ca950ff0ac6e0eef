package dev.skillretriever.rank;

import java.util.Locale;

/** One kind of evidence that a component fits. */
public enum Signal {
  WORDS(0.9, "BM25F over name, description and body"),
  MEANING(0.6, "cosine of the query and the component's opening text"),
  NAMED(0.1, "the query calls it by its name"),
  GRAPH(0.02, "PageRank from the best hits, along reliable paths");

  private final double weight;
  private final String meaning;

  Signal(double weight, String meaning) {
    this.weight = weight;
    this.meaning = meaning;
  }

  public double weight() {
    return weight;
  }

  public String meaning() {
    return meaning;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
