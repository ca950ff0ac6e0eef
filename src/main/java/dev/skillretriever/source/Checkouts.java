package dev.skillretriever.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.skillretriever.io.Disk;
import dev.skillretriever.io.Environment;
import dev.skillretriever.io.Hashes;
import dev.skillretriever.io.Parallel;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Keeps a shallow copy of each repository. It runs the user's own {@code git}, so that their
 * credentials and proxies work.
 */
public final class Checkouts {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Path folder;
  private final Environment environment;

  public Checkouts(Path folder, Environment environment) {
    this.folder = folder;
    this.environment = environment;
  }

  /** Where a source's files are, as last fetched. */
  public Path root(Source source) throws IOException {
    if (source.kind() == Source.Kind.FOLDER) {
      return Path.of(source.location());
    }
    if (!Files.isDirectory(copyOf(source).resolve(source.subfolder()))) {
      throw new UserError(
          Files.isDirectory(copyOf(source))
              ? "the repository has no folder \""
                  + source.subfolder()
                  + "\". Check the subfolder and the ref."
              : "it has not been fetched. Run `skill-retriever sync`.");
    }
    return Disk.inside(copyOf(source), source.subfolder());
  }

  /** The commit of a repository as last fetched; empty for a folder. */
  public String commit(Source source) throws IOException {
    Path head = copyOf(source).resolve(".git/HEAD");
    return source.kind() == Source.Kind.GIT && Files.exists(head)
        ? Files.readString(head).strip()
        : "";
  }

  /** Empty for a folder. */
  public Optional<Instant> lastFetched(Source source) throws IOException {
    Path mark = copyOf(source).resolve(".git/FETCH_HEAD");
    return source.kind() == Source.Kind.GIT && Files.exists(mark)
        ? Optional.of(Files.getLastModifiedTime(mark).toInstant())
        : Optional.empty();
  }

  /** Brings the copy of a repository up to date. If that fails, the copy stays as it was. */
  public void fetch(Source source) throws IOException {
    if (source.kind() == Source.Kind.FOLDER) {
      return;
    }
    Path copy = copyOf(source);
    boolean first = !commit(source).matches("\\p{XDigit}+");
    if (first) {
      Disk.deleteTree(copy);
      Files.createDirectories(copy);
    }
    // Callers hold the lock of a sync, so these can only be left over from a killed git.
    for (String lock : List.of("index.lock", "shallow.lock", "HEAD.lock")) {
      Files.deleteIfExists(copy.resolve(".git").resolve(lock));
    }
    try {
      if (first) {
        git(copy, "init", "--quiet", "--template=");
      }
      git(copy, "checkout", "--quiet", "--force", "--detach", download(copy, source));
      git(copy, "clean", "-ffdxq");
    } catch (UserError e) {
      if (first) {
        delete(source);
      }
      throw e;
    }
  }

  public void delete(Source source) throws IOException {
    if (source.kind() == Source.Kind.GIT) {
      Disk.deleteTree(requireNonNull(copyOf(source).getParent()));
    }
  }

  private String download(Path copy, Source source) throws IOException {
    try {
      git(
          copy,
          "fetch",
          "--quiet",
          "--depth=1",
          "--no-tags",
          "--",
          source.location(),
          source.ref().isEmpty() ? "HEAD" : source.ref());
      return "FETCH_HEAD";
    } catch (UserError e) {
      boolean commit = source.ref().matches("\\p{XDigit}{7,64}");
      if (!commit && !String.valueOf(e.getMessage()).contains("shallow")) {
        throw e;
      }
      // Not every server hands out a single commit, and none finds one by its short name.
      List<String> fetch =
          new ArrayList<>(
              List.of(
                  "fetch",
                  "--quiet",
                  "--",
                  source.location(),
                  commit
                      ? "+refs/heads/*:refs/remotes/origin/*"
                      : source.ref().isEmpty() ? "HEAD" : source.ref()));
      if (Files.exists(copy.resolve(".git/shallow"))) {
        fetch.add(1, "--unshallow");
      }
      git(copy, fetch.toArray(String[]::new));
      return commit ? source.ref() : "FETCH_HEAD";
    }
  }

  /** The inner folder has the repository's name, which a skill at its top goes by. */
  private Path copyOf(Source source) {
    String repository =
        Source.nameFrom(
            source.location().replaceFirst("(\\.git)?/*$", "").replaceFirst(".*[/:]", ""));
    return folder
        .resolve(Hashes.brief(source.location() + "#" + source.subfolder()))
        .resolve(repository);
  }

  private void git(Path copy, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "git",
                "-c",
                "core.hooksPath=/dev/null",
                "-c",
                "core.autocrlf=false",
                "-c",
                "protocol.ext.allow=never",
                "-c",
                "http.lowSpeedLimit=1",
                "-c",
                "http.lowSpeedTime=60"));
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(copy.toFile()).redirectErrorStream(true);
    builder.environment().putAll(environment.variables());
    builder.environment().keySet().removeAll(Set.of("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"));
    builder.environment().put("GIT_CEILING_DIRECTORIES", String.valueOf(copy.getParent()));
    builder.environment().put("GIT_LFS_SKIP_SMUDGE", "1");
    builder.environment().putIfAbsent("GIT_TERMINAL_PROMPT", "0");
    Process git;
    try {
      git = builder.start();
    } catch (IOException e) {
      throw new UserError("git could not be run. Install it, or add a folder instead.", e);
    }
    git.getOutputStream().close();
    Supplier<String> output =
        Parallel.start(() -> git.inputReader(UTF_8).lines().collect(joining(" ")));
    if (git.onExit()
        .completeOnTimeout(git, PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join()
        .isAlive()) {
      git.descendants().forEach(ProcessHandle::destroy);
      git.destroy();
      throw new UserError(
          "git gave no answer in "
              + PATIENCE.toMinutes()
              + " minutes. Check the network and try again.");
    }
    if (git.exitValue() != 0) {
      throw new UserError(
          "git "
              + arguments[0]
              + " failed: "
              + Printable.shorten(Printable.line(Source.withoutCredentials(output.get())), 300)
              + " Check the address, the ref and your access.");
    }
  }
}
