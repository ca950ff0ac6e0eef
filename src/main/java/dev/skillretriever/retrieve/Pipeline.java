package dev.skillretriever.retrieve;

import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.index.Found;
import dev.skillretriever.index.Index;
import dev.skillretriever.index.Probe;
import dev.skillretriever.io.Parallel;
import dev.skillretriever.rank.Plan;
import dev.skillretriever.rank.Scored;
import dev.skillretriever.rank.Scorer;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** From a request to its results, top to bottom. It changes nothing. */
public final class Pipeline {
  private static final int WORD_DEPTH = 40;
  private static final int VECTOR_DEPTH = 20;

  private final Index index;
  private final Function<String, Embedding> embedder;

  public Pipeline(Index index, Function<String, Embedding> embedder) {
    this.index = index;
    this.embedder = embedder;
  }

  /** What the pipeline made of a request, before any of it is put into words. */
  public record Ranking(Scorer scorer, List<Scored> candidates, List<Scored> results) {}

  public Retrieval answer(Request request) {
    return new Presenter(index, request).present(rank(request));
  }

  public Ranking rank(Request request) {
    Plan plan = Plan.of(request.query());
    Supplier<List<Embedding>> vectors =
        Parallel.start(() -> plan.texts().stream().map(embedder).toList());
    Found found =
        index.search(
            new Probe(
                plan.terms(),
                vectors,
                Set.of(),
                request.filter().checkedAgainst(index.manifest()),
                Math.max(WORD_DEPTH, request.topK()),
                Math.max(VECTOR_DEPTH, request.topK())));
    Scorer scorer = new Scorer(plan, vectors.get(), found.words());
    List<Scored> candidates =
        found.entries().stream().map(scorer::score).sorted(Scored.BEST_FIRST).toList();
    return new Ranking(scorer, candidates, candidates.stream().limit(request.topK()).toList());
  }
}
