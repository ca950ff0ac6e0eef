/**
 * Wires the stages together, and offers the calls that the MCP server and the command line share.
 */
@NullMarked
package dev.skillretriever.app;

import org.jspecify.annotations.NullMarked;
