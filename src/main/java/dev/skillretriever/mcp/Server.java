package dev.skillretriever.mcp;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillretriever.app.App;
import io.modelcontextprotocol.json.jackson2.JacksonMcpJsonMapper;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** The MCP server. */
public final class Server {
  /** The protocol has its own naming, so it has its own mapper. */
  static final ObjectMapper PROTOCOL_JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Server() {}

  /** Serves until {@code in} ends. Nothing here waits for the model or the index. */
  public static void serve(App app, InputStream in, OutputStream out) throws IOException {
    StdioTransport transport = new StdioTransport(new BufferedOutputStream(out, 1 << 16));
    McpServer.sync(transport)
        .serverInfo("skill-retriever", App.version())
        .instructions(Tools.INSTRUCTIONS)
        .capabilities(McpSchema.ServerCapabilities.builder().tools(false).build())
        .jsonMapper(new JacksonMcpJsonMapper(PROTOCOL_JSON))
        // The tools check their arguments themselves, with messages that say what to send instead.
        .validateToolInputs(false)
        .jsonSchemaValidator(
            (schema, content) ->
                JsonSchemaValidator.ValidationResponse.asInvalid("no tool has structured output"))
        .immediateExecution(true)
        .tools(new Tools(app).all())
        .build();
    transport.serve(in);
  }
}
