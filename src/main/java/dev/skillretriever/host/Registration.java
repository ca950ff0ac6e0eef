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
import java.util.stream.Stream;

/** The entries by which one host, in one scope, starts the server and the prompt hook. */
public final class Registration {
  private static final String NAME = "skill-retriever";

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
  private Optional<String> command() {
    JsonNode command = entry().path("command");
    return entry().isMissingNode()
        ? Optional.empty()
        : Optional.of((command.isArray() ? command.path(0) : command).asText());
  }

  /** The programs that the host would start for the server and the hook. */
  public List<String> programs() {
    return Stream.concat(
            command().stream(),
            host == Host.CLAUDE_CODE ? hook().program().stream() : Stream.empty())
        .distinct()
        .toList();
  }

  /**
   * Keeps what the user has added to an earlier entry. That may be secret, so only our part is
   * returned.
   */
  String add() {
    refuseForeign();
    ObjectNode entry =
        filled(entry() instanceof ObjectNode earlier ? earlier.deepCopy() : Json.object());
    if (!entry.equals(entry())) {
      if (host == Host.CODEX) {
        toml().put(entry);
      } else {
        json().add(new Addition(keys(), false, entry));
      }
    }
    return new Addition(keys(), false, filled(Json.object())).text();
  }

  private ObjectNode filled(ObjectNode entry) {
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
    return entry;
  }

  void remove() {
    refuseForeign();
    if (command().isPresent() && host == Host.CODEX) {
      toml().remove();
    } else if (command().isPresent()) {
      json().remove(new Addition(keys(), false, entry()));
    }
  }

  HookEntry hook() {
    return new HookEntry(new ConfigFile(places.resolve(Places.SETTINGS), changes), launch);
  }

  private Path file() {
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

  private TomlTable toml() {
    return new TomlTable(file(), changes, keys().get(0), NAME);
  }
}
