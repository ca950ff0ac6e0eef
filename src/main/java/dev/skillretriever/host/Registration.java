package dev.skillretriever.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillretriever.edit.Addition;
import dev.skillretriever.edit.Changes;
import dev.skillretriever.edit.ConfigFile;
import dev.skillretriever.io.Disk;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.UserError;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The entries by which one host, in one scope, starts the server and the prompt hook. */
public final class Registration {
  private static final String NAME = "skill-retriever";
  private static final List<String> HOOKS = List.of("hooks", "UserPromptSubmit");
  private static final Pattern OUR_HOOK = Pattern.compile("skill-retriever['\"]? hook\\b");
  private static final int HOOK_SECONDS = 10;

  private final Host host;
  private final Places places;
  private final Changes changes;
  private final Launch launch;

  public Registration(Host host, Places places, Changes changes) {
    this.host = host;
    this.places = places;
    this.changes = changes;
    launch = Launch.of(places.environment());
  }

  /** The program that the host would start under our name, if any. */
  public Optional<String> command() {
    JsonNode command = entry().path("command");
    return entry().isMissingNode()
        ? Optional.empty()
        : Optional.of((command.isArray() ? command.path(0) : command).asText());
  }

  /** Keeps what the user has added to an earlier entry, and returns the entry. */
  public String add() {
    refuseForeign();
    ObjectNode entry = entry() instanceof ObjectNode earlier ? earlier.deepCopy() : Json.object();
    if (host == Host.OPENCODE) {
      entry.put("type", "local").putArray("command").add(launch.command()).add("serve");
      entry.putIfAbsent("enabled", BooleanNode.TRUE);
    } else {
      if (host != Host.CODEX && host != Host.GEMINI) {
        entry.put("type", host == Host.COPILOT ? "local" : "stdio");
      }
      entry.put("command", launch.command()).putArray("args").add("serve");
    }
    if (host == Host.COPILOT) {
      entry.putIfAbsent("tools", entry.arrayNode().add("*"));
    }
    launch
        .variables()
        .forEach(
            (name, value) ->
                entry
                    .withObjectProperty(host == Host.OPENCODE ? "environment" : "env")
                    .put(name, value));
    Addition addition = new Addition(keys(), false, entry);
    if (!entry.equals(entry())) {
      if (host == Host.CODEX) {
        toml().put(entry);
      } else {
        json().add(addition);
      }
    }
    return addition.text();
  }

  public void remove() {
    refuseForeign();
    if (command().isPresent() && host == Host.CODEX) {
      toml().remove();
    } else if (command().isPresent()) {
      json().remove(new Addition(keys(), false, entry()));
    }
  }

  public String addHook() {
    ObjectNode group = Json.object();
    group
        .putArray("hooks")
        .addObject()
        .put("type", "command")
        .put("command", launch.shellCommand("hook"))
        .put("timeout", HOOK_SECONDS);
    Addition addition = new Addition(HOOKS, true, group);
    if (settings().stateOf(addition) == Addition.State.ABSENT) {
      removeHook();
      if (!hasHook()) {
        settings().add(addition);
      }
    }
    return addition.text();
  }

  boolean hasHook() {
    return settings().at(HOOKS).findValuesAsText("command").stream()
        .anyMatch(OUR_HOOK.asPredicate());
  }

  /** A group that the user has put other handlers into is theirs. */
  public void removeHook() {
    for (JsonNode group : settings().at(HOOKS)) {
      if (group.path("hooks").size() == 1
          && OUR_HOOK.matcher(group.at("/hooks/0/command").asText()).find()) {
        settings().remove(new Addition(HOOKS, true, group));
      }
    }
  }

  public Path file() {
    boolean user = places.scope() == Reach.USER;
    return switch (host) {
      case CLAUDE_CODE -> places.resolve(places.servers());
      case CODEX -> places.resolve(".codex/config.toml");
      case GEMINI -> places.resolve(".gemini/settings.json");
      case CURSOR -> places.resolve(".cursor/mcp.json");
      case COPILOT -> places.resolve(user ? ".copilot/mcp-config.json" : ".github/mcp.json");
      case OPENCODE -> {
        Path folder = user ? places.resolve(".config/opencode") : places.root();
        String name =
            Files.exists(folder.resolve("opencode.jsonc")) ? "opencode.jsonc" : "opencode.json";
        yield user ? Disk.real(folder.resolve(name)) : places.resolve(name);
      }
    };
  }

  private void refuseForeign() {
    if (command().isPresent() && !entry().toString().contains(NAME)) {
      throw new UserError(
          file()
              + " has a server named "
              + NAME
              + " that is another program, so nothing was changed. Rename or remove that entry.");
    }
  }

  private JsonNode entry() {
    return host == Host.CODEX ? toml().read() : json().at(keys());
  }

  private List<String> keys() {
    return List.of(
        host == Host.OPENCODE ? "mcp" : host == Host.CODEX ? "mcp_servers" : "mcpServers", NAME);
  }

  private ConfigFile json() {
    return new ConfigFile(file(), changes);
  }

  private ConfigFile settings() {
    return new ConfigFile(places.resolve(Places.SETTINGS), changes);
  }

  private TomlTable toml() {
    return new TomlTable(file(), changes, keys().get(0), NAME);
  }
}
