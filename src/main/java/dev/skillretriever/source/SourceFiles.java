package dev.skillretriever.source;

import static java.util.Comparator.comparingInt;

import dev.skillretriever.io.Disk;
import dev.skillretriever.paths.RelativePaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads the files of a source, and nothing outside it.
 *
 * @param links the user's own links in it, which alone may lead elsewhere
 */
public record SourceFiles(Path root, List<String> links) {
  public byte[] read(String path) throws IOException {
    String link =
        links.stream()
            .filter(each -> RelativePaths.isWithin(path, each))
            .max(comparingInt(String::length))
            .orElse("");
    if (link.isEmpty()) {
      return Disk.readInside(root, path);
    }
    return Disk.readInside(
        root.resolve(link).toRealPath(), path.substring(link.length()).replaceFirst("^/", ""));
  }
}
