package dev.skillretriever.setup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillretriever.cli.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetupTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "claude-code, user, user/.claude.json", "claude-code, project, project/.mcp.json",
    "codex, user, user/.codex/config.toml", "codex, project, project/.codex/config.toml",
    "gemini, user, user/.gemini/settings.json", "gemini, project, project/.gemini/settings.json",
    "cursor, user, user/.cursor/mcp.json", "cursor, project, project/.cursor/mcp.json",
    "copilot, user, user/.copilot/mcp-config.json", "copilot, project, project/.github/mcp.json",
    "opencode, user, user/.config/opencode/opencode.json",
        "opencode, project, project/opencode.json"
  })
  void setupIsRepeatableAndRemovable(String host, String scope, String file) {
    Sandbox box = new Sandbox(folder);
    List<String> own =
        file.endsWith("toml")
            ? List.of("# mine\nmodel = \"x\"", "[mcp_servers.a]\r\ncommand = \"a\"\r\n")
            : List.of("{\n  // mine\n  \"mcpServers\": {\"a\": {}}\n}", "{}");
    for (String existing : Stream.concat(Stream.of(""), own.stream()).toList()) {
      if (!existing.isEmpty()) {
        box.write(file, existing);
      }
      Map<String, String> before = box.snapshot(scope);
      box.ok("setup", host, "--scope", scope, "--dry-run");
      assertThat(box.snapshot(scope)).isEqualTo(before);
      box.ok("setup", host, "--scope", scope);
      assertThat(box.read(file)).contains("/bin/skill-retriever\"", "serve", box.home.toString());
      assertThat(box.ok("setup", host, "--scope", scope).out()).contains("already");
      box.ok("setup", host, "--scope", scope, "--remove");
      assertThat(box.snapshot(scope)).isEqualTo(before);
    }
  }

  @Test
  void hookIsAddedOnceBesideTheUsersOwnInAMovedFolder() {
    Sandbox box = new Sandbox(folder);
    box.variables.put("CLAUDE_CONFIG_DIR", box.root.resolve("moved").toString());
    box.write(
        "moved/settings.json",
        "{\"hooks\": {\"UserPromptSubmit\": [{\"hooks\": [{\"command\": \"mine\"}]}]}}");
    Map<String, String> before = box.snapshot("moved");
    box.ok("setup", "claude-code", "--hook");
    box.ok("setup", "claude-code", "--hook");
    assertThat(box.read("moved/settings.json"))
        .containsOnlyOnce("skill-retriever hook")
        .contains("mine");
    assertThat(box.read("moved/.claude.json")).contains("serve");
    box.ok("setup", "claude-code", "--remove");
    assertThat(box.snapshot("moved")).isEqualTo(before);
  }

  @Test
  void tableInTheMiddleOfTomlIsRemovedAlone() {
    Sandbox box = new Sandbox(folder);
    box.write(
        "user/.codex/config.toml",
        "a = 1\n\n[mcp_servers.skill-retriever]\ncommand = \"skill-retriever\"\n\n[mcp_servers.skill-retriever.env]\nX = \"1\"\n\n# next\n[other]\nb = 2\n");
    box.ok("setup", "codex", "--remove");
    assertThat(box.read("user/.codex/config.toml")).isEqualTo("a = 1\n\n# next\n[other]\nb = 2\n");
    box.write("user/.codex/config.toml", "a = ");
    assertThat(box.run("setup", "codex").err()).contains("not valid TOML");
  }

  @Test
  void usersAdditionsSurviveAMoveAndAreNotPrinted() {
    Sandbox box = new Sandbox(folder);
    box.write(
        "user/.claude.json",
        "{\"mcpServers\": {\"skill-retriever\": {\"command\": \"/old/skill-retriever\", \"env\": {\"KEY\": \"hunter2\"}}}}");
    box.write(
        "user/.claude/settings.json",
        "{\"hooks\": {\"UserPromptSubmit\": [{\"hooks\": [{\"command\": \"mine\"}, {\"command\": \"'/old one/skill-retriever' hook\", \"timeout\": 77}]}]}}");
    box.ok("setup", "claude-code");
    assertThat(box.run("doctor").out()).contains("/old one/skill-retriever, which is not there");
    assertThat(box.ok("setup", "claude-code", "--hook").out()).doesNotContain("hunter2");
    assertThat(box.read("user/.claude.json")).contains("hunter2");
    assertThat(box.read("user/.claude/settings.json"))
        .contains("mine", "77")
        .containsOnlyOnce("skill-retriever hook")
        .doesNotContain("/old");
    box.ok("setup", "claude-code", "--remove");
    assertThat(box.read("user/.claude/settings.json"))
        .contains("mine")
        .doesNotContain("skill-retriever");
  }
}
