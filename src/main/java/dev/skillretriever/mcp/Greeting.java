package dev.skillretriever.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillretriever.app.App;
import dev.skillretriever.io.Json;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.spec.ProtocolVersions;
import java.util.List;
import java.util.Optional;

/**
 * Answers what a client asks first, before the SDK and its data binding have started. Anything
 * unusual is left to the SDK, and {@code GreetingTest} holds these answers to the SDK's own.
 */
final class Greeting {
  static final String PROBE = "server/discover";

  /** Oldest first. */
  static final List<String> HANDSHAKE_REVISIONS =
      List.of(
          ProtocolVersions.MCP_2024_11_05,
          ProtocolVersions.MCP_2025_03_26,
          ProtocolVersions.MCP_2025_06_18,
          ProtocolVersions.MCP_2025_11_25);

  private static final String STATELESS_REVISION = "2026-07-28";

  private final Tools tools;

  Greeting(Tools tools) {
    this.tools = tools;
  }

  static boolean isStateless(String method, JsonNode params) {
    JsonNode revision = params.path("_meta").path(McpSchema.MetaKeys.PROTOCOL_VERSION);
    return method.equals(PROBE) || (!revision.isMissingNode() && !method.equals("initialize"));
  }

  Optional<ObjectNode> answer(String method, JsonNode params) {
    return isStateless(method, params) ? stateless(method, params) : withHandshake(method, params);
  }

  private Optional<ObjectNode> withHandshake(String method, JsonNode params) {
    JsonNode asked = params.path("protocolVersion");
    if (!method.equals("initialize") || !asked.isTextual()) {
      return method.equals("ping") ? Optional.of(Json.object()) : list(method);
    }
    String revision =
        HANDSHAKE_REVISIONS.contains(asked.asText())
            ? asked.asText()
            : HANDSHAKE_REVISIONS.get(HANDSHAKE_REVISIONS.size() - 1);
    return Optional.of(
        introduction().put("protocolVersion", revision).set("serverInfo", serverInfo()));
  }

  private Optional<ObjectNode> stateless(String method, JsonNode params) {
    JsonNode meta = params.path("_meta");
    if (params.size() != 1
        || !meta.path(McpSchema.MetaKeys.PROTOCOL_VERSION).asText().equals(STATELESS_REVISION)
        || !meta.path(McpSchema.MetaKeys.CLIENT_CAPABILITIES).isObject()) {
      return Optional.empty();
    }
    Optional<ObjectNode> answer =
        method.equals(PROBE)
            ? Optional.of(
                introduction()
                    .set("supportedVersions", Json.object().arrayNode().add(STATELESS_REVISION)))
            : list(method);
    answer.ifPresent(
        result ->
            result
                .put("ttlMs", StatelessProtocol.CACHE_MILLIS)
                .put("cacheScope", "private")
                .put("resultType", "complete")
                .putObject("_meta")
                .set(McpSchema.MetaKeys.SERVER_INFO, serverInfo()));
    return answer;
  }

  private Optional<ObjectNode> list(String method) {
    ObjectNode result = Json.object();
    switch (method) {
      case "tools/list" -> result.putArray("tools").addAll(tools.listed());
      case "prompts/list" -> result.putArray("prompts").add(FindPrompt.definition());
      default -> {
        return Optional.empty();
      }
    }
    return Optional.of(result);
  }

  private static ObjectNode introduction() {
    ObjectNode introduction = Json.object();
    ObjectNode capabilities = introduction.putObject("capabilities");
    capabilities.putObject("prompts").put("listChanged", false);
    capabilities.putObject("tools").put("listChanged", false);
    return introduction.put("instructions", Tools.INSTRUCTIONS);
  }

  private static ObjectNode serverInfo() {
    return Json.object().put("name", Server.NAME).put("version", App.version());
  }
}
