package dev.skillretriever.install;

import static java.util.stream.Collectors.joining;

import dev.skillretriever.audit.Finding;
import dev.skillretriever.audit.Risk;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Conflict;
import dev.skillretriever.host.Host;
import dev.skillretriever.host.Reach;
import dev.skillretriever.io.Printable;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * What an install or uninstall does, shown before it is done.
 *
 * @param blockers why it cannot be applied; empty if it can
 * @param changed whether any file changes
 */
public record InstallPlan(
    Reach scope,
    List<Step> components,
    List<Conflict> conflicts,
    List<String> notes,
    List<String> blockers,
    boolean changed,
    boolean applied) {

  /** What happens to a component. */
  public enum Verb {
    INSTALL,
    UPDATE,
    KEEP,
    REMOVE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One component.
   *
   * @param translated how it differs from the original while it means the same
   * @param lost what the original asks for and the host will not do
   * @param unresolved the paths in its files that lead nowhere
   * @param variables what the user must set or fill in
   */
  public record Step(
      ComponentId id,
      Host host,
      Verb action,
      boolean dependency,
      List<String> files,
      List<String> configuration,
      List<String> translated,
      List<String> lost,
      List<String> unresolved,
      List<String> commands,
      List<String> variables,
      Risk risk,
      List<Finding> findings) {
    private static final int FILES_SHOWN = 20;

    /** A step that brings nothing new. */
    static Step of(Lock.Item item, Verb action, List<String> files, List<String> configuration) {
      return new Step(
          item.id(),
          item.host(),
          action,
          !item.requested(),
          files,
          configuration,
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          Risk.NONE,
          List.of());
    }

    String text() {
      Stream<String> more =
          files.size() > FILES_SHOWN
              ? Stream.of("and " + (files.size() - FILES_SHOWN) + " more")
              : Stream.empty();
      return action
          + " "
          + id
          + " for "
          + host
          + (dependency ? " (a dependency)" : "")
          + (action == Verb.KEEP ? ": already in place" : "")
          + "\n"
          + rows("  file     ", Stream.concat(files.stream().limit(FILES_SHOWN), more))
          + rows("  config   ", configuration.stream().map(entry -> Printable.shorten(entry, 400)))
          + rows("  changed  ", translated.stream())
          + rows("  lost     ", lost.stream())
          + rows("  dead     ", unresolved.stream())
          + rows("  runs     ", commands.stream())
          + rows("  fill in  ", variables.stream())
          + rows("  audit    ", findings.stream().map(Finding::text));
    }
  }

  public boolean isApplicable() {
    return blockers.isEmpty() && changed;
  }

  InstallPlan asApplied() {
    return new InstallPlan(scope, components, conflicts, notes, blockers, changed, true);
  }

  public String text() {
    return "Plan for "
        + scope
        + " scope:\n"
        + components.stream().map(Step::text).collect(joining())
        + rows(
            "Conflict: ",
            conflicts.stream()
                .map(
                    conflict ->
                        conflict.componentA()
                            + " and "
                            + conflict.componentB()
                            + ": "
                            + conflict.reason()))
        + rows("Note: ", notes.stream())
        + rows("Blocked: ", blockers.stream())
        + (!blockers.isEmpty()
            ? "Nothing was changed.\n"
            : !changed ? "Nothing to do.\n" : applied ? "Done.\n" : "");
  }

  private static String rows(String label, Stream<String> rows) {
    return rows.map(row -> label + Printable.line(row) + "\n").collect(joining());
  }
}
