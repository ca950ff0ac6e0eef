package dev.skillretriever.host;

import static java.util.stream.Collectors.joining;

import dev.skillretriever.edit.Changes;
import dev.skillretriever.io.UserError;
import java.util.ArrayList;
import java.util.List;

/**
 * What {@code setup} did, or would do.
 *
 * @param files those that change
 * @param entries what the host's configuration then holds of ours
 */
public record Setup(
    Host host,
    Reach scope,
    boolean removed,
    boolean applied,
    List<String> files,
    List<String> entries) {
  /** What is asked for. Removing takes out the server and the hook. */
  public record Wish(Host host, boolean hook, boolean remove, boolean dryRun) {}

  public static Setup run(Wish wish, Places places) {
    if (wish.hook && wish.host != Host.CLAUDE_CODE) {
      throw new UserError("the prompt hook is for claude-code only. Leave out --hook.");
    }
    Changes changes = places.changes();
    Registration registration = new Registration(wish.host, places, changes);
    List<String> entries = new ArrayList<>();
    if (wish.remove) {
      registration.remove();
      if (wish.host == Host.CLAUDE_CODE) {
        registration.hook().remove();
      }
    } else {
      entries.add(registration.add());
      if (wish.hook) {
        entries.add(registration.hook().add());
      }
    }
    List<String> files = changes.changed().stream().map(places::show).toList();
    if (!wish.dryRun) {
      changes.apply();
    }
    return new Setup(wish.host, places.scope(), wish.remove, !wish.dryRun, files, entries);
  }

  /** Points an existing registration, and its hook if it has one, at this installation. */
  public static Setup repair(Host host, Places places) {
    boolean hook =
        host == Host.CLAUDE_CODE
            && new Registration(host, places, places.changes()).hook().program().isPresent();
    return run(new Wish(host, hook, false, false), places);
  }

  public String text() {
    if (files.isEmpty()) {
      return host
          + (removed ? " is not set up" : " is already set up")
          + " in "
          + scope
          + " scope; nothing to do.\n";
    }
    return (applied ? "Changed " : "Would change ")
        + String.join(" and ", files)
        + (removed ? " to remove Skill Retriever.\n" : ":\n")
        + entries.stream().map(entry -> "  " + entry + "\n").collect(joining())
        + (applied ? "Restart " + host + " for this to take effect.\n" : "");
  }
}
