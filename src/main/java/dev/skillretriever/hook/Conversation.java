package dev.skillretriever.hook;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillretriever.io.Hashes;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** The components that were suggested in one conversation. Nothing of any prompt is stored. */
record Conversation(Path file) {
  private static final Duration KEPT = Duration.ofDays(14);

  static Conversation of(String sessionId, Path home) {
    return new Conversation(home.resolve("conversations").resolve(Hashes.brief(sessionId)));
  }

  Set<String> suggested() throws IOException {
    return Files.exists(file) ? Set.copyOf(Files.readAllLines(file)) : Set.of();
  }

  void add(List<String> groups) throws IOException {
    Path folder = Files.createDirectories(requireNonNull(file.getParent()));
    if (!Files.exists(file)) {
      for (File other : requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
        if (other.lastModified() < System.currentTimeMillis() - KEPT.toMillis()) {
          Files.deleteIfExists(other.toPath());
        }
      }
    }
    Files.write(file, groups, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }
}
