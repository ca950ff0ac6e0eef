package dev.skillretriever.index;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.catalog.Summary;

/**
 * All that ranking needs of a component, without its text.
 *
 * @param content equal for true copies
 * @param revision changes with anything that is stored of the component
 * @param bodyTokens what its whole text would cost an agent
 */
public record Entry(
    Summary summary,
    String content,
    String revision,
    int bodyTokens,
    Embedding vector,
    TermTable terms) {
  public ComponentId id() {
    return summary.id();
  }
}
