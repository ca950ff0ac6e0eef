package dev.skillretriever.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.UserError;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A tool call's arguments. It takes what a model plainly meant, such as "5" for 5, and otherwise
 * says what to send.
 */
record Arguments(JsonNode values) {
  void allowOnly(Set<String> known) {
    values
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (!known.contains(name) && !name.startsWith("_")) {
                throw new UserError(
                    "there is no argument \""
                        + Printable.shorten(name, 40)
                        + "\". Use: "
                        + String.join(", ", known)
                        + ".");
              }
            });
  }

  String required(String name) {
    if (text(name).isBlank()) {
      throw new UserError(name + " is required. Send it as a string that is not empty.");
    }
    return text(name);
  }

  /** Empty if left out. */
  String text(String name) {
    if (values.hasNonNull(name) && !values.get(name).isTextual()) {
      throw new UserError(name + " must be a string.");
    }
    return values.path(name).asText("");
  }

  String text(String name, String fallback) {
    return text(name).isBlank() ? fallback : text(name);
  }

  /** False if left out. */
  boolean flag(String name) {
    String value = values.hasNonNull(name) ? values.get(name).asText() : "false";
    if (!value.equals("true") && !value.equals("false")) {
      throw new UserError(name + " must be true or false.");
    }
    return value.equals("true");
  }

  int number(String name, int fallback) {
    if (!values.hasNonNull(name)) {
      return fallback;
    }
    try {
      return new java.math.BigDecimal(Printable.shorten(values.get(name).asText().strip(), 30))
          .intValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new UserError(name + " must be a whole number, such as " + fallback + ".", e);
    }
  }

  List<String> texts(String name) {
    JsonNode value = values.path(name);
    List<String> texts = new ArrayList<>();
    for (JsonNode item : value.isArray() ? value : List.of(value)) {
      texts.add(item.isTextual() ? item.asText() : "");
    }
    if (texts.isEmpty() || texts.contains("")) {
      throw new UserError(
          name + " must be a list of one or more component ids, such as [\"source/skill/name\"].");
    }
    return texts;
  }

  /** Whether the caller asked for JSON and not for text. */
  boolean wantsJson() {
    String format = text("format").toLowerCase(Locale.ROOT);
    if (!List.of("", "text", "markdown", "json").contains(format)) {
      throw new UserError("format must be text or json.");
    }
    return format.equals("json");
  }
}
