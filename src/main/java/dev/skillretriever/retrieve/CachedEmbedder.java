package dev.skillretriever.retrieve;

import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.catalog.Likeness;
import dev.skillretriever.embed.Embedder;
import dev.skillretriever.io.Hashes;

/** Remembers the vectors of the latest queries. */
final class CachedEmbedder implements Embedder {
  private static final int CAPACITY = 512;

  private final Embedder model;

  /** By a hash of the text, since a query may be long. */
  private final Lru<String, Embedding> vectors = new Lru<>(CAPACITY);

  CachedEmbedder(Embedder model) {
    this.model = model;
  }

  @Override
  public String identity() {
    return model.identity();
  }

  @Override
  public Likeness likeness() {
    return model.likeness();
  }

  @Override
  public Embedding query(String text) {
    String key = Hashes.brief(text);
    return vectors.get(key).orElseGet(() -> vectors.put(key, model.query(text)));
  }

  @Override
  public Embedding document(String text) {
    return model.document(text);
  }
}
