package dev.skillretriever.app;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillretriever.cli.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
  @Test
  void legacyCodePageIsReadWithAWarning(@TempDir Path folder) throws IOException {
    Sandbox box = new Sandbox(folder);
    Files.writeString(
        box.write("data/settings.json", ""), "// réglages\n{\"stack\": true}", ISO_8859_1);
    List<String> warnings = new ArrayList<>();
    assertThat(Settings.of(box.environment(), warnings::add).stack()).isTrue();
    assertThat(warnings).singleElement().asString().contains("settings.json is not UTF-8");
  }
}
