/**
 * The coding agents that components go to: where each keeps things, and how the server is
 * registered.
 */
@NullMarked
package dev.skillretriever.host;

import org.jspecify.annotations.NullMarked;
