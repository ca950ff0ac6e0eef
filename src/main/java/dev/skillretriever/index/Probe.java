package dev.skillretriever.index;

import dev.skillretriever.catalog.Embedding;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What to look for.
 *
 * @param terms the query's terms, each with its weight
 * @param vectors the whole query first, then its parts. They may still be in the making, so ask for
 *     them last.
 * @param keys entries with any of these are wanted too, however they score
 * @param wordDepth how many candidates to take by words
 * @param vectorDepth how many to take by the first vector; each further vector adds {@link
 *     #PART_DEPTH}
 */
public record Probe(
    Map<String, Double> terms,
    Supplier<List<Embedding>> vectors,
    Set<String> keys,
    Filter filter,
    int wordDepth,
    int vectorDepth) {
  public static final int PART_DEPTH = 4;

  /** The most entries that one key brings. */
  public static final int KEY_DEPTH = 4;

  public int depthOf(int vector) {
    return vector == 0 ? vectorDepth : PART_DEPTH;
  }
}
