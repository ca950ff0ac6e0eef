package dev.skillretriever.retrieve;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.memory.Experience;
import dev.skillretriever.rank.Signal;
import dev.skillretriever.rank.TechStack;
import java.time.Instant;
import java.util.Set;

/**
 * All that bears on a ranking besides the request and the index. Only an evaluation mutes signals.
 */
public record Circumstances(
    Experience experience, Instant now, Workplace workplace, Set<Signal> muted) {
  /**
   * What is known of the project.
   *
   * @param installed the components in the lock files of the project and the user
   */
  public record Workplace(Set<ComponentId> installed, TechStack stack) {}
}
