package dev.skillretriever.host;

import dev.skillretriever.edit.Changes;
import dev.skillretriever.io.Disk;
import dev.skillretriever.io.Environment;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.UserError;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns a place as hosts document it, such as {@code .claude/skills/pdf/SKILL.md}, into a real path
 * in one scope. Every write goes through here, and a lock file may come from a stranger.
 */
public record Places(Environment environment, Reach scope) {
  public static final String SETTINGS = ".claude/settings.json";

  /** The variables that move a host's folder for the user. */
  private static final Map<String, String> MOVED_BY =
      Map.of(
          ".claude",
          "CLAUDE_CONFIG_DIR",
          ".codex",
          "CODEX_HOME",
          ".copilot",
          "COPILOT_HOME",
          ".config",
          "XDG_CONFIG_HOME");

  public Path root() {
    return Disk.real(scope == Reach.PROJECT ? environment.project() : environment.userHome());
  }

  /** Where Claude Code keeps MCP servers. */
  public String servers() {
    return scope == Reach.PROJECT
        ? ".mcp.json"
        : environment.variable("CLAUDE_CONFIG_DIR").isPresent()
            ? ".claude/.claude.json"
            : ".claude.json";
  }

  public Changes changes() {
    return new Changes(
        environment.home(),
        Set.copyOf(
            List.of(root(), Disk.real(environment.home()), Disk.real(environment.userHome()))));
  }

  /**
   * The first two steps, such as {@code .claude/skills}, may be links: a user's to anywhere, as
   * dotfile managers make them, and a project's within the project. Below them no link is followed.
   */
  public Path resolve(String place) {
    List<String> steps = List.of(place.split("/", -1));
    if (steps.stream()
        .anyMatch(step -> step.matches("|\\.|\\.\\.|(?i)\\.git|(?s).*[\\\\\\p{Cntrl}].*"))) {
      throw new UserError(
          "\""
              + Printable.line(place)
              + "\" leads outside the host's folder, so nothing was changed.");
    }
    Path top =
        scope == Reach.USER && MOVED_BY.containsKey(steps.get(0))
            ? environment.folder(MOVED_BY.getOrDefault(steps.get(0), ""), steps.get(0))
            : root().resolve(steps.get(0));
    Path base = Disk.real(steps.size() > 1 ? top.resolve(steps.get(1)) : top);
    Path path =
        base.resolve(String.join("/", steps.subList(Math.min(2, steps.size()), steps.size())));
    boolean contained =
        scope == Reach.USER
            || (path.startsWith(root()) && !path.startsWith(root().resolve(".git")));
    if (!contained || !Disk.real(path).equals(path)) {
      throw new UserError(
          Printable.line(place)
              + " leads through a link to "
              + Disk.real(path)
              + ", outside its folder, so nothing was changed. Replace the link with a real folder or file.");
    }
    return path;
  }

  /** A path as the user would write it. */
  public String show(Path path) {
    return Printable.line(
        !path.startsWith(root())
            ? path.toString()
            : (scope == Reach.USER ? "~/" : "") + root().relativize(path));
  }
}
