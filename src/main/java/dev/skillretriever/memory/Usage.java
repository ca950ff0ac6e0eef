package dev.skillretriever.memory;

import static java.util.Objects.requireNonNull;

import dev.skillretriever.catalog.ComponentId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The counts of one component.
 *
 * @param lastRecommended an ISO 8601 time, or null for never; likewise {@code lastSelected}
 */
public record Usage(
    ComponentId componentId,
    long recommendationCount,
    long selectionCount,
    @Nullable String lastRecommended,
    @Nullable String lastSelected) {
  public Usage {
    requireNonNull(componentId);
    if (recommendationCount < 0 || selectionCount < 0) {
      throw new IllegalArgumentException("a count of " + componentId + " is negative");
    }
  }

  static Usage none(ComponentId id) {
    return new Usage(id, 0, 0, null, null);
  }

  /** Selections per recommendation; 0 if it was never recommended. */
  public double selectionRate() {
    return recommendationCount == 0 ? 0 : selectionCount / (double) recommendationCount;
  }

  Usage recommended(long times, Instant now) {
    return new Usage(
        componentId, recommendationCount + times, selectionCount, now.toString(), lastSelected);
  }

  Usage selected(Instant now) {
    return new Usage(
        componentId, recommendationCount, selectionCount + 1, lastRecommended, now.toString());
  }
}
