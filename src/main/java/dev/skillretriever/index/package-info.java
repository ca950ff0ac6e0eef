/**
 * Stores and finds components behind one narrow interface, {@link dev.skillretriever.index.Index}.
 * A back end only gathers candidates and counts; all scoring happens in the pipeline, so back ends
 * rank alike.
 */
@NullMarked
package dev.skillretriever.index;

import org.jspecify.annotations.NullMarked;
