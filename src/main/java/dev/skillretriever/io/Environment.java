package dev.skillretriever.io;

import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;

/**
 * All that the program takes from its surroundings, so that tests can replace it.
 *
 * @param variables the environment variables
 */
public record Environment(Map<String, String> variables, Path workingFolder, Clock clock) {
  public static Environment ofProcess() {
    return new Environment(System.getenv(), Path.of("").toAbsolutePath(), Clock.systemUTC());
  }

  public Optional<String> variable(String name) {
    return Optional.ofNullable(variables.get(name)).filter(value -> !value.isBlank());
  }

  /** {@code HOME} comes first: the JVM's own idea of it ignores the variable. */
  public Path userHome() {
    return Path.of(variable("HOME").orElseGet(() -> System.getProperty("user.home")));
  }

  /** The folder that a variable names, or else {@code fallback} under the user's home. */
  public Path folder(String variable, String fallback) {
    return variable(variable).map(this::path).orElseGet(() -> userHome().resolve(fallback));
  }

  /**
   * A path as the user typed it: relative to the working folder, or to their home after {@code ~/}.
   */
  public Path path(String typed) {
    return (typed.startsWith("~/")
            ? userHome().resolve(typed.substring(2))
            : workingFolder.resolve(typed))
        .normalize();
  }

  /** The project that the agent works in. */
  public Path project() {
    return variable("CLAUDE_PROJECT_DIR").map(this::path).orElse(workingFolder);
  }

  /** Where sources, memory and the index live. */
  public Path home() {
    return variable("SKILL_RETRIEVER_HOME")
        .map(this::path)
        .orElseGet(() -> dataFolder().resolve("skill-retriever"));
  }

  private Path dataFolder() {
    String system = System.getProperty("os.name");
    if (system.startsWith("Windows")) {
      return folder("LOCALAPPDATA", "AppData/Local");
    }
    return folder(
        "XDG_DATA_HOME", system.startsWith("Mac") ? "Library/Application Support" : ".local/share");
  }

  /**
   * Where the program is installed: the folder with {@code bin}, {@code lib} and {@code models}.
   */
  public static Path installation() {
    String folder = System.getProperty("skillretriever.dist");
    if (folder == null) {
      throw new UserError(
          "the installation folder is unknown. Start the program through bin/skill-retriever.");
    }
    return Path.of(folder);
  }
}
