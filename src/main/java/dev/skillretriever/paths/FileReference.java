package dev.skillretriever.paths;

/**
 * A mention that is meant for the source, and where it leads.
 *
 * @param target a path in the source; for a dead one, the path as it is written
 * @param base the folder that the mention starts from
 */
public record FileReference(PathMention mention, Kind kind, String target, String base) {
  /** What the target is. */
  public enum Kind {
    FILE,
    /** A folder whose files are wanted. */
    FOLDER,
    /** A folder above the mentioning file, from which further paths start. */
    ANCESTOR,
    /** A place in the plugin's data folder, and no part of the source. */
    DATA,
    DEAD
  }

  /** Whether only the end of the path is known, so that it can be neither trusted nor rewritten. */
  public boolean isGuess() {
    return switch (mention.anchor()) {
      case MODULE -> true;
      case VARIABLE -> !mention.climbs();
      case NONE -> mention.context() == PathMention.Context.CODE && !mention.isDotted();
      default -> false;
    };
  }
}
