/** Registers the server and the prompt hook with a host. */
@NullMarked
package dev.skillretriever.setup;

import org.jspecify.annotations.NullMarked;
