/**
 * The plain values that every stage shares. Nothing here touches the disk or imports another
 * package of ours.
 */
@NullMarked
package dev.skillretriever.catalog;

import org.jspecify.annotations.NullMarked;
