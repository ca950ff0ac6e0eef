/**
 * The command line: it parses arguments, makes one call and prints its result. Results go to stdout
 * and all else to stderr. The exit code is 0 for success, 1 for nothing found or problems found,
 * and 2 for an error.
 */
@NullMarked
package dev.skillretriever.cli;

import org.jspecify.annotations.NullMarked;
