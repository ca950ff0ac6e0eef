package dev.skillretriever.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Answers the requests of some revisions of MCP. Ids and framing belong to the transport. */
interface Protocol {
  Reply answer(String method, JsonNode params, BooleanSupplier isCancelled);

  sealed interface Reply {}

  record Result(Object value) implements Reply {}

  record Failure(int code, String message, @Nullable Object data) implements Reply {
    static final Failure MALFORMED =
        new Failure(
            McpSchema.ErrorCodes.INVALID_PARAMS,
            "Invalid params: they do not have the shape that this method takes.",
            null);

    /** Tools report their own failures, so an "internal" error means unreadable parameters. */
    static Failure fromSdk(int code, String message, @Nullable Object data) {
      return code == McpSchema.ErrorCodes.INTERNAL_ERROR
          ? MALFORMED
          : data instanceof String detail
              ? new Failure(code, detail, null)
              : new Failure(code, message, data);
    }
  }
}
