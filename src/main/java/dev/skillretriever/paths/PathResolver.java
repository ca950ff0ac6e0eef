package dev.skillretriever.paths;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.toSet;

import dev.skillretriever.paths.FileReference.Kind;
import dev.skillretriever.paths.PathMention.Anchor;
import dev.skillretriever.paths.PathMention.Context;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides which mentions of one file mean files of its source. Many mean the user's project, where
 * a source may have a {@code docs/plans} or {@code package.json} of its own; in doubt, those are
 * left alone. The answer depends only on the files that are found, so it is the same among all of a
 * source and among those that were picked from it.
 */
public final class PathResolver {
  /** Every project has these, so their names do not point to the source's. */
  private static final Pattern COMMON_FILE =
      Pattern.compile(
          "(?i)(?:readme|changelog|contributing|license|security|claude|agents|gemini|todos?)(?:\\.\\w+)?"
              + "|package(?:-lock)?\\.json|settings(?:\\.local)?\\.json|\\.git\\w+|.*\\.lock");

  private static final Set<String> COMMON_FOLDERS =
      Set.of(
          "src",
          "app",
          "apps",
          "packages",
          "test",
          "tests",
          "spec",
          "docs",
          "doc",
          "public",
          "config",
          "dist",
          "build");
  private static final Set<String> COLLECTIONS = Set.of("skills", "agents", "commands", "plugins");
  private static final Pattern RESOURCE =
      Pattern.compile("(?:\\./)?(?:scripts|references|assets)/.+");
  private static final Pattern RESOURCE_FOLDER =
      Pattern.compile("(?!(?:src|app|docs?|\\.\\w+)/)[^/]+/(?:templates|references)");
  private static final Pattern EXTENSION = Pattern.compile(".*[^/.]\\.[A-Za-z]\\w{0,7}");
  private static final Pattern POINTER =
      Pattern.compile(
          "(?i)\\b(?:see|documented in|described in|details?|reference|per)\\b[^.]{0,60}$");

  /** Matches "" and "cd x && node ", but not "eslint -c ". */
  private static final Pattern RUNS =
      Pattern.compile(
          "(?:^|[;&|(]|\\b(?:(?:ba|z)?sh|python3?|node|bun|deno|tsx|ruby|perl|pwsh|run|source)(?: -[\\w-]+)*\\s)\\s*[\"']?$");

  /** Matches "then edit the `" and "git add ", but not "Write a report using the template in `". */
  private static final Pattern CHANGES =
      Pattern.compile(
          "(?i)(?:\\b(?:edit|write|update|create|save|modify|append|bump|delete|remove|generate|commit|git add)\\b(?:\\W+\\w+){0,3}?\\W+|\\S\\s+>>?\\s*)$");

  /** Matches "Bad: adds `" and "e.g. `", but not "for the example, see `". */
  private static final Pattern EXAMPLE =
      Pattern.compile("(?i)\\b(?:good|bad):[^.\\n]*$|\\b(?:e\\.g\\.|for example|such as)\\W*$");

  /** Matches {@code cd <SKILL_DIR> && }, but not {@code cd app && }. */
  private static final Pattern IN_OWN_FOLDER =
      Pattern.compile("(?i)\\bcd [\"']?[<$~{][^&;]*(?:skill|plugin|extension|basedir)[^&;]*&& *$");

  private static final Pattern ENTERS = Pattern.compile("(?:\\bcd |=|:-)[\"']?$");

  /** Matches {@code echo "Run }, but not <code>echo "$(</code>. */
  private static final Pattern MESSAGE =
      Pattern.compile(
          "(?:\\b(?:echo|printf|warn|die|log)\\s|\\b(?:print|console\\.\\w+|Error)\\()[^;|&>()]*$");

  /** Matches {@code join(here, "} and {@code HERE / "}, but not {@code kind == "}. */
  private static final Pattern BUILDS_PATH =
      Pattern.compile("(?:(?:join|resolve|Path|URL)\\(.*|/\\s*)[\"']$");

