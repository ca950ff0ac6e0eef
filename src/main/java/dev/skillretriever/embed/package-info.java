/**
 * Text to vector, with a local ONNX model that a manifest describes. Nothing here opens a
 * connection.
 */
@NullMarked
package dev.skillretriever.embed;

import org.jspecify.annotations.NullMarked;
