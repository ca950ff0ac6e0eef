package dev.skillretriever.index;

import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.HeaderField;
import dev.skillretriever.text.Outline;
import dev.skillretriever.text.Sketch;
import dev.skillretriever.text.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** How often each term of a component occurs in each zone. */
public final class TermCounts {
  private static final int ZONES = Zone.values().length;

  private final Map<String, int[]> counts = new HashMap<>();

  private final Sketch.Builder sketch = new Sketch.Builder();

  private TermCounts() {}

  /** A sketch of the body. */
  public Sketch sketch() {
    return sketch.build();
  }

  public static TermCounts of(Component component) {
    TermCounts terms = new TermCounts();
    terms.add(Zone.NAME, component.summary().name());
    terms.add(Zone.DESCRIPTION, component.summary().description());
    for (HeaderField field : component.fields()) {
      if (Set.of("when_to_use", "tags", "keywords", "triggers")
          .contains(field.key().replace("metadata.", ""))) {
        terms.add(Zone.CUES, field.value());
      }
    }
    for (Outline.Block block : Outline.of(component.text(), component.bodyStart())) {
      Zone zone =
          switch (block.kind()) {
            case HEADING -> Zone.CUES;
            case CODE -> Zone.CODE;
            case PROSE -> Zone.PROSE;
          };
      terms.add(zone, block.in(component.text()));
    }
    return terms;
  }

  private void add(Zone zone, String text) {
    Words.scan(
        text,
        0,
        text.length(),
        (term, start, end) -> {
          if (zone == Zone.PROSE || zone == Zone.CODE) {
            sketch.add(term);
          }
          int[] row = counts.computeIfAbsent(term, absent -> new int[ZONES]);
          row[zone.ordinal()] = Math.min(TermTable.MAX_COUNT, row[zone.ordinal()] + 1);
        });
  }

  /** Each term with its count as BM25F weighs it. */
  public Map<String, Integer> weighted() {
    Map<String, Integer> weighted = new HashMap<>(counts.size() * 2);
    counts.forEach((term, row) -> weighted.put(term, TermTable.weigh(zone -> row[zone])));
    return weighted;
  }

  public TermTable table() {
    return TermTable.of(counts);
  }
}
