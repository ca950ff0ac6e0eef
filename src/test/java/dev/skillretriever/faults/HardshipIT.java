package dev.skillretriever.faults;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillretriever.bench.Child;
import dev.skillretriever.cli.Sandbox;
import java.io.File;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes on a bad disk, with a small heap, and under strace. */
@Tag("faults")
class HardshipIT {
  private static final String TASK = "extract tables from a PDF";

  /** No file can grow past one block, so writes fail midway as they do on a full disk. */
  private static final List<String> FULL_DISK =
      List.of("sh", "-c", "ulimit -f 1; exec \"$@\"", "sh");

  private Sandbox box;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    box = new Sandbox(folder).withExamples();
    box.ok("select", "pdf-tables", "flaky-tests", "--query", TASK);
  }

  private Sandbox.Run spawn(List<String> wrapper, int code, String... arguments) throws Exception {
    Sandbox.Run run = box.spawn(wrapper, "", arguments);
    assertThat(run.code()).as(run.err()).isEqualTo(code);
    assertThat(run.err()).doesNotContain("\tat ", "Exception", "internal error");
    return run;
  }

  @Test
  void fullDiskFailsClearlyAndLosesNothing() throws Exception {
    box.skill("s/one", "One thing.", "Body.");
    box.add("s");
    box.skill("s/two", "Another thing.", "Body.");
    String memory = box.ok("memory", "export").out();
    assertThat(spawn(FULL_DISK, 2, "sync").err()).contains("disk is full");
    assertThat(spawn(FULL_DISK, 2, "select", "pdf-tables").err()).contains("disk is full");
    assertThat(spawn(FULL_DISK, 2, "install", "safe-migrations", "--yes").err())
        .contains("disk is full");
    assertThat(spawn(FULL_DISK, 0, "search", TASK).out()).contains("pdf-tables");
    assertThat(box.ok("memory", "export").out()).isEqualTo(memory);
    assertThat(box.project).isEmptyDirectory();
    assertThat(box.ok("sync").out()).contains("14 components");
  }

  @Test
  void fullDiskPutsOffTheMigrationAndStillSearches() throws Exception {
    String memory = box.ok("memory", "export").out();
    Files.delete(box.home.resolve("memory.db"));
    box.write("data/memory.json", memory);
    assertThat(spawn(FULL_DISK, 0, "search", TASK).out()).contains("pdf-tables");
    assertThat(spawn(FULL_DISK, 2, "select", "pdf-tables").err()).contains("disk is full");
    assertThat(box.read("data/memory.json")).isEqualTo(memory);
    assertThat(box.ok("memory", "export").out()).isEqualTo(memory);
  }

  @Test
  void readOnlyHomeStillAnswers() throws Exception {
    // Root ignores modes until it gives up the right to.
    List<String> user =
        System.getProperty("user.name").equals("root")
            ? List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")
            : List.of();
    new ProcessBuilder("chmod", "-R", "a-w", box.home.toString()).start().waitFor();
    Sandbox.Run search = spawn(user, 0, "search", TASK);
    assertThat(search.out()).contains("pdf-tables");
    assertThat(search.err()).contains("not being saved");
    assertThat(spawn(user, 2, "select", "pdf-tables").err()).contains("no permission");
    assertThat(spawn(user, 1, "doctor").out()).contains("read-only");
  }

  @Test
  void anyCutOffIndexFileIsSurvived() throws Exception {
    for (String ending : List.of("segments", ".dvd", ".doc", ".tim", ".fdt", ".si", ".hnsw")) {
      File file =
          box.home.resolve("index").toFile().listFiles((in, name) -> name.contains(ending))[0];
      try (RandomAccessFile open = new RandomAccessFile(file, "rw")) {
        open.setLength(open.length() / 2);
      }
      assertThat(spawn(List.of(), 0, "search", TASK).out()).as(ending).contains("pdf-tables");
    }
  }

  @Test
  void cutOffMemoryIsSetAside() throws Exception {
    String half = box.ok("memory", "export").out().substring(0, 200);
    box.write("data/memory.json", half);
    assertThat(spawn(List.of(), 0, "search", TASK).err()).contains("is damaged", "kept as");
    assertThat(box.snapshot("data").values()).anyMatch(content -> content.endsWith(half));
  }

  @Test
  void inputPastTheLimitsIsRefusedUnderASmallHeap() throws Exception {
    box.variables.put("SKILL_RETRIEVER_JAVA_OPTS", "-Xmx96m");
    box.skill("s/good", "A good one.", "Body.");
    try (RandomAccessFile huge =
        new RandomAccessFile(box.skill("s/huge", "Huge.", "").toFile(), "rw")) {
      huge.setLength(1L << 31);
    }
    String laughs =
        IntStream.range(1, 30)
            .mapToObj(i -> "  k%d: &k%d [*k%d, *k%d, *k%d]".formatted(i, i, i - 1, i - 1, i - 1))
            .collect(joining("\n"));
    box.skill("s/laughs", "Aliases.\nmetadata:\n  k0: &k0 [a]\n" + laughs, "Body.");
    box.skill("s/brackets", "Nested.\ntags: " + "[".repeat(30_000), "Body.");
    box.skill("s/line", "One long line.", "curl a(".repeat(280_000));
    box.skill("s/" + "d/".repeat(60) + "deep", "Deep.", "Body.");
    box.write("s/hooks/deep.json", "{\"a\":".repeat(100_000));
    Files.createSymbolicLink(box.root.resolve("s/loop"), Path.of("loop"));
    Files.createSymbolicLink(box.root.resolve("s/good/up"), Path.of(".."));
    assertThat(spawn(List.of(), 0, "add", box.root.resolve("s").toString()).err())
        .contains(
            "huge/SKILL.md", "the limit is", "nested deeper", "in a circle", "hooks/deep.json");
    assertThat(box.ok("list", "--source", "s", "--json").ids(""))
        .contains("s/skill/good", "s/skill/line");
    assertThat(box.spawn(List.of(), "word ".repeat(4_000_000), "search", "-").err())
        .contains("the limit is 100000");
    String session =
        "x".repeat(200 << 20)
            + "\n"
            + "[".repeat(1 << 20)
            + "\n"
            + Child.call("retrieve_components", Map.of("query", (TASK + " ").repeat(3_800)));
    assertThat(box.spawn(List.of(), session, "serve").out().lines())
        .satisfiesExactly(
            reply -> assertThat(reply).contains("limit"),
            reply -> assertThat(reply).contains("-32700"),
            reply -> assertThat(reply).contains("pdf-tables"));
  }

  @Test
  void hookExitsZeroEvenIfJavaDoesNotStart() throws Exception {
    box.variables.put("SKILL_RETRIEVER_JAVA_OPTS", "-XX:NoSuchFlag");
    assertThat(box.spawn(List.of(), "{}", "hook"))
        .extracting(Sandbox.Run::code, Sandbox.Run::out)
        .containsExactly(0, "");
  }

  @Test
  void indexingServingAndSearchingOpenNoConnection() throws Exception {
    box.skill("s/one", "One thing.", "Body.");
    List<String> strace =
        List.of(
            "strace",
            "-f",
            "-qq",
            "-A",
            "-o",
            box.root.resolve("trace").toString(),
            "-e",
            "trace=connect,bind,listen,sendto,sendmsg,sendmmsg,openat");
    spawn(strace, 0, "add", box.root.resolve("s").toString());
    spawn(strace, 0, "search", TASK);
    assertThat(
            box.spawn(strace, Files.readString(Path.of("examples/session.jsonl")), "serve").out())
        .contains("safe-migrations");
    assertThat(box.spawn(strace, "{\"prompt\": \"" + TASK + "\"}", "hook").out())
        .contains("pdf-tables");
    assertThat(box.read("trace")).as("the trace sees the program's own calls").contains("minilm");
    assertThat(box.read("trace").lines().filter(line -> line.contains("AF_INET"))).isEmpty();
  }
}
