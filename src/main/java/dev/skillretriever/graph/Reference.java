package dev.skillretriever.graph;

import dev.skillretriever.catalog.ComponentType;
import dev.skillretriever.catalog.Evidence;
import dev.skillretriever.catalog.Relation;
import dev.skillretriever.io.Printable;
import java.util.List;

/**
 * A place where one component names another, before the name is resolved.
 *
 * @param name as written, perhaps qualified, as in {@code plugin:name} or {@code category/name}
 * @param types what it may be, the likeliest first; empty for anything
 * @param certain whether it surely names a component, so that failing to find one is worth
 *     reporting
 */
record Reference(
    String name,
    List<ComponentType> types,
    Relation.Kind kind,
    double weight,
    boolean certain,
    Evidence evidence) {
  private static final int EVIDENCE_CHARS = 160;

  static Evidence evidence(String file, int line, String words) {
    return new Evidence(
        Printable.line(file), line, Printable.shorten(Printable.line(words), EVIDENCE_CHARS));
  }
}
