package dev.skillretriever.translate;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The tools that an agent may use.
 *
 * @param listed the only ones; empty if it may use all that are not denied
 */
public record ToolAccess(Optional<List<String>> listed, Set<Capability> denied) {
  private static final Pattern MCP_TOOL =
      Pattern.compile("mcp__([\\w.-]+?)(?:__([\\w.*-]+))?|([\\w.-]+)/([\\w.*-]+)");

  /**
   * How a host names tools.
   *
   * @param isOwn whether it knows a name as it stands
   * @param names its names for a capability; none if it lacks it
   * @param mcpTool its name for a server's tool, which is {@code *} for all of them
   */
  public record Dialect(
      Predicate<String> isOwn,
      Function<Capability, List<String>> names,
      BiFunction<String, String, String> mcpTool) {}

  /** Reads a list, a text, opencode's maps, and the keys by which hosts deny tools. */
  public static ToolAccess of(Header header) {
    Set<Capability> denied = EnumSet.noneOf(Capability.class);
    header.items("disallowedTools").stream()
        .filter(tool -> !tool.contains("("))
        .forEach(tool -> denied.addAll(Capability.of(tool)));
    for (String key : List.of("tools", "permission")) {
      header
          .get(key)
          .forEachEntry(
              (tool, value) -> {
                if (value.asText().matches("false|deny")) {
                  denied.addAll(Capability.of(tool));
                }
              });
    }
    if (header.get("readonly").asBoolean()) {
      denied.addAll(List.of(Capability.EDIT, Capability.WRITE));
    }
    String text = header.text("tools");
    List<String> tools =
        text.contains(",") || text.isEmpty() ? header.items("tools") : Brackets.split(text, " \n");
    boolean isList = header.get("tools").isArray() || !text.isEmpty();
    boolean isAll = tools.contains("*") || text.matches("(?i)all( tools)?");
    return new ToolAccess(isList && !isAll ? Optional.of(tools) : Optional.empty(), denied);
  }

  public boolean isRestricted() {
    return listed.isPresent() || !denied.isEmpty();
  }

  /** An agent whose list has only unknown tools may still read, or it could do nothing. */
  public Set<Capability> allowed() {
    Set<Capability> allowed =
        listed.isPresent() ? EnumSet.noneOf(Capability.class) : EnumSet.allOf(Capability.class);
    listed.orElse(List.of()).forEach(tool -> allowed.addAll(Capability.of(tool)));
    if (lacksBuiltInTools()) {
      allowed.addAll(List.of(Capability.READ, Capability.GREP, Capability.GLOB));
    }
    allowed.removeAll(denied);
    return allowed;
  }

  /**
   * Whether it lists tools, but none that a host is sure to have. Claude Code will not start it
   * then.
   */
  public boolean lacksBuiltInTools() {
    List<String> tools = listed.orElse(List.of());
    return !tools.isEmpty()
        && tools.stream()
            .allMatch(tool -> Capability.of(tool).stream().allMatch(Capability.TODO::equals));
  }

  public boolean mayChangeFiles() {
    return Stream.of(Capability.EDIT, Capability.WRITE, Capability.SHELL)
        .anyMatch(allowed()::contains);
  }

  /** Whether a host that passes over unknown names would leave the agent short of what it lists. */
  public boolean isForeignTo(Dialect dialect) {
    List<String> tools = listed.orElse(List.of());
    List<String> foreign = tools.stream().filter(dialect.isOwn.negate()).toList();
    return (!tools.isEmpty() && foreign.size() == tools.size())
        || foreign.stream()
            .anyMatch(tool -> !Capability.of(tool).isEmpty() || mcpName(tool, dialect).isPresent());
  }

  /** Writes the list in a host's names. */
  public void rewrite(ComponentFile agent, Dialect dialect) {
    Set<String> names = new LinkedHashSet<>();
    List<String> unknown = new ArrayList<>();
    Set<Capability> uncovered = allowed();
    for (String tool : listed.orElse(List.of())) {
      Set<Capability> capabilities = Capability.of(tool);
      Optional<String> mcp = mcpName(tool, dialect);
      if (dialect.isOwn.test(tool) && capabilities.stream().noneMatch(denied::contains)) {
        names.add(tool);
        uncovered.removeAll(capabilities);
      } else if (mcp.isPresent()) {
        names.add(mcp.get());
      } else if (capabilities.stream().allMatch(each -> dialect.names.apply(each).isEmpty())) {
        unknown.add(tool);
      }
    }
    uncovered.forEach(capability -> names.addAll(dialect.names.apply(capability)));
    agent.header().set("tools", List.copyOf(names));
    agent
        .translation()
        .translate("tools are now " + (names.isEmpty() ? "none" : String.join(", ", names)));
    agent.translation().lose("tools without a counterpart", unknown);
    losePatterns(agent.translation(), dialect.isOwn);
    if (listed.isEmpty()) {
      agent.translation().lose("the tools of MCP servers, which the new list does not name");
    }
  }

  /** Records the limits, such as {@code Bash(git:*)}, of which only the tool is left. */
  public void losePatterns(Translation translation, Predicate<String> isKept) {
    translation.lose(
        "limits within a tool",
        listed.orElse(List.of()).stream()
            .filter(tool -> tool.contains("(") && !isKept.test(tool))
            .toList());
  }

  private static Optional<String> mcpName(String tool, Dialect dialect) {
    Matcher mcp = MCP_TOOL.matcher(tool);
    if (!mcp.matches() || Capability.GROUPED.matcher(tool.toLowerCase(Locale.ROOT)).matches()) {
      return Optional.empty();
    }
    return Optional.of(
        mcp.group(1) != null
            ? dialect.mcpTool.apply(mcp.group(1), requireNonNullElse(mcp.group(2), "*"))
            : dialect.mcpTool.apply(mcp.group(3), mcp.group(4)));
  }
}
