package dev.skillretriever.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillretriever.cli.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InPlaceTest {
  private Sandbox box;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    box = new Sandbox(folder.resolve("a name"));
  }

  private String getComponent(String arguments) {
    String call =
        "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"tools/call\",\"params\":{\"name\":\"get_component\",\"arguments\":"
            + arguments
            + "}}";
    return box.feed(call, "serve").json().at("/result/content/0/text").asText();
  }

  @Test
  void agentReadsASkillAndRunsItsScriptFromTheFolderGiven() throws Exception {
    box.skill(
        "s/skills/tally",
        "Count the stitches of a chart.",
        "Run `sh scripts/tally.sh assets/chart.txt`.");
    box.write(
        "s/skills/tally/scripts/tally.sh",
        ". ../../shared/words.sh; echo \"$(grep -c x \"$1\") $UNIT\"");
    box.write("s/skills/tally/assets/chart.txt", "x\no\nx\n");
    box.write("s/shared/words.sh", "UNIT=stitches");
    box.commit("s");
    box.ok("add", "file://" + box.root.resolve("s"));

    String text = getComponent("{\"component_id\": \"tally\"}");
    Path folder = Path.of(Sandbox.find("(?m)^Folder.*?: (.+)$", text));
    assertThat(folder).isAbsolute();
    assertThat(box.shell(Sandbox.find("`(.+)`", text), folder)).isEqualTo("2 stitches");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{baseDir}/run.sh",
        "\"${CLAUDE_SKILL_DIR}\"/run.sh",
        "${CLAUDE_PLUGIN_ROOT}/skills/go/run.sh",
        "~/.claude/skills/go/run.sh",
        "skills/go/RUN.sh"
      })
  void pathsAreFilledInToRunFromAnywhere(String path) throws Exception {
    box.write("s/.claude-plugin/plugin.json", "{\"name\": \"kit\"}");
    box.skill("s/skills/go", "Go.", "Run `cd ${CLAUDE_PLUGIN_DATA} && sh " + path + "`.");
    box.write("s/skills/go/run.sh", "basename \"$PWD\"");
    box.add("s");
    assertThat(
            box.shell(
                Sandbox.find("`(.+)`", getComponent("{\"component_id\": \"go\"}")), box.project))
        .isEqualTo("s-kit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../../shared/SELLERS.md",
        "../../Shared/sellers.MD",
        "shared/SELLERS.md",
        "sellers.md",
        "{baseDir}/../../shared/SELLERS.md"
      })
  void fileReachesWhatTheComponentRefersTo(String name) {
    assertThat(box.withTrial("i1").ok("show", "seed-order", "--file", name).out())
        .contains("The corner nursery");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../../../i2-frontmatter-hook-path/gentle/bin/look.sh", "/etc/passwd"})
  void fileReachesNothingElse(String name) {
    assertThat(box.withTrial("i1").run("show", "seed-order", "--file", name).err())
        .contains("has no file", "../../shared/total.sh");
  }

  @Test
  void binaryAssetIsPointedTo() {
    Path folder = Sandbox.TRIALS.resolve("u1-no-script-path/skills/stamp-card");
    assertThat(box.withTrial("u1").ok("show", "stamp-card").out()).contains("folder: " + folder);
    assertThat(getComponent("{\"component_id\": \"stamp-card\"}")).contains(folder + "\n");
    assertThat(box.run("show", "stamp-card", "--file", "assets/blank.bin").err())
        .contains(folder + "/assets/blank.bin");
  }
}
