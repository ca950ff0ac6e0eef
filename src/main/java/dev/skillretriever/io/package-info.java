/** Files, JSON, errors and terminal safety: the plumbing that knows nothing of retrieval. */
@NullMarked
package dev.skillretriever.io;

import org.jspecify.annotations.NullMarked;
