package dev.skillretriever.host;

/** Where a host takes the prompt hook. */
public sealed interface HookSlot {
  String place();

  /** One more handler of an event, in a file that is laid out as Claude Code's settings are. */
  record Handler(String place, String event, String command, int timeout) implements HookSlot {}

  /** A file of its own. {@code command} is the shell command as {@code text} spells it. */
  record OwnFile(String place, String text, String command) implements HookSlot {}
}
