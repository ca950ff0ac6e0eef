package dev.skillretriever.index.local;

import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.index.Probe;
import dev.skillretriever.io.Lazy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.util.FixedBitSet;

/**
 * Finds the documents nearest to a vector: through the HNSW graph once it has loaded, and by an
 * exact scan before that and under narrow filters.
 */
final class VectorSearch {
  /** A filter that lets less than this share through would starve a walk of the graph. */
  private static final double NARROW = 0.25;

  private final IndexReader reader;
  private final int[] families;
  private final Lazy<Embedding[]> vectors = new Lazy<>(this::readVectors);
  private volatile Optional<Hnsw> graph = Optional.empty();

  VectorSearch(IndexReader reader, int[] families) {
    this.reader = reader;
    this.families = families;
  }

  /** Reads what an exact scan needs, if there will be one. */
  void prepare() {
    if (graph.isEmpty()) {
      vectors.get();
    }
  }

  boolean loadGraph(Path file) {
    graph = Hnsw.load(file);
    return graph.isPresent();
  }

  List<Integer> nearest(Embedding query, FixedBitSet allowed, int count, Docs docs)
      throws IOException {
    double share = allowed.cardinality() / (double) Math.max(1, reader.numDocs());
    Hnsw hnsw = graph.orElse(null);
    if (hnsw != null && share >= NARROW) {
      List<Integer> near = new ArrayList<>();
      for (long key : hnsw.nearest(query, (int) (2 * count / share))) {
        docs.withKey(Schema.vectorTerm(key), Probe.KEY_DEPTH, allowed::get, near::add);
        List<Integer> best = near.size() < count ? near : Best.onePerFamily(near, families, count);
        if (best.size() == count) {
          return best;
        }
      }
    }
    Embedding[] all = vectors.get();
    float[] scores = new float[all.length];
    for (int doc = 0; doc < all.length; doc++) {
      if (allowed.get(doc)) {
        scores[doc] = 2 + query.cosine(all[doc]); // Above zero, as Best requires.
      }
    }
    return Best.of(scores, allowed, families, count);
  }

  private Embedding[] readVectors() {
    Embedding[] all = new Embedding[reader.maxDoc()];
    try {
      new Docs(reader).bytes(Schema.VECTOR, (doc, bytes) -> all[doc] = Embedding.fromBytes(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return all;
  }
}
