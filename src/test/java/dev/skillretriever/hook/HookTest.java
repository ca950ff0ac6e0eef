package dev.skillretriever.hook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillretriever.cli.Library;
import dev.skillretriever.cli.Sandbox;
import dev.skillretriever.context.Tokens;
import dev.skillretriever.io.Disk;
import dev.skillretriever.io.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HookTest {
  private static final String TASK = "rename a column in Postgres without downtime";

  @TempDir Path folder;

  private static String hook(Sandbox box, String session, String prompt) {
    Sandbox.Run run =
        box.feed(Json.compact(Map.of("session_id", session, "prompt", prompt)), "hook");
    assertThat(run.code()).isZero();
    assertThat(Tokens.count(run.out())).isLessThanOrEqualTo(PromptHook.MAX_TOKENS);
    return run.out();
  }

  @Test
  void speaksOnceInAConversationAndStoresNoPrompt() {
    Sandbox box = new Sandbox(folder).withExamples();
    assertThat(hook(box, "../one", TASK + " zqxj")).contains("examples/skill/safe-migrations");
    assertThat(hook(box, "../one", TASK)).doesNotContain("safe-migrations");
    assertThat(hook(box, "two", TASK)).contains("safe-migrations");
    assertThat(hook(box, "three", "thanks, go on")).isEmpty();
    assertThat(hook(box, "three", "/safe-migrations " + TASK)).isEmpty();
    assertThat(box.snapshot("data").values()).noneMatch(content -> content.contains("zqxj"));
  }

  @Test
  void exitsZeroAndSilentWhateverIsWrong() throws IOException {
    Sandbox box = new Sandbox(folder).withExamples();
    assertThat(
            List.of(
                box.feed("{", "hook"),
                box.feed("", "hook"),
                box.feed("[1]", "hook"),
                box.run("hook", "--nope")))
        .allMatch(run -> run.code() == 0 && run.out().isEmpty());
    Disk.deleteTree(box.home.resolve("index"));
    assertThat(hook(box, "s", TASK)).isEmpty();
    assertThat(box.home.resolve("index")).doesNotExist();
  }

  @Test
  @Tag("shared")
  void silentOnSmallTalkAndSpeaksOnRequests() throws IOException {
    Sandbox box = Library.sandbox();
    assertThat(spoken(box, "small-talk")).isLessThanOrEqualTo(0.05);
    assertThat(spoken(box, "requests")).isGreaterThanOrEqualTo(0.9);
  }

  private static double spoken(Sandbox box, String set) throws IOException {
    double share =
        Library.lines(set).stream()
            .mapToInt(
                line ->
                    hook(box, line.get("id").asText(), line.get("query").asText()).isEmpty()
                        ? 0
                        : 1)
            .average()
            .orElseThrow();
    System.out.printf("the hook speaks on %.3f of %s%n", share, set);
    return share;
  }

  @Test
  void leavesOutWhatTheAgentHasAlready() {
    Sandbox box = new Sandbox(folder).withExamples();
    box.ok("install", "safe-migrations", "--yes");
    assertThat(hook(box, "s", TASK)).doesNotContain("safe-migrations");
  }
}
