package dev.skillretriever.mcp;

import static java.util.Objects.requireNonNull;

import io.modelcontextprotocol.common.McpTransportContext;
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

  /** The SDK hands this on from a request to its handler. */
  McpTransportContext asContext() {
    return McpTransportContext.create(Map.of(KEY, this));
  }

  static Caller in(McpTransportContext context) {
    return (Caller) requireNonNull(context.get(KEY));
  }
}
