package dev.skillretriever.rank;

import java.util.EnumSet;
import java.util.Locale;

/**
 * One kind of evidence that a component fits. {@code eval --fit} gives the weights of those that
 * are {@link #isFitted fitted}; the others are bounds chosen by hand.
 */
public enum Signal {
  WORDS(2.8, "BM25F over name, description and body, against the best candidate's"),
  MEANING(2.6, "cosine of the task and the component's name and description"),
  PHRASE(1.2, "words that stand side by side in both"),
  NEARBY(2.8, "words that stand close together in both"),
  PASSAGE(0.9, "its best passage, against the best candidate's"),
  NAME(0.7, "the share of its name that the task has"),
  FOCUS(3.6, "a short text that matches is more likely to be about the task"),
  CALLED(1.0, "the task calls it by its name"),
  TYPE(1.5, "it is a skill, or of a type that the task mentions"),
  FLAW(-3.0, "it is a stub, a blank template, or claims every task"),
  COVER(3.0, "it answers a part of the task that better results leave open"),
  GRAPH(0.15, "PageRank from the best hits, along reliable paths"),
  STACK(0.6, "it names something that the project's manifests show"),
  USE(0.8, "memory: selected before, or often shown and passed over"),
  TOGETHER(1.2, "memory: selected together with one of the best hits"),
  PRECEDENT(4.0, "memory: selected for a similar task");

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

  public boolean isFitted() {
    return compareTo(FOCUS) <= 0;
  }

  public boolean isOfWording() {
    return EnumSet.of(WORDS, PHRASE, NEARBY, PASSAGE, NAME, CALLED, COVER).contains(this);
  }

  public boolean isFromMemory() {
    return compareTo(USE) >= 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