  private static final List<String> MODULE_ENDINGS =
      List.of(
          "",
          ".ts",
          ".js",
          ".mjs",
          ".cjs",
          ".tsx",
          ".py",
          ".rb",
          "/index.ts",
          "/index.js",
          "/__init__.py");
  private static final int MAX_INSTALL_DEPTH = 5;

  private final FileSet files;
  private final String root;
  private final String file;
  private final Syntax syntax;
  private final List<String> ancestors;
  private final Optional<String> skillFolder;

  /** The folder that each name under a host's folder, such as {@code skills/pdf}, stands for. */
  private final Map<String, String> installedAs = new HashMap<>();

  /** {@code root} is the folder of the plugin that {@code file} belongs to. */
  public PathResolver(FileSet files, String root, String file, Syntax syntax) {
    this.files = files;
    this.root = root;
    this.file = file;
    this.syntax = syntax;
    ancestors = RelativePaths.ancestors(file);
    skillFolder =
        ancestors.stream()
            .filter(folder -> files.find(RelativePaths.join(folder, "SKILL.md")).isPresent())
            .findFirst();
  }

  /** Whether it is a file such as a README, which people read and components do not need. */
  public static boolean isCommon(String path) {
    return COMMON_FILE.matcher(RelativePaths.name(path)).matches();
  }

  /**
   * Whether it is a page of a repository's documentation, which names much and needs none of it.
   */
  public static boolean isDocument(String path) {
    return Syntax.of(path, "") == Syntax.MARKDOWN && RelativePaths.folders(path).contains("docs");
  }

  /** In the order of the text. */
  public List<FileReference> referencesIn(String text) {
    List<FileReference> found = new ArrayList<>();
    List<PathMention> left = new ArrayList<>();
    for (PathMention mention : PathScanner.scan(text, syntax)) {
      if (!syntax.isScript() || !MESSAGE.matcher(mention.before()).find()) {
        resolve(mention).ifPresentOrElse(found::add, () -> left.add(mention));
      }
    }
    Set<String> known =
        found.stream()
            .filter(each -> each.kind() == Kind.FILE && !each.isGuess())
            .map(FileReference::target)
            .collect(toSet());
    left.forEach(
        mention ->
            fromTheTop(mention, known).or(() -> inHindsight(mention, text)).ifPresent(found::add));
    // A file that the text has the agent change is the project's, whatever the source holds.
    Set<String> changed =
        found.stream()
            .filter(each -> isFromTheTop(each) && CHANGES.matcher(each.mention().line()).find())
            .map(FileReference::target)
            .collect(toSet());
    found.removeIf(
        each ->
            isFromTheTop(each)
                && (changed.contains(each.target())
                    || EXAMPLE.matcher(each.mention().line()).find()));
    // A text that mostly names files which the plugin lacks is teaching the variable.
    if (syntax == Syntax.MARKDOWN
        && count(found, Kind.ABSENT) > count(found, Kind.FILE) + count(found, Kind.FOLDER)) {
      found.removeIf(
          each -> each.mention().anchor() == Anchor.PLUGIN && each.kind() == Kind.ANCESTOR);
      found.replaceAll(
          each ->
              each.mention().anchor() == Anchor.PLUGIN && each.kind() == Kind.ABSENT
                  ? dead(each.mention())
                  : each);
    }
    found.sort(comparingInt(reference -> reference.mention().start()));
    return found;
  }

  /**
   * A path that could as well mean the user's project is the source's if the text says so
   * elsewhere.
   */
  private Optional<FileReference> fromTheTop(PathMention mention, Set<String> known) {
    if (syntax != Syntax.MARKDOWN
        || mention.anchor() != Anchor.NONE
        || mention.context() == Context.CODE
        || isCommon(mention.path())) {
      return Optional.empty();
    }
    return above(mention, mention.path())
        .filter(
            found ->
                found.kind() == Kind.FILE
                    && found.target().endsWith(mention.path().replaceFirst("^\\./", "")))
        .filter(
            found ->
                known.contains(found.target())
                    || (mention.path().contains("/") && !mention.path().matches("\\.\\w.*")))
        .map(
            found ->
                known.contains(found.target())
                    ? found
                    : new FileReference(mention, Kind.DOUBTFUL, found.target(), found.base()));
  }

