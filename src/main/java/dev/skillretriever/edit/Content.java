package dev.skillretriever.edit;

import dev.skillretriever.io.Disk;
import dev.skillretriever.io.Hashes;
import dev.skillretriever.io.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Optional;

/**
 * What a file holds.
 *
 * @param mode its permissions as in {@code rw-r--r--}; empty for the default
 */
@SuppressWarnings("ArrayRecordComponent") // Compared only through sameAs.
public record Content(byte[] bytes, String mode) {
  public static Content of(byte[] bytes, boolean executable) {
    return new Content(bytes, executable ? "rwxr-xr-x" : "");
  }

  static Optional<Content> read(Path file) throws IOException {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    if (!Files.isRegularFile(file) || Files.size(file) > 2L * Disk.MAX_FILE_BYTES) {
      throw new UserError(
          file
              + " is in the way: it is a folder, or too large to be changed safely. Move it away.");
    }
    return Optional.of(
        new Content(
            Files.readAllBytes(file),
            Disk.isPosix()
                ? PosixFilePermissions.toString(Files.getPosixFilePermissions(file))
                : ""));
  }

  public boolean isExecutable() {
    return mode.startsWith("x", 2);
  }

  public String sha256() {
    return Hashes.sha256(bytes);
  }

  boolean sameAs(Content other) {
    return Arrays.equals(bytes, other.bytes) && isExecutable() == other.isExecutable();
  }

  void writeTo(Path file) throws IOException {
    Disk.write(file, bytes, mode);
  }
}
