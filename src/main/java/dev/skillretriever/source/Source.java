package dev.skillretriever.source;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.io.Disk;
import dev.skillretriever.io.Environment;
import dev.skillretriever.io.UserError;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A registered folder or repository.
 *
 * @param location an absolute folder, or a git URL
 * @param ref the branch, tag or commit of a repository; empty for its default branch
 * @param subfolder the part of a repository to read; empty for all of it
 * @param pinnedIds the ids of components that share a name, by their place
 * @param links the user's own links in a discovered folder, which are followed out of it
 */
public record Source(
    String name,
    Kind kind,
    String location,
    String ref,
    String subfolder,
    Map<String, ComponentId> pinnedIds,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> links) {
  private static final Pattern URL =
      Pattern.compile("(?:(?:https?|ssh|git|file)://|[\\w.-]+@[\\w.-]+:).+");
  private static final Pattern SHORTHAND =
      Pattern.compile("(\\w[\\w-]*/[\\w.-]+)(?:/([^@#]+))?(?:@([^#]+))?");
  private static final Pattern WEB_VIEW =
      Pattern.compile("(https?://.+?)(?:/-)?/tree/([^/]+)(?:/(.*))?");

  /** Where a source's files come from. */
  public enum Kind {
    FOLDER,
    GIT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Source {
    requireNonNull(kind);
    requireNonNull(location);
    ref = requireNonNullElse(ref, "");
    subfolder = requireNonNullElse(subfolder, "");
    pinnedIds = new TreeMap<>(requireNonNullElse(pinnedIds, Map.of()));
    links = List.copyOf(requireNonNullElse(links, List.of()));
    if (!name.equals(nameFrom(name))) {
      throw new UserError(
          "\""
              + name
              + "\" cannot name a source. Use lower-case letters, digits, dots, hyphens and underscores, with --name.");
    }
    if (ref.startsWith("-")
        || ref.contains(":")
        || ref.startsWith("+")
        || (kind == Kind.GIT && (location.startsWith("-") || location.contains("::")))) {
      throw new UserError(
          "git would misread \""
              + location
              + "\" at \""
              + ref
              + "\". Give a URL and a plain branch, tag or commit.");
    }
    if (subfolder.startsWith("/") || List.of(subfolder.split("/")).contains("..")) {
      throw new UserError(
          "the subfolder \""
              + subfolder
              + "\" leads outside the repository. Give a path below its top.");
    }
  }

  public Source(
      String name,
      Kind kind,
      String location,
      String ref,
      String subfolder,
      Map<String, ComponentId> pinnedIds) {
    this(name, kind, location, ref, subfolder, pinnedIds, List.of());
  }

  /** What the user may add to a typed location; each part is empty if not given. */
  public record Choices(String name, String ref, String subfolder) {
    public static final Choices NONE = new Choices("", "", "");
  }

  /**
   * Reads a folder, {@code <git URL>[#ref[:subfolder]]} or {@code owner/repo[/subfolder][@ref]}. An
   * existing folder wins.
   */
  public static Source parse(String typed, Choices choices, Environment environment) {
    Path folder = environment.path(typed);
    if (!typed.isBlank() && Files.isDirectory(folder)) {
      if (!choices.ref.isEmpty()
          || (typed.endsWith(".git") && Files.exists(folder.resolve("HEAD")))) {
        return git("file://" + folder, "", "", choices);
      }
      Path place = folder.resolve(choices.subfolder).normalize();
      if (!Files.isDirectory(place)) {
        throw new UserError(place + " is not a folder. Check --subfolder.");
      }
      return folder(
          choices.name.isEmpty() ? nameFrom(String.valueOf(place.getFileName())) : choices.name,
          place);
    }
    String[] parts = typed.split("#", 2);
    String[] fragment = ((parts.length > 1 ? parts[1] : "") + ":").split(":", -1);
    Matcher web = WEB_VIEW.matcher(parts[0]);
    Matcher shorthand = SHORTHAND.matcher(parts[0]);
    if (web.matches()) {
      return git(web.group(1), web.group(2), requireNonNullElse(web.group(3), ""), choices);
    }
    if (URL.matcher(parts[0]).matches()) {
      Matcher at = Pattern.compile("(.+\\.git)@([^@:]+)").matcher(parts[0]);
      return at.matches()
          ? git(at.group(1), at.group(2), fragment[1], choices)
          : git(parts[0], fragment[0], fragment[1], choices);
    }
    if (shorthand.matches() && !Files.exists(folder)) {
      return git(
          "https://github.com/" + shorthand.group(1).replaceFirst("\\.git$", "") + ".git",
          requireNonNullElse(shorthand.group(3), fragment[0]),
          requireNonNullElse(shorthand.group(2), fragment[1]),
          choices);
    }
    throw new UserError(
        "\""
            + typed
            + "\" "
            + (Files.isRegularFile(folder) ? "is a file" : "does not exist")
            + ". Give a folder, a git URL or owner/repo.");
  }

  public static Source folder(String name, Path folder) {
    return new Source(name, Kind.FOLDER, folder.toString(), "", "", Map.of());
  }

  private static Source git(String url, String ref, String subfolder, Choices choices) {
    List<String> steps =
        List.of(
            url.replaceFirst("(\\.git)?/*$", "")
                .replaceFirst("^\\w+://[^/]*/|^[^/]*:", "")
                .split("/"));
    int kept = url.startsWith("file:") ? 1 : Math.min(2, steps.size());
    String name = nameFrom(String.join("/", steps.subList(steps.size() - kept, steps.size())));
    return new Source(
        choices.name.isEmpty() ? name : choices.name,
        Kind.GIT,
        url,
        choices.ref.isEmpty() ? ref : choices.ref,
        (choices.subfolder.isEmpty() ? subfolder : choices.subfolder).replaceFirst("/+$", ""),
        Map.of());
  }

  static String nameFrom(String text) {
    String name =
        text.toLowerCase(Locale.ROOT)
            .replaceAll("[^\\p{L}\\p{N}._/-]+", "-")
            .replaceAll("(^|/)[./-]+", "$1")
            .replaceAll("[/-]+$", "");
    return name.isEmpty() ? "source" : name;
  }

  /** The location without a password or token, fit to show and to share. */
  public String publicLocation() {
    return withoutCredentials(location);
  }

  static String withoutCredentials(String text) {
    return text.replaceAll("(https?://)[^/@\\s]+@", "$1");
  }

  public boolean sameFilesAs(Source other) {
    return realLocation().equals(other.realLocation()) && subfolder.equals(other.subfolder);
  }

  String realLocation() {
    return kind == Kind.FOLDER && Files.exists(Path.of(location))
        ? Disk.real(Path.of(location)).toString()
        : location;
  }

  public Source withName(String newName) {
    return new Source(newName, kind, location, ref, subfolder, pinnedIds, links);
  }

  Source withLinks(List<String> ownLinks) {
    return new Source(name, kind, location, ref, subfolder, pinnedIds, ownLinks);
  }

  public Source withPins(Map<String, ComponentId> pins) {
    return new Source(name, kind, location, ref, subfolder, pins, links);
  }
}
