package dev.skillretriever.index.local;

import dev.skillretriever.index.Bm25f;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Scores all documents by BM25F, a term at a time. Unlike a Lucene query it has no limit on
 * clauses, and its statistics leave deleted documents out, so an updated index scores like a fresh
 * one.
 */
final class WordSearch {
  /** A score for each document number. */
  static final class Scores {
    final float[] byDoc;
    final Bm25f statistics;

    private Scores(float[] byDoc, Bm25f statistics) {
      this.byDoc = byDoc;
      this.statistics = statistics;
    }
  }

  private final IndexReader reader;
  private final float[] halfPoints;
  private final double averageLength;

  WordSearch(IndexReader reader) throws IOException {
    this.reader = reader;
    int[] lengths = new int[reader.maxDoc()];
    new Docs(reader).numbers(Schema.LENGTH, (doc, length) -> lengths[doc] = length.intValue());
    averageLength =
        Arrays.stream(lengths).asLongStream().sum() / (double) Math.max(1, reader.numDocs());
    halfPoints = new float[lengths.length];
    for (int doc = 0; doc < lengths.length; doc++) {
      halfPoints[doc] = Bm25f.halfPoint(lengths[doc], averageLength);
    }
  }

  Scores score(Map<String, Double> terms) throws IOException {
    List<LeafReaderContext> leaves = reader.leaves();
    TermsEnum[] dictionaries = new TermsEnum[leaves.size()];
    PostingsEnum[] postings = new PostingsEnum[leaves.size()];
    for (LeafReaderContext leaf : leaves) {
      dictionaries[leaf.ord] = Terms.getTerms(leaf.reader(), Schema.WORDS).iterator();
    }
    float[] scores = new float[reader.maxDoc()];
    Map<String, Integer> frequencies = new HashMap<>();
    for (Map.Entry<String, Double> term : terms.entrySet()) {
      BytesRef bytes = new BytesRef(term.getKey());
      List<LeafReaderContext> having = new ArrayList<>();
      int frequency = 0;
      for (LeafReaderContext leaf : leaves) {
        if (dictionaries[leaf.ord].seekExact(bytes)) {
          having.add(leaf);
          frequency += liveFrequency(dictionaries[leaf.ord], leaf.reader().getLiveDocs());
        }
      }
      frequencies.put(term.getKey(), frequency);
      float weight = (float) (term.getValue() * Bm25f.idf(reader.numDocs(), frequency));
      for (LeafReaderContext leaf : having) {
        postings[leaf.ord] =
            dictionaries[leaf.ord].postings(postings[leaf.ord], PostingsEnum.FREQS);
        accumulate(postings[leaf.ord], leaf.docBase, weight, scores);
      }
    }
    return new Scores(scores, new Bm25f(reader.numDocs(), averageLength, frequencies));
  }

  private void accumulate(PostingsEnum postings, int base, float weight, float[] scores)
      throws IOException {
    for (int doc = postings.nextDoc();
        doc != DocIdSetIterator.NO_MORE_DOCS;
        doc = postings.nextDoc()) {
      scores[base + doc] += weight * Bm25f.saturate(postings.freq(), halfPoints[base + doc]);
    }
  }

  private static int liveFrequency(TermsEnum term, @Nullable Bits live) throws IOException {
    if (live == null) {
      return term.docFreq();
    }
    int frequency = 0;
    PostingsEnum postings = term.postings(null, PostingsEnum.NONE);
    while (postings.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
      frequency += live.get(postings.docID()) ? 1 : 0;
    }
    return frequency;
  }
}
