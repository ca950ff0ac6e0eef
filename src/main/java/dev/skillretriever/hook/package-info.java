/** The prompt hook: a few confident suggestions before a prompt, each once in a conversation. */
@NullMarked
package dev.skillretriever.hook;

import org.jspecify.annotations.NullMarked;
