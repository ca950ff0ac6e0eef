package dev.skillretriever.embed;

import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.catalog.Likeness;

/** Turns text into vectors. Safe to call from several threads. */
public interface Embedder {
  /** Names the model and its settings. Vectors compare only if this is equal. */
  String identity();

  Likeness likeness();

  Embedding query(String text);

  Embedding document(String text);
}
