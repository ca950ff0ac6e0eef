package dev.skillretriever.host;

import static java.util.stream.Collectors.joining;

import dev.skillretriever.io.Environment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * How a host starts this program. The path is absolute and the launcher knows its Java, because
 * hosts pass on few variables.
 */
record Launch(String command, Map<String, String> variables) {
  static Launch of(Environment environment) {
    Path installation = Environment.installation().toAbsolutePath().normalize();
    Map<String, String> variables = new TreeMap<>();
    if (!Files.exists(installation.resolve("java-path"))) {
      variables.put("JAVA_HOME", System.getProperty("java.home"));
    }
    if (environment
        .variable("SKILL_RETRIEVER_HOME")
        .or(() -> environment.variable("XDG_DATA_HOME"))
        .isPresent()) {
      variables.put("SKILL_RETRIEVER_HOME", environment.home().toString());
    }
    return new Launch(installation.resolve("bin/skill-retriever").toString(), variables);
  }

  String shellCommand(String argument) {
    return variables.entrySet().stream()
            .map(variable -> variable.getKey() + "=" + quoted(variable.getValue()) + " ")
            .collect(joining())
        + quoted(command)
        + " "
        + argument;
  }

  private static String quoted(String word) {
    return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