  private boolean isFromTheTop(FileReference reference) {
    PathMention mention = reference.mention();
    return syntax == Syntax.MARKDOWN
        && mention.anchor() == Anchor.NONE
        && mention.context() != Context.LINK
        && !mention.climbs()
        && !isInSkill(reference.base());
  }

  private static long count(List<FileReference> found, Kind kind) {
    return found.stream()
        .filter(each -> each.mention().anchor() == Anchor.PLUGIN && each.kind() == kind)
        .count();
  }

  private Optional<FileReference> resolve(PathMention mention) {
    String path = mention.path();
    if (path.isEmpty()
        && syntax == Syntax.MARKDOWN
        && mention.anchor() != Anchor.SKILL
        && mention.context() == Context.PROSE
        && !mention.open()) {
      return Optional.empty();
    }
    return switch (mention.anchor()) {
      case DATA -> Optional.of(new FileReference(mention, Kind.DATA, path, ""));
      case PLUGIN -> at(mention, root, path).or(() -> above(mention, path));
      case SKILL ->
          at(mention, skillFolder.orElse(root), path)
              .or(() -> above(mention, path))
              .or(() -> byEnd(mention, path));
      case HOST -> installed(mention);
      // Only in the configuration of a project is the project the source.
      case PROJECT ->
          above(mention, path)
              .filter(
                  found ->
                      isProgram(found)
                          && file.matches("(?:.*/)?\\.(?:claude|gemini|cursor|vscode)/[^/]+"));
      case MODULE -> inScript(mention);
      case NONE, VARIABLE ->
          switch (syntax) {
            case MARKDOWN -> inMarkdown(mention);
            case CONFIGURATION ->
                mention.anchor() == Anchor.NONE
                        && RUNS.matcher(mention.before()).find()
                        && !path.contains(".config.")
                    ? above(mention, path).filter(PathResolver::isProgram)
                    : Optional.empty();
            default -> inScript(mention);
          };
    };
  }

  private static boolean isProgram(FileReference reference) {
    return reference.kind() == Kind.FILE && Syntax.isProgram(reference.target());
  }

  /** What the other mentions tell of one that led nowhere. */
  private Optional<FileReference> inHindsight(PathMention mention, String text) {
    String path = mention.path();
    boolean isBare = path.isEmpty() && !mention.open();
    return switch (mention.anchor()) {
      case PLUGIN -> isBare ? Optional.empty() : Optional.of(absent(mention, root, path));
      case SKILL ->
          isBare
              ? Optional.empty()
              : Optional.of(
                  skillFolder.map(folder -> absent(mention, folder, path)).orElse(dead(mention)));
      case HOST -> underInstalledName(mention, text);
      case NONE ->
          syntax == Syntax.MARKDOWN
                  && mention.context() != Context.CODE
                  && EXTENSION.matcher(path).matches()
                  && (mention.context() == Context.LINK
                      || mention.climbs()
                      || (skillFolder.isPresent() && RESOURCE.matcher(path).matches()))
              ? Optional.of(dead(mention))
              : Optional.empty();
      default -> Optional.empty();
    };
  }

  /**
   * All paths under one installed name must move together. Else a script could find {@code .git} in
   * the author's folder, and then run git in ours, which is the user's project.
   */
  private Optional<FileReference> underInstalledName(PathMention mention, String text) {
    String path = mention.path();
    Map<String, String> folders = new TreeMap<>(installedAs);
    skillFolder
        .filter(folder -> !folder.isEmpty())
        .ifPresent(folder -> folders.putIfAbsent("skills/" + RelativePaths.name(folder), folder));
    return folders.entrySet().stream()
        .filter(name -> RelativePaths.isWithin(path, name.getKey()))
        .findFirst()
        .flatMap(
            name ->
                !path.equals(name.getKey()) || mention.open()
                    ? Optional.of(
                        absent(mention, name.getValue(), RelativePaths.below(name.getKey(), path)))
                    : at(mention, name.getValue(), "")
                        .filter(
                            bare ->
                                ENTERS.matcher(mention.before()).find()
                                    || (mention.before().matches(".*\\[ -d \"?")
                                        && "~$".indexOf(text.charAt(mention.start())) >= 0)));
  }

