/**
 * The pipeline from a task to an answer, its caches, and explanations. Start reading at {@link
 * dev.skillretriever.retrieve.Pipeline}.
 */
@NullMarked
package dev.skillretriever.retrieve;

import org.jspecify.annotations.NullMarked;
