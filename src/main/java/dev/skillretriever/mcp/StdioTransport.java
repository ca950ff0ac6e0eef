package dev.skillretriever.mcp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.Parallel;
import dev.skillretriever.io.Printable;
import io.modelcontextprotocol.server.McpStatelessServerHandler;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpStatelessServerTransport;
import io.modelcontextprotocol.spec.ProtocolVersions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * JSON-RPC over lines. It stands in for the SDK's own stdio transport, which goes silent after one
 * bad line and drops pending replies at the end of input.
 *
 * <p>A client may send any number of calls without waiting. Tool calls take milliseconds, so one
 * worker runs them in the order sent, and a call can rely on the one before it. Everything else,
 * such as a ping, is answered at once.
 */
final class StdioTransport implements McpStatelessServerTransport {
  private static final int PARSE_ERROR = -32700;
  private static final int INVALID_REQUEST = -32600;
  private static final int INVALID_PARAMS = -32602;

  /** With this many calls waiting, reading pauses. */
  private static final int MAX_PENDING = 64;

  private final OutputStream out;
  private final Semaphore room = new Semaphore(MAX_PENDING);
  private @Nullable McpStatelessServerHandler handler;

  StdioTransport(OutputStream out) {
    this.out = out;
  }

  @Override
  public void setMcpHandler(McpStatelessServerHandler handler) {
    this.handler = handler;
  }

  @Override
  public Mono<Void> closeGracefully() {
    return Mono.empty();
  }

  @Override
  public List<String> protocolVersions() {
    return List.of(
        ProtocolVersions.MCP_2024_11_05,
        ProtocolVersions.MCP_2025_03_26,
        ProtocolVersions.MCP_2025_06_18,
        ProtocolVersions.MCP_2025_11_25);
  }

  /** Serves until the input ends and every request has its reply. */
  void serve(InputStream in) throws IOException {
    ExecutorService worker = Executors.newSingleThreadExecutor(Parallel::daemon);
    try {
      Lines lines = new Lines(in);
      for (Optional<Lines.Line> line = lines.next(); line.isPresent(); line = lines.next()) {
        if (line.get().tooLong()) {
          send(
              error(
                  NullNode.instance,
                  INVALID_REQUEST,
                  "The line is longer than the limit of " + Lines.MAX_BYTES + " bytes."));
        } else if (!line.get().text().isBlank()) {
          receive(line.get().text(), worker);
        }
      }
    } finally {
      room.acquireUninterruptibly(MAX_PENDING);
      worker.shutdown();
    }
  }

  private void receive(String line, Executor worker) {
    JsonNode message;
    try {
      message = Server.PROTOCOL_JSON.readTree(line);
    } catch (JsonProcessingException e) {
      send(
          error(
              NullNode.instance,
              PARSE_ERROR,
              "Parse error: " + Json.problem(e) + ". Send one JSON-RPC message a line."));
      return;
    }
    if (!message.isArray() && !message.path("method").asText().equals("tools/call")) {
      reply(message).ifPresent(this::send);
      return;
    }
    room.acquireUninterruptibly();
    worker.execute(
        () -> {
          try {
            (message.isArray() && !message.isEmpty() ? replyToBatch(message) : reply(message))
                .ifPresent(this::send);
          } finally {
            room.release();
          }
        });
  }

  /** Protocol version 2025-03-26 allows batches. */
  private Optional<Object> replyToBatch(JsonNode batch) {
    List<Object> replies = new ArrayList<>();
    batch.forEach(message -> reply(message).ifPresent(replies::add));
    return replies.isEmpty() ? Optional.empty() : Optional.of(replies);
  }

  private Optional<Object> reply(JsonNode message) {
    JsonNode id = message.path("id");
    boolean hasId = id.isTextual() || id.isIntegralNumber();
    boolean hasMethod = message.path("method").isTextual();
    if (hasMethod ? id.isMissingNode() : message.has("result") || message.has("error")) {
      return Optional.empty(); // A notification or a response; none needs an action here.
    }
    if (!hasId || !hasMethod || !message.path("jsonrpc").asText().equals("2.0")) {
      return Optional.of(
          error(
              hasId ? id : NullNode.instance,
              INVALID_REQUEST,
              "Invalid request: send an object with \"jsonrpc\": \"2.0\", a method, and a string or integer id."));
    }
    try {
      JsonNode params = message.hasNonNull("params") ? message.get("params") : Json.object();
      McpSchema.JSONRPCResponse response =
          requireNonNull(
              requireNonNull(handler)
                  .handleRequest(
                      io.modelcontextprotocol.common.McpTransportContext.EMPTY,
                      new McpSchema.JSONRPCRequest(message.get("method").asText(), 0, params))
                  .block());
      // The SDK takes only some ids, so it never sees the real one.
      return Optional.of(
          response.error() == null
              ? new Success("2.0", id, response.result())
              : failure(id, response.error()));
    } catch (McpError e) {
      return Optional.of(failure(id, e.getJsonRpcError()));
    } catch (RuntimeException e) {
      return Optional.of(failure(id, null));
    }
  }

  private static Object failure(
      JsonNode id, McpSchema.JSONRPCResponse.@Nullable JSONRPCError cause) {
    // Tools report their own failures, so an "internal" error means that the SDK could not read the
    // parameters.
    return cause == null || cause.code() == McpSchema.ErrorCodes.INTERNAL_ERROR
        ? error(
            id,
            INVALID_PARAMS,
            "Invalid params: they do not have the shape that this method takes.")
        : error(id, cause.code(), cause.data() instanceof String detail ? detail : cause.message());
  }

  record Success(String jsonrpc, JsonNode id, Object result) {}

  private static Object error(JsonNode id, int code, String message) {
    ObjectNode reply = Json.object().put("jsonrpc", "2.0").set("id", id);
    reply.putObject("error").put("code", code).put("message", Printable.shorten(message, 300));
    return reply;
  }

  private synchronized void send(Object reply) {
    try {
      out.write(Server.PROTOCOL_JSON.writeValueAsBytes(reply));
      out.write('\n');
      out.flush();
    } catch (IOException clientIsGone) {
      // Its end of our input closes too, which ends the server.
    }
  }
}
