package dev.skillretriever.host;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillretriever.edit.Addition;
import dev.skillretriever.edit.ConfigFile;
import dev.skillretriever.io.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The handler in Claude Code's settings that runs the prompt hook. */
record HookEntry(ConfigFile settings, Launch launch) {
  private static final List<String> EVENT = List.of("hooks", "UserPromptSubmit");
  private static final Pattern OURS =
      Pattern.compile("(?:'([^']*/skill-retriever)'|([^\\s'\"]*skill-retriever)['\"]?) hook\\b");
  private static final int SECONDS = 10;

  /** The program that the hook would start, if there is a hook. */
  Optional<String> program() {
    return settings.at(EVENT).findValuesAsText("command").stream()
        .flatMap(command -> OURS.matcher(command).results())
        .map(found -> requireNonNullElse(found.group(1), found.group(2)))
        .findFirst();
  }

  /** Of an earlier handler only the command changes, and only if it starts something else. */
  String add() {
    String command = launch.shellCommand("hook");
    ObjectNode group = Json.object();
    group
        .putArray("hooks")
        .addObject()
        .put("type", "command")
        .put("command", command)
        .put("timeout", SECONDS);
    Addition addition = new Addition(EVENT, true, group);
    if (program().isEmpty()) {
      settings.add(addition);
    } else {
      change(
          handler ->
              Optional.of(
                  handler.path("command").asText().contains(command)
                      ? handler
                      : handler.put("command", command)));
    }
    return addition.text();
  }

  void remove() {
    change(handler -> Optional.empty());
  }

  /** Replaces or drops our handlers, and keeps those that the user has put beside them. */
  private void change(Function<ObjectNode, Optional<ObjectNode>> change) {
    for (JsonNode group : settings.at(EVENT)) {
      ArrayNode handlers = Json.object().arrayNode();
      for (JsonNode handler : group.path("hooks")) {
        if (handler instanceof ObjectNode ours
            && OURS.matcher(handler.path("command").asText()).find()) {
          change.apply(ours.deepCopy()).ifPresent(handlers::add);
        } else {
          handlers.add(handler);
        }
      }
      if (group instanceof ObjectNode old
          && old.path("hooks").isArray()
          && !handlers.equals(old.get("hooks"))) {
        if (!handlers.isEmpty()) {
          settings.add(new Addition(EVENT, true, old.deepCopy().set("hooks", handlers)));
        }
        settings.remove(new Addition(EVENT, true, old));
      }
    }
  }
}
