package dev.skillretriever.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.skillretriever.app.App;
import dev.skillretriever.app.Searches;
import dev.skillretriever.catalog.Summary;
import dev.skillretriever.cli.Library;
import dev.skillretriever.cli.Sandbox;
import dev.skillretriever.index.Filter;
import dev.skillretriever.io.Progress;
import dev.skillretriever.rank.Signal;
import dev.skillretriever.rank.Weights;
import dev.skillretriever.retrieve.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The floors are what was reached, less the little that a processor's arithmetic can move. */
@Tag("shared")
class LibraryRankingTest {
  private static final Sandbox BOX = Library.sandbox();

  private static double measure(Sandbox box, Path set, String metric) {
    double mean =
        box.ok("eval", set.toString(), "--json")
            .json()
            .at("/metrics/" + metric + "/mean")
            .asDouble(Double.NaN);
    System.out.printf("%s %s: %.3f%n", set.getFileName(), metric, mean);
    return mean;
  }

  private static double ndcg(Sandbox box, String set) {
    return measure(box, Library.querySet(set), "ndcg_at_10");
  }

  @ParameterizedTest
  @CsvSource({"tasks, 0.81", "keywords, 0.715", "requests, 0.795"})
  void rankingKeepsItsLevel(String set, double floor) {
    assertThat(ndcg(BOX, set)).isGreaterThanOrEqualTo(floor);
  }

  @Test
  void graphDoesNotLowerTheRanking() {
    try (App app = BOX.app()) {
      for (String name : List.of("tasks", "keywords", "requests")) {
        QuerySet set = QuerySet.read(Library.querySet(name), System.err::println);
        ToDoubleFunction<Weights> ndcg =
            weights ->
                app.searches()
                    .withPipeline(
                        pipeline ->
                            Evaluation.of(set, pipeline.with(weights), false, Progress.SILENT))
                    .metrics()
                    .get("ndcg_at_10")
                    .mean();
        assertThat(ndcg.applyAsDouble(Weights.DEFAULT))
            .isGreaterThan(ndcg.applyAsDouble(Weights.DEFAULT.with(Signal.GRAPH, 0)) - 0.002);
      }
    }
  }

  @Test
  void smallTalkGetsNoConfidentMatchAndRequestsDo() {
    assertThat(measure(BOX, Library.querySet("small-talk"), "confident")).isLessThanOrEqualTo(0.05);
    assertThat(measure(BOX, Library.MORE_SMALL_TALK, "confident")).isLessThanOrEqualTo(0.05);
    assertThat(measure(BOX, Library.querySet("requests"), "confident"))
        .isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void tiersHoldInACatalogueOfTwelve() {
    Sandbox small = Sandbox.temporary().withExamples();
    assertThat(measure(small, Library.querySet("small-talk"), "confident"))
        .isLessThanOrEqualTo(0.05);
    assertThat(measure(small, Library.MORE_SMALL_TALK, "silent")).isGreaterThanOrEqualTo(0.8);
  }

  @Test
  void selectionsHelpTheSameNeedInOtherWordsAndNothingElse() throws IOException {
    Sandbox box = Library.sandbox();
    double tasks = ndcg(box, "tasks");
    double requests = ndcg(box, "requests");
    try (App app = box.app()) {
      List<Summary> skills = app.catalogue().list(Filter.parse("skill", ""));
      for (QuerySet.Query query :
          QuerySet.read(Library.querySet("keywords"), System.err::println).queries()) {
        app.searches().search(Request.of(query.text()));
        List<String> ids =
            query.needs().stream()
                .flatMap(
                    names -> skills.stream().filter(skill -> names.contains(skill.slug())).limit(1))
                .map(skill -> skill.id().value())
                .toList();
        app.searches().select(ids, new Searches.Task("", query.text()), "");
      }
    }
    assertThat(ndcg(box, "tasks")).isGreaterThanOrEqualTo(tasks + 0.05);
    assertThat(ndcg(box, "requests")).isCloseTo(requests, within(0.01));
  }
}
