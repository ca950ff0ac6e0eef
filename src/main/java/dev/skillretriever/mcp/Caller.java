package dev.skillretriever.mcp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.modern.McpSchema;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * The client behind one request.
 *
 * @param name as it gave it; empty if it gave none
 * @param isCancelled whether it has withdrawn the request by now
 */
record Caller(String name, BooleanSupplier isCancelled) {
  private static final String KEY = "caller";

  /** Without a handshake, each request names its client. */
  static String nameIn(JsonNode params) {
    return params.path("_meta").path(McpSchema.MetaKeys.CLIENT_INFO).path("name").asText("");
  }

  /** The SDK hands this on from a request to its handler. */
  McpTransportContext asContext() {
    return McpTransportContext.create(Map.of(KEY, this));
  }

  static Caller in(McpTransportContext context) {
    return (Caller) requireNonNull(context.get(KEY));
  }
}
