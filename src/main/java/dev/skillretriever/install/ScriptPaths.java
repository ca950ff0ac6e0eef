package dev.skillretriever.install;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.host.Places;
import dev.skillretriever.host.Reach;
import dev.skillretriever.paths.ShellWords;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Points a component's configuration at the places where its scripts are installed.
 *
 * @param installed the places of its files
 * @param pluginFolder the place of the files of its plugin
 */
record ScriptPaths(Places places, ComponentType type, Set<String> installed, String pluginFolder) {
  static final Pattern PLUGIN_ROOT =
      Pattern.compile("\\$\\{CLAUDE_PLUGIN_ROOT(?::-[^}]*)?}|\\$CLAUDE_PLUGIN_ROOT\\b");

  /** A template calls its script in the project, in the home, or by a relative path. */
  private static final Pattern SCRIPT =
      Pattern.compile(
          "(?:(?:\"?\\$\\{?(?:CLAUDE_PROJECT_DIR|HOME)}?\"?|~|\\.)/|(?<![\\w/]))(\\.claude/[\\w./-]+)");

  /** The settings, such as {@code apiKeyHelper}, whose value is itself a shell command. */
  static final String COMMAND_SETTINGS = ".*(?:Helper|AuthRefresh|CredentialExport)";

  private static final Pattern SHELL_KEY = Pattern.compile("command|" + COMMAND_SETTINGS);

  JsonNode rewrite(JsonNode config) {
    return rewrite(config, false);
  }

  private JsonNode rewrite(JsonNode node, boolean shell) {
    if (node instanceof ObjectNode object) {
      // A server, and a handler with args, are started without a shell.
      boolean direct = type == ComponentType.MCP || object.has("args");
      object
          .properties()
          .forEach(
              field ->
                  field.setValue(
                      rewrite(
                          field.getValue(),
                          !direct && SHELL_KEY.matcher(field.getKey()).matches())));
    } else if (node instanceof ArrayNode list) {
      IntStream.range(0, list.size()).forEach(i -> list.set(i, rewrite(list.get(i), false)));
    }
    return node.isTextual() ? TextNode.valueOf(rooted(moved(node.asText(), shell), shell)) : node;
  }

  private String moved(String text, boolean shell) {
    return SCRIPT
        .matcher(text)
        .replaceAll(
            script -> {
              boolean right =
                  places.scope() == Reach.PROJECT
                      && !shell
                      && !script.group().matches("(~|\"?\\$\\{?HOME).*");
              if (right || !installed.contains(script.group(1))) {
                return Matcher.quoteReplacement(script.group());
              }
              String opening =
                  script.group().chars().filter(c -> c == '"').count() % 2 == 1 ? "\"" : "";
              return Matcher.quoteReplacement(
                  opening
                      + path(script.group(1), text.substring(0, script.start()) + opening, shell));
            });
  }

  /** Claude Code sets the variable only within a plugin, and the scripts may read it too. */
  private String rooted(String text, boolean shell) {
    String rooted =
        PLUGIN_ROOT
            .matcher(text)
            .replaceAll(
                root ->
                    Matcher.quoteReplacement(
                        path(pluginFolder, text.substring(0, root.start()), shell)));
    return shell && !rooted.equals(text)
        ? "export CLAUDE_PLUGIN_ROOT=" + path(pluginFolder, "", true) + "; " + rooted
        : rooted;
  }

  /**
   * A place as it must be spelled after {@code before}. Only a hook is sure to be told the project.
   */
  private String path(String place, String before, boolean shell) {
    if (places.scope() == Reach.PROJECT) {
      String project =
          type == ComponentType.HOOK ? "${CLAUDE_PROJECT_DIR}" : "${CLAUDE_PROJECT_DIR:-.}";
      return (shell ? inDoubleQuotes(project, before) : project) + "/" + place;
    }
    String path = places.resolve(place).toString();
    return !shell || path.matches("[\\w./-]+")
        ? path
        : inDoubleQuotes(ShellWords.escaped(path), before);
  }

  private static String inDoubleQuotes(String word, String before) {
    char open = ' ';
    for (int i = 0; i < before.length(); i++) {
      char c = before.charAt(i);
      if (c == '\\' && open != '\'') {
        i++;
      } else if (c == '"' || c == '\'') {
        open = open == ' ' ? c : open == c ? ' ' : open;
      }
    }
    return open == '"' ? word : open == '\'' ? "'\"" + word + "\"'" : "\"" + word + "\"";
  }
}