  private static FileReference absent(PathMention mention, String base, String path) {
    return RelativePaths.resolve(base, path)
        .map(target -> new FileReference(mention, Kind.ABSENT, target, base))
        .orElse(dead(mention));
  }

  private static FileReference dead(PathMention mention) {
    return new FileReference(mention, Kind.DEAD, "", "");
  }

  /**
   * The author's name for the folder is not ours, so leading steps are dropped until the rest fits.
   */
  private Optional<FileReference> installed(PathMention mention) {
    List<String> steps = List.of(mention.path().split("/", -1));
    String path = mention.path();
    if (steps.get(0).matches("hooks|scripts")) {
      // In prose these are where the user is told to put something, unless the source has just
      // that.
      return syntax == Syntax.MARKDOWN
          ? ancestors.stream()
              .filter(folder -> RelativePaths.name(folder).startsWith("."))
              .flatMap(folder -> at(mention, folder, path).stream())
              .filter(found -> found.kind() == Kind.FILE)
              .findFirst()
          : above(mention, path)
              .or(() -> at(mention, ancestors.get(0), RelativePaths.name(path)))
              .filter(found -> found.kind() == Kind.FILE);
    }
    int deepest = steps.get(0).equals("plugins") ? MAX_INSTALL_DEPTH : 2;
    for (int dropped = 0;
        steps.size() > 2 && dropped <= deepest && dropped < steps.size();
        dropped++) {
      String rest = String.join("/", steps.subList(dropped, steps.size()));
      if (dropped >= 2
          && !rest.contains("/")
          && (isCommon(rest) || rest.equalsIgnoreCase("SKILL.md"))) {
        break;
      }
      Optional<FileReference> found = above(mention, rest);
      if (found.isEmpty() && dropped == 1) {
        found = byEnd(mention, rest);
      }
      if (found.isPresent()) {
        int named = Math.max(2, dropped);
        String target = found.get().target();
        String below = String.join("/", steps.subList(named, steps.size()));
        installedAs.putIfAbsent(
            String.join("/", steps.subList(0, named)),
            target
                .substring(0, Math.max(0, target.length() - below.length()))
                .replaceFirst("/$", ""));
        return found;
      }
    }
    return Optional.empty();
  }

  private Optional<FileReference> inMarkdown(PathMention mention) {
    String path = mention.path();
    boolean isLink = mention.context() == Context.LINK;
    if (mention.climbs()) {
      return Stream.concat(Stream.of(ancestors.get(0)), skillFolder.stream())
          .flatMap(base -> at(mention, base, path).stream())
          .filter(found -> found.kind() != Kind.ANCESTOR || mention.anchor() == Anchor.VARIABLE)
          .findFirst();
    }
    return ancestors.stream()
        .flatMap(base -> at(mention, base, path).stream())
        .filter(found -> found.kind() != Kind.ANCESTOR)
        .filter(
            found ->
                isInSkill(found.base())
                    || (isLink && found.base().equals(ancestors.get(0)))
                    || isSurelyTheSources(found))
        .findFirst();
  }

  /** Whether a path from the top of the source, or of a plugin, cannot mean the user's project. */
  private boolean isSurelyTheSources(FileReference found) {
    PathMention mention = found.mention();
    List<String> steps = List.of(RelativePaths.below(found.base(), found.target()).split("/", -1));
    String first = steps.get(0);
    if (found.kind() == Kind.FOLDER) {
      return steps.size() > (COLLECTIONS.contains(first) ? 2 : 1)
          && (COLLECTIONS.contains(first) || RESOURCE_FOLDER.matcher(found.target()).matches());
    }
    if (IN_OWN_FOLDER.matcher(mention.before()).find()) {
      return true;
    }
    if (steps.size() == 1 || isCommon(found.target())) {
      return mention.isDotted()
          && isProgram(found)
          && skillFolder.equals(Optional.of(found.base()));
    }
    if (first.startsWith(".")) {
      return file.startsWith(RelativePaths.join(found.base(), first) + "/") && steps.size() > 2;
    }
    return !COMMON_FOLDERS.contains(first)
        || mention.context() == Context.LINK
        || skillFolder.equals(Optional.of(found.base()))
        || POINTER.matcher(mention.line()).find();
  }

