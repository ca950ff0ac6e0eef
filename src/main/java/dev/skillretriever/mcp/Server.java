package dev.skillretriever.mcp;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillretriever.app.App;
import dev.skillretriever.io.Lazy;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.jackson2.JacksonMcpJsonMapper;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** The MCP server. */
public final class Server {
  static final String NAME = "skill-retriever";

  /** The protocol has its own naming, so it has its own mapper. */
  static final ObjectMapper PROTOCOL_JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  static final McpJsonMapper SDK_JSON = new JacksonMcpJsonMapper(PROTOCOL_JSON);

  /**
   * {@link Arguments} checks a call, takes what was plainly meant, and says what to send instead.
   */
  static final JsonSchemaValidator NO_VALIDATION =
      (schema, content) -> JsonSchemaValidator.ValidationResponse.asValid("");

  private Server() {}

  /** Serves until {@code in} ends. Nothing here waits for the model or the index. */
  public static void serve(App app, InputStream in, OutputStream out) throws IOException {
    Tools tools = new Tools(app);
    // A client speaks one of the two, and pays for starting only that one.
    Lazy<Protocol> stateless = new Lazy<>(() -> new StatelessProtocol(tools));
    Lazy<Protocol> handshake = new Lazy<>(() -> new HandshakeProtocol(tools));
    Protocol either =
        (method, params, isCancelled) ->
            (StatelessProtocol.isSpokenIn(method, params) ? stateless : handshake)
                .get()
                .answer(method, params, isCancelled);
    new StdioTransport(either, new BufferedOutputStream(out, 1 << 16)).serve(in);
  }
}
