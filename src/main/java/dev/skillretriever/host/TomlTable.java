package dev.skillretriever.host;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.skillretriever.edit.Changes;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.UserError;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One table of a TOML file, added and removed as lines so that the rest stays as written. */
record TomlTable(Path file, Changes changes, String parent, String name) {
  JsonNode read() {
    return parse(text()).path(parent).path(name);
  }

  /** Values are strings, lists of strings, and tables of strings. */
  void put(ObjectNode table) {
    String rest = without();
    String newline = rest.contains("\r\n") ? "\r\n" : "\n";
    String lines =
        table.properties().stream()
            .map(field -> key(field.getKey()) + " = " + value(field.getValue()) + newline)
            .collect(joining());
    write(
        rest + (rest.isEmpty() ? "" : newline) + "[" + parent + "." + name + "]" + newline + lines,
        table);
  }

  void remove() {
    write(without(), MissingNode.getInstance());
  }

  /** The comments and blank lines at the table's end belong to what follows. */
  private String without() {
    String text = text();
    Pattern ours =
        Pattern.compile(
            "(?m)(?:\\r?\\n)?^[ \\t]*\\[\\s*"
                + parent
                + "\\.[\"']?"
                + name
                + "[\"']?\\s*(?:\\.[^\\]]*)?].*(?:\\R|$)");
    for (Matcher header = ours.matcher(text); header.find(); header = ours.matcher(text)) {
      int end = header.end();
      for (Matcher line = Pattern.compile(".*(?:\\R|$)").matcher(text).region(end, text.length());
          line.find() && !line.group().strip().startsWith("["); ) {
        end = line.group().isBlank() || line.group().strip().startsWith("#") ? end : line.end();
      }
      String head = text.substring(0, header.start());
      text =
          head
              + (end < text.length() && !head.isEmpty() && !head.endsWith("\n") ? "\n" : "")
              + text.substring(end);
    }
    return text;
  }

  /** Writes only if the file then says what it said before, but for our table. */
  private void write(String edited, JsonNode expected) {
    JsonNode before = parse(text());
    try {
      JsonNode after = new TomlMapper().readTree(edited);
      if (after.path(parent).path(name).equals(expected) && others(after).equals(others(before))) {
        if (edited.isEmpty()) {
          changes.delete(file);
        } else {
          changes.write(file, edited);
        }
        return;
      }
    } catch (JsonProcessingException clash) {
      // Reported below.
    }
    throw new UserError(
        file
            + " spells "
            + parent
            + " in a way that cannot be edited safely, so nothing was changed. Use `codex mcp add` or `codex mcp remove` instead.");
  }

  private JsonNode others(JsonNode all) {
    ObjectNode copy = all.deepCopy();
    if (copy.path(parent) instanceof ObjectNode servers && servers.without(name).isEmpty()) {
      copy.remove(parent);
    }
    return copy;
  }

  private String text() {
    return changes.text(file).orElse("");
  }

  private JsonNode parse(String text) {
    try {
      return new TomlMapper().readTree(text);
    } catch (JsonProcessingException e) {
      throw new UserError(
          file
              + " is not valid TOML ("
              + Json.problem(e)
              + "), so nothing was changed. Mend it and try again.",
          e);
    }
  }

  private static String key(String key) {
    return key.matches("[\\w-]+") ? key : Json.compact(key);
  }

  /** JSON's strings, numbers and lists are also TOML's. */
  private static String value(JsonNode value) {
    return value.isObject()
        ? value.properties().stream()
            .map(field -> key(field.getKey()) + " = " + value(field.getValue()))
            .collect(joining(", ", "{ ", " }"))
        : Json.compact(value);
  }
}