  /** A script reads what lies beside it, or below a folder that it has climbed to. */
  private Optional<FileReference> inScript(PathMention mention) {
    String path = mention.path();
    boolean isName = mention.anchor() == Anchor.NONE && !path.contains("/");
    if (isName
        && (mention.climbs()
            || (!path.contains(".") && !BUILDS_PATH.matcher(mention.before()).find()))) {
      return Optional.empty();
    }
    boolean isImport =
        mention.anchor() == Anchor.MODULE || (syntax == Syntax.SCRIPT && mention.isDotted());
    // A shell's plain path starts from the working folder, which is the script's own at best.
    boolean isPlain = mention.anchor() == Anchor.NONE && syntax == Syntax.SHELL;
    int reach =
        isPlain
            ? 1
            : mention.isDotted() || (isName && !BUILDS_PATH.matcher(mention.before()).find())
                ? 2
                : ancestors.size();
    return ancestors.stream()
        .limit(reach)
        .flatMap(
            base ->
                Stream.concat(
                        (isImport ? MODULE_ENDINGS : List.of(""))
                            .stream().map(ending -> path + ending),
                        Stream.of(path.replaceFirst("\\.js$", ".ts")))
                    .flatMap(name -> at(mention, base, name).stream())
                    .sorted(comparing(FileReference::kind)))
        .filter(
            found ->
                mention.climbs()
                    ? found.kind() != Kind.ANCESTOR || mention.anchor() != Anchor.MODULE
                    : isLikelyRead(found))
        .findFirst()
        .or(
            () ->
                mention.anchor() == Anchor.VARIABLE
                        && path.contains("/")
                        && !path.startsWith(".")
                        && !isCommon(path)
                    ? byEnd(mention, path)
                    : Optional.empty());
  }

  private static boolean isLikelyRead(FileReference found) {
    PathMention mention = found.mention();
    String name = RelativePaths.below(found.base(), found.target());
    return switch (found.kind()) {
      case FILE ->
          mention.isDotted()
              || (!isCommon(name)
                  && !name.matches("\\.(?!claude-plugin/).*")
                  && found.target().contains(mention.path()));
      case FOLDER ->
          !name.startsWith(".")
              && (mention.open() || !COLLECTIONS.contains(name))
              && !COMMON_FOLDERS.contains(name.split("/", 2)[0]);
      default -> false;
    };
  }

  private Optional<FileReference> above(PathMention mention, String path) {
    return ancestors.stream().flatMap(base -> at(mention, base, path).stream()).findFirst();
  }

  private Optional<FileReference> byEnd(PathMention mention, String path) {
    return files
        .endingIn(root, path)
        .map(
            target ->
                new FileReference(
                    mention,
                    Kind.FILE,
                    target,
                    target.substring(0, target.length() - path.length() - 1)));
  }

  private Optional<FileReference> at(PathMention mention, String base, String path) {
    Optional<String> place = RelativePaths.resolve(base, path);
    if (place.isEmpty()) {
      return Optional.empty();
    }
    String target = place.get();
    if (ancestors.contains(target) || target.equals(root)) {
      // A placeholder could stand for any file of the source, and not all of them can be brought.
      boolean isTooWide =
          mention.open() && !isInSkill(target) && (target.isEmpty() || target.equals(root));
      return isTooWide
          ? Optional.empty()
          : Optional.of(
              new FileReference(
                  mention, mention.open() ? Kind.FOLDER : Kind.ANCESTOR, target, base));
    }
    return files.isFolder(target)
        ? Optional.of(new FileReference(mention, Kind.FOLDER, target, base))
        : files.find(target).map(found -> new FileReference(mention, Kind.FILE, found, base));
  }

  /** The top of a repository does not count, even if it is a skill. */
  private boolean isInSkill(String folder) {
    return skillFolder
        .filter(
            skill ->
                !skill.isEmpty() && !skill.equals(root) && RelativePaths.isWithin(folder, skill))
        .isPresent();
  }
}
