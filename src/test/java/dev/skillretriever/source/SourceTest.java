package dev.skillretriever.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skillretriever.io.Environment;
import dev.skillretriever.io.UserError;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceTest {
  private static final Environment NOWHERE =
      new Environment(Map.of(), Path.of("/nonexistent"), Clock.systemUTC());

  @ParameterizedTest
  @CsvSource({
    "Acme/Skills, acme/skills, https://github.com/Acme/Skills.git, '', ''",
    "acme/skills/a/b@v2, acme/skills, https://github.com/acme/skills.git, v2, a/b",
    "acme/skills#dev, acme/skills, https://github.com/acme/skills.git, dev, ''",
    "https://example.com/acme/skills/tree/main/x/y, acme/skills, https://example.com/acme/skills, main, x/y",
    "git@example.com:acme/skills.git#release/1:sub, acme/skills, git@example.com:acme/skills.git, release/1, sub",
    "https://example.com/acme/skills.git@v1, acme/skills, https://example.com/acme/skills.git, v1, ''",
    "file:///srv/team.git, team, file:///srv/team.git, '', ''",
  })
  void locationIsUnderstood(String typed, String name, String url, String ref, String subfolder) {
    assertThat(Source.parse(typed, Source.Choices.NONE, NOWHERE))
        .isEqualTo(new Source(name, Source.Kind.GIT, url, ref, subfolder, Map.of()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "./missing",
        "ext::sh -c id",
        "acme/skills#--upload-pack=x",
        "acme/skills/../../x",
        ""
      })
  void doubtfulLocationIsRefused(String typed) {
    assertThatThrownBy(() -> Source.parse(typed, Source.Choices.NONE, NOWHERE))
        .isInstanceOf(UserError.class);
  }

  @Test
  void credentialsAreNotShown() {
    assertThat(
            Source.parse("https://me:token@example.com/a/b", Source.Choices.NONE, NOWHERE)
                .publicLocation())
        .isEqualTo("https://example.com/a/b");
  }
}
