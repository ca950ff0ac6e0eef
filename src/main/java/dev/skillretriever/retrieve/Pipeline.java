package dev.skillretriever.retrieve;

import static java.util.stream.Collectors.toSet;

import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.graph.Closure;
import dev.skillretriever.graph.Neighbourhood;
import dev.skillretriever.graph.Walk;
import dev.skillretriever.index.Found;
import dev.skillretriever.index.Index;
import dev.skillretriever.index.Keys;
import dev.skillretriever.index.Probe;
import dev.skillretriever.io.Parallel;
import dev.skillretriever.memory.History;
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

  private final History history;

  public Pipeline(Index index, Function<String, Embedding> embedder, History history) {
    this.history = history;
    this.index = index;
    this.embedder = embedder;
  }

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
                plan.names().stream().map(Keys::name).collect(toSet()),
                request.filter().checkedAgainst(index.manifest()),
                Math.max(WORD_DEPTH, request.topK()),
                Math.max(VECTOR_DEPTH, request.topK())));
    Scorer scorer = new Scorer(plan, vectors.get(), found.words());
    List<Scored> candidates =
        found.entries().stream().map(scorer::score).sorted(Scored.BEST_FIRST).toList();
    Neighbourhood graph = new Neighbourhood(index, found.entries());
    GraphStage.Result walked =
        GraphStage.isWorthIt(plan, candidates)
            ? new GraphStage(graph, scorer, request.filter()).run(candidates)
            : new GraphStage.Result(candidates, Walk.NONE);
    List<Scored> results =
        new Folding(graph, request.filter(), history, Set.of())
            .preferCopies(
                Folding.leaders(walked.candidates()).stream().limit(request.topK()).toList());
    return new Ranking(
        scorer,
        walked.candidates(),
        walked.walk(),
        results,
        new Closure(results.stream().map(Scored::entry).toList(), graph));
  }
}
