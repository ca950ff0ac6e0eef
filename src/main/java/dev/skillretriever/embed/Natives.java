package dev.skillretriever.embed;

import static java.util.Objects.requireNonNull;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtLoggingLevel;
import dev.skillretriever.io.Disk;
import dev.skillretriever.io.Environment;
import dev.skillretriever.io.Lazy;
import dev.skillretriever.io.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Loads the native libraries of ONNX Runtime and the tokenizer, which are unpacked once and not at
 * every start.
 */
final class Natives {
  /** Changes with the versions in pom.xml, so that an upgrade never loads an old library. */
  private static final String VERSIONS = "ort-1.23.2-djl-0.36.0";

  private static final Lazy<Path> FOLDER = new Lazy<>(Natives::unpack);

  private Natives() {}

  static OrtEnvironment runtime() {
    System.setProperty("onnxruntime.native.path", FOLDER.get().toString());
    return OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
  }

  /**
   * DJL's own loader probes for CUDA and its wrapper class contacts a cloud metadata address, so
   * only the binding is used. The two switches are a second line of defence.
   */
  static void loadTokenizer() {
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
    tokenizerLibraries().forEach(name -> System.load(FOLDER.get().resolve(name).toString()));
  }

  private static List<String> tokenizerLibraries() {
    String main = System.mapLibraryName("tokenizers");
    return system().equals("win")
        ? List.of("libwinpthread-1.dll", "libgcc_s_seh-1.dll", "libstdc++-6.dll", main)
        : List.of(main);
  }

  private static String system() {
    String name = System.getProperty("os.name");
    return name.startsWith("Mac")
        ? "osx"
        : name.startsWith("Windows") ? "win" : name.toLowerCase(Locale.ROOT);
  }

  private static Path unpack() {
    String processor = System.getProperty("os.arch").replace("amd64", "x86_64");
    Path folder =
        Environment.installation()
            .resolve("native")
            .resolve(VERSIONS + "-" + system() + "-" + processor)
            .toAbsolutePath();
    if (Files.isDirectory(folder)) {
      return folder;
    }
    List<String> resources = new ArrayList<>();
    for (String name : List.of("onnxruntime", "onnxruntime4j_jni")) {
      resources.add(
          "/ai/onnxruntime/native/"
              + system()
              + "-"
              + processor.replace("x86_64", "x64")
              + "/"
              + System.mapLibraryName(name));
    }
    tokenizerLibraries()
        .forEach(
            name -> resources.add("/native/lib/" + system() + "-" + processor + "/cpu/" + name));
    try {
      Path draft =
          Files.createTempDirectory(
              Files.createDirectories(requireNonNull(folder.getParent())), "draft");
      try {
        for (String resource : resources) {
          copy(resource, draft, processor);
        }
        draft.toFile().setReadable(true, false);
        draft.toFile().setExecutable(true, false);
        Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Disk.deleteTree(draft);
      }
    } catch (IOException e) {
      if (!Files.isDirectory(folder)) { // Otherwise another process got there first.
        throw new UserError(
            "the native libraries could not be unpacked: "
                + UserError.describe(e)
                + " Run install.sh again.",
            e);
      }
    }
    return folder;
  }

  private static void copy(String resource, Path folder, String processor) throws IOException {
    try (InputStream library = Natives.class.getResourceAsStream(resource)) {
      if (library == null) {
        throw new UserError(
            "there is no native tokenizer or ONNX Runtime for "
                + system()
                + " on "
                + processor
                + ". Supported: Linux on x86-64 and ARM64, and macOS on Apple silicon with an ARM64 JDK. Intel Macs are not.");
      }
      Files.copy(library, folder.resolve(resource.substring(resource.lastIndexOf('/') + 1)));
    }
  }
}
