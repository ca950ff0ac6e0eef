package dev.skillretriever.index.opensearch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.index.Bm25f;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Keys;
import dev.skillretriever.index.Records;
import dev.skillretriever.index.TermCounts;
import dev.skillretriever.io.Hashes;
import dev.skillretriever.io.Json;
import java.util.Base64;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * The documents of a published index. A component has one to search and rank by, one with its text,
 * and one for each file, so that a query fetches nothing that it does not need.
 */
final class Documents {

  /**
   * A document whose source is made only if it has to be sent. {@code stamp} changes with its
   * content.
   */
  record Document(String key, String stamp, Supplier<ObjectNode> source) {}

  private Documents() {}

  /**
   * Terms are made by our own analysis and repeated by their weight, which turns BM25 into BM25F.
   */
  static String definition(int shards, int replicas, int dimensions) {
    return String.format(
        Locale.ROOT,
        """
        {"settings": {"index": {
           "knn": true, "number_of_shards": %d, "auto_expand_replicas": "0-%d", "refresh_interval": -1,
           "similarity": {"weighted": {"type": "BM25", "k1": %s, "b": %s}}}},
         "mappings": {"dynamic": false, "_source": {"excludes": ["words", "vector", "keys"]}, "properties": {
           "key": {"type": "keyword"}, "stamp": {"type": "keyword", "index": false},
           "keys": {"type": "keyword", "doc_values": false},
           "family": {"type": "keyword"}, "risk": {"type": "keyword"},
           "words": {"type": "text", "analyzer": "whitespace", "similarity": "weighted", "index_options": "freqs"},
           "vector": {"type": "knn_vector", "dimension": %d, "data_type": "byte",
             "method": {"name": "hnsw", "engine": "lucene", "space_type": "cosinesimil"}}}}}\
        """,
        shards,
        replicas,
        Bm25f.K1,
        Bm25f.B,
        dimensions);
  }

  static String entryKey(ComponentId id) {
    return "entry-" + Hashes.brief(id.value());
  }

  static String textKey(ComponentId id) {
    return "text-" + Hashes.brief(id.value());
  }

  /** Many components may refer to one file, which is stored once for their source. */
  static String fileKey(Component component, String path) {
    boolean isOwn =
        path.equals(component.summary().path())
            || component.files().stream().anyMatch(file -> file.path().equals(path));
    return "file-"
        + Hashes.brief((isOwn ? component.id() : component.summary().source()) + "\n" + path);
  }

  static Document ofEntry(Entry entry, Component component) {
    // A revision holds the times of files, which differ in every checkout.
    byte[] record =
        Records.encode(
            new Entry(
                entry.summary(),
                entry.content(),
                "",
                entry.bodyTokens(),
                entry.flaw(),
                entry.findings(),
                entry.claims(),
                entry.vector(),
                entry.terms(),
                entry.marks(),
                entry.plugins(),
                entry.links()));
    byte[] links = Records.encode(entry.links());
    return new Document(
        entryKey(entry.id()),
        stamp(record) + stamp(links),
        () -> {
          StringBuilder words = new StringBuilder();
          TermCounts.of(component)
              .weighted()
              .forEach((term, count) -> words.append((term + " ").repeat(count)));
          ObjectNode source =
              Json.object()
                  .put("id", entry.id().value())
                  .put("risk", entry.risk().toString())
                  .put("family", entry.links().group().value());
          Keys.of(entry).forEach(source.putArray("keys")::add);
          return source
              .put("words", words.toString())
              .put("bytes", record)
              .put("links", links)
              .set("vector", vector(entry.vector()));
        });
  }

  static Document ofBytes(String key, byte[] bytes) {
    return new Document(key, stamp(bytes), () -> Json.object().put("bytes", bytes));
  }

  static ArrayNode vector(Embedding vector) {
    ArrayNode values = Json.object().arrayNode();
    for (byte value : vector.bytes()) {
      values.add(value);
    }
    return values;
  }

  static Entry entry(JsonNode hit) {
    return Records.entry(bytes(hit), Base64.getDecoder().decode(hit.at("/_source/links").asText()));
  }

  static byte[] bytes(JsonNode hit) {
    return Base64.getDecoder().decode(hit.at("/_source/bytes").asText());
  }

  private static String stamp(byte[] bytes) {
    return Hashes.sha256(bytes).substring(0, 24);
  }
}
