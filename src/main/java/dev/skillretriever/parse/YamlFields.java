package dev.skillretriever.parse;

import dev.skillretriever.catalog.HeaderField;
import dev.skillretriever.io.Printable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingEndEvent;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceEndEvent;
import org.snakeyaml.engine.v2.events.StreamEndEvent;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Flattens valid YAML to fields. It works on the parser's events, so values stay text as written
 * ({@code 0042}, {@code no}), and an alias is followed only to a single value and can never
 * multiply.
 */
final class YamlFields {
  private static final int MAX_NESTING = 32;
  private static final LoadSettings SETTINGS = LoadSettings.builder().build();

  private final Iterator<Event> events;
  private final int firstLine;
  private final List<HeaderField> fields = new ArrayList<>();
  private final Map<String, String> anchors = new HashMap<>();

  private YamlFields(String yaml, int firstLine) {
    this.events = new Parse(SETTINGS).parseString(yaml).iterator();
    this.firstLine = firstLine;
  }

  /** Empty unless {@code yaml} is one valid mapping. */
  static Optional<List<HeaderField>> parse(String yaml, int firstLine) {
    try {
      return new YamlFields(yaml, firstLine).document();
    } catch (YamlEngineException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | NoSuchElementException invalid) {
      return Optional.empty();
    }
  }

  private Optional<List<HeaderField>> document() {
    events.next();
    if (!(events.next() instanceof DocumentStartEvent)
        || !(events.next() instanceof MappingStartEvent)) {
      return Optional.empty();
    }
    mapping("", 0);
    events.next();
    return events.next() instanceof StreamEndEvent ? Optional.of(fields) : Optional.empty();
  }

  private void mapping(String prefix, int depth) {
    for (Event key = events.next(); !(key instanceof MappingEndEvent); key = events.next()) {
      if (!(key instanceof ScalarEvent scalar)) {
        throw new YamlEngineException("a key is not text");
      }
      value(prefix + scalar.getValue().toLowerCase(Locale.ROOT), events.next(), depth + 1);
    }
  }

  private void value(String key, Event event, int depth) {
    if (depth > MAX_NESTING || key.length() > 200) {
      throw new YamlEngineException("nested too deeply");
    }
    int line = firstLine + event.getStartMark().map(mark -> mark.getLine()).orElse(0);
    if (event instanceof ScalarEvent scalar) {
      boolean isNull =
          scalar.isPlain() && (scalar.getValue().equals("~") || scalar.getValue().equals("null"));
      scalar.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), scalar.getValue()));
      fields.add(new HeaderField(key, isNull ? "" : scalar.getValue(), line));
    } else if (event instanceof AliasEvent alias) {
      String value = anchors.get(alias.getAlias().getValue());
      if (value == null) {
        throw new YamlEngineException("an alias of no single value");
      }
      fields.add(new HeaderField(key, Printable.shorten(value, 2_000), line));
    } else if (event instanceof MappingStartEvent) {
      mapping(key + ".", depth);
    } else {
      for (Event item = events.next(); !(item instanceof SequenceEndEvent); item = events.next()) {
        value(key, item, depth + 1);
      }
    }
  }
}
