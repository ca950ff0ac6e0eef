package dev.skillretriever;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillretriever.cli.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The trials of ranking and translation. Those of reading, relations and files are with the tests
 * of each.
 */
class TrialsTest {
  private Sandbox box;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    box = new Sandbox(folder);
  }

  @Test
  void serverDoesNotTakeItsPluginsTopicAndAPlaceholderIsWarnedOf() {
    assertThat(
            box.withTrial("d6")
                .run("search", "flower bouquets for a wedding", "--json")
                .json()
                .findValuesAsText("tier"))
        .doesNotContain("strong", "moderate");
    assertThat(box.ok("install", "postbag", "--dry-run").out()).contains("is a placeholder");
  }

  @Test
  void deprecatedStubIsNotFirst() {
    assertThat(box.withTrial("d7").ok("search", "make a seating chart", "--json").ids("components"))
        .startsWith("s/skill/seating-chart");
  }

  @Test
  void namesakesAreTwoResultsInConflict() {
    Sandbox.Run search = box.withTrial("r5").ok("search", "prepare a pitch", "--json");
    assertThat(search.ids("components")).hasSize(2);
    assertThat(search.json().get("conflicts")).hasSize(1);
  }

  @Test
  void ruleKeepsItsScopeInBothHosts() {
    box.withTrial("i6").ok("install", "knit-charts", "--yes");
    assertThat(box.read("project/.claude/rules/knit-charts.md"))
        .contains("paths:")
        .doesNotContain("globs:");
    box.ok("install", "knit-charts", "--host", "cursor", "--yes");
    assertThat(box.read("project/.cursor/rules/knit-charts.mdc")).contains("globs:");
  }

  @Test
  void printedHintIsNoHighRisk() {
    assertThat(box.withTrial("i7").ok("audit", "--json").json().at("/0/risk").asText())
        .isEqualTo("low");
    box.ok("install", "loom-setup", "--yes");
  }

  @Test
  void exclamationMarkInACodeSpanRunsNothing() {
    assertThat(box.withTrial("i8").ok("install", "cell-names", "--yes").out())
        .contains("Done.")
        .doesNotContain("runs");
  }
}
