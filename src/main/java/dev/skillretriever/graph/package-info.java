/**
 * Relations with their evidence: how they are read from files, and how they complete a set. A need
 * that resolves nowhere is reported as missing and never guessed. A query looks only at the
 * neighbourhood of its hits.
 */
@NullMarked
package dev.skillretriever.graph;

import org.jspecify.annotations.NullMarked;
