package dev.skillretriever.host;

import static java.util.stream.Collectors.joining;

import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.catalog.Names;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.UserError;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A coding agent. */
public enum Host {
  CLAUDE_CODE,
  CODEX,
  GEMINI,
  CURSOR,
  COPILOT,
  OPENCODE;

  public static Host parse(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(
            host -> host.toString().equals(name) || (host == CLAUDE_CODE && name.equals("claude")))
        .findFirst()
        .orElseThrow(
            () ->
                new UserError(
                    "\""
                        + Printable.shorten(text, 40)
                        + "\" is no host. Use one of: "
                        + Arrays.stream(values()).map(Host::toString).collect(joining(", "))
                        + "."));
  }

  public static List<String> names() {
    return Arrays.stream(values()).map(Host::toString).toList();
  }

  /** The host that gives this name as an MCP client, such as {@code codex-mcp-client}. */
  public static Optional<Host> ofClient(String name) {
    String words = "-" + Names.slug(name) + "-";
    return Arrays.stream(values()).filter(host -> words.contains("-" + host + "-")).findFirst();
  }

  public boolean takes(ComponentType type) {
    return type == ComponentType.SKILL || (this == CLAUDE_CODE && type != ComponentType.SANDBOX);
  }

  /** All but Claude Code read one shared folder. */
  public String skillsFolder() {
    return this == CLAUDE_CODE ? ".claude/skills" : ".agents/skills";
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
