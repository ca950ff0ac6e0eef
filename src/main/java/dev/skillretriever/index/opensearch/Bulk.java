package dev.skillretriever.index.opensearch;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillretriever.io.Backoff;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.Plural;
import dev.skillretriever.io.UserError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Sends changes in batches. A bulk request succeeds even if its items fail, so each item is
 * checked.
 */
final class Bulk {
  private static final int BATCH_CHARS = 5 << 20;

  private final Cluster cluster;
  private final Supplier<String> index;
  private List<String> pending = new ArrayList<>();
  private long chars;

  /** {@code index} is asked for only once there is something to send. */
  Bulk(Cluster cluster, Supplier<String> index) {
    this.cluster = cluster;
    this.index = index;
  }

  void put(Documents.Document document) {
    add(
        "{\"index\":{\"_id\":"
            + Json.compact(document.key())
            + "}}\n"
            + Json.compact(
                document.source().get().put("key", document.key()).put("stamp", document.stamp()))
            + "\n");
  }

  void delete(String key) {
    add("{\"delete\":{\"_id\":" + Json.compact(key) + "}}\n");
  }

  /** Sends again only the items that were turned away for now. */
  void flush() {
    Cluster.Patience patience = Cluster.Patience.PUBLISHING;
    if (!pending.isEmpty()) {
      String path =
          index.get() + "/_bulk?filter_path=error,status,items.*._id,items.*.status,items.*.error";
      patience
          .backoff()
          .run(
              () ->
                  settle(
                      cluster
                          .whole(
                              cluster.once(
                                  "POST", path, String.join("", pending), patience.timeout()))
                          .path("items")));
    }
    chars = 0;
  }

  private boolean settle(JsonNode items) {
    if (items.size() != pending.size()) {
      throw new UserError(
          cluster.address()
              + " answered for "
              + items.size()
              + " of "
              + pending.size()
              + " documents. Publish again.");
    }
    List<String> again = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      JsonNode item = items.get(i).elements().next();
      int status = item.path("status").asInt();
      if (status == 429 || status == 503) {
        again.add(pending.get(i));
      } else if (item.has("error")) {
        throw new UserError(
            cluster.address()
                + " refused the document "
                + item.path("_id").asText()
                + " ("
                + Cluster.reasonOf(item.get("error"))
                + "). Readers keep the earlier catalogue.");
      }
    }
    pending = again;
    if (!again.isEmpty()) {
      throw new Backoff.Passing(
          cluster.address() + " turned away " + Plural.of(again.size(), "document") + ".");
    }
    return true;
  }

  private void add(String lines) {
    pending.add(lines);
    chars += lines.length();
    if (chars >= BATCH_CHARS) {
      flush();
    }
  }
}
