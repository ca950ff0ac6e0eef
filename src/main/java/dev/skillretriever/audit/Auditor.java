package dev.skillretriever.audit;

import static java.util.Comparator.comparing;

import dev.skillretriever.catalog.BundledFile;
import dev.skillretriever.catalog.Component;
import dev.skillretriever.io.TextFile;
import dev.skillretriever.parse.TomlComponent;
import dev.skillretriever.text.Outline;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Audits components of one state of one source, each with all its files. */
public final class Auditor {
  private static final int MAX_FINDINGS = 20;
  private static final Pattern DOCUMENT =
      Pattern.compile("(?i).*\\.(?:mdx?|txt|rst|html?|csv|json|ya?ml|xml|xsd|svg)");

  /** The findings of the files that components share. */
  private final Map<String, List<Finding>> shared = new ConcurrentHashMap<>();

  /**
   * The findings, worst first.
   *
   * @param files gives the bytes of a file by its path in the source
   */
  public List<Finding> audit(Component component, Function<String, byte[]> files) {
    String path = component.summary().path();
    boolean runs = component.type().isConfiguration();
    List<Finding> findings = new ArrayList<>();
    if (runs) {
      // The configuration is what would run, but a line number must be one of the file as written.
      String written = textOf(files.apply(path));
      // An escaped line break or tab parts words as a space does.
      new FileScan(path, component.text().replaceAll("\\\\[nrt]", "  "), FileScan.Use.UNASKED, 0)
          .scan()
          .forEach(finding -> findings.add(placed(finding, component.text(), written)));
      findings.addAll(
          new FileScan(path, written, FileScan.Use.REFERENCE, 0)
              .scan().stream().filter(finding -> finding.rule().equals("hidden-unicode")).toList());
    } else {
      boolean hasHooks =
          component.fields().stream()
              .anyMatch(field -> field.key().matches("(hooks|mcp[-_]?servers)\\b.*"));
      String written = textOf(files.apply(path));
      // TOML's escapes could hide a word, so it is read as the host would have it.
      boolean isToml = TomlComponent.isAt(path);
      new FileScan(
              path,
              isToml ? component.text() : written,
              FileScan.Use.INSTRUCTIONS,
              hasHooks ? component.bodyStart() : 0)
          .scan()
          .forEach(
              finding ->
                  findings.add(isToml ? placed(finding, component.text(), written) : finding));
    }
    Set<BundledFile> own = Set.copyOf(component.files());
    for (BundledFile file : component.allFiles()) {
      boolean document = DOCUMENT.matcher(file.name()).matches() && !file.executable();
      FileScan.Use use =
          document ? FileScan.Use.REFERENCE : runs ? FileScan.Use.UNASKED : FileScan.Use.SCRIPT;
      Supplier<List<Finding>> scan =
          () -> new FileScan(file.path(), textOf(files.apply(file.path())), use, 0).scan();
      findings.addAll(
          own.contains(file)
              ? scan.get()
              : shared.computeIfAbsent(use + " " + file.path(), absent -> scan.get()));
    }
    Set<String> places = new HashSet<>();
    return findings.stream()
        .sorted(
            comparing(Finding::risk)
                .reversed()
                .thenComparing(Finding::file)
                .thenComparingInt(Finding::line))
        .filter(finding -> places.add(finding.rule() + " " + finding.file() + " " + finding.line()))
        .limit(MAX_FINDINGS)
        .toList();
  }

  private static Finding placed(Finding finding, String configuration, String written) {
    String line = configuration.lines().skip(finding.line() - 1L).findFirst().orElse("").strip();
    String value = line.replaceFirst("^\"[^\"]*\": ", "").replaceFirst(",$", "");
    int number = 1 + Outline.lineBreaks(written, 0, Math.max(0, written.indexOf(value)));
    return new Finding(finding.rule(), finding.file(), number, finding.excerpt(), finding.risk());
  }

  /**
   * A shell runs a script with binary data in it, so a file that starts like one is read anyway.
   */
  private static String textOf(byte[] bytes) {
    try {
      return TextFile.decode(bytes).text();
    } catch (TextFile.NotText binary) {
      return bytes[0] == '#' ? new String(bytes, StandardCharsets.ISO_8859_1) : "";
    }
  }
}
