package dev.skillretriever.retrieve;

import static java.util.stream.Collectors.toSet;

import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.embed.Embedder;
import dev.skillretriever.graph.Closure;
import dev.skillretriever.graph.Neighbourhood;
import dev.skillretriever.graph.Walk;
import dev.skillretriever.index.Filter;
import dev.skillretriever.index.Found;
import dev.skillretriever.index.Index;
import dev.skillretriever.index.Keys;
import dev.skillretriever.index.Probe;
import dev.skillretriever.io.Parallel;
import dev.skillretriever.rank.Calibration;
import dev.skillretriever.rank.Coverage;
import dev.skillretriever.rank.Plan;
import dev.skillretriever.rank.Scored;
import dev.skillretriever.rank.Scorer;
import dev.skillretriever.rank.Typos;
import dev.skillretriever.rank.Weights;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** From a request to its results, top to bottom. It changes nothing. */
public record Pipeline(Index index, Embedder embedder, Circumstances circumstances) {
  private static final int WORD_DEPTH = 40;
  private static final int VECTOR_DEPTH = 20;

  private record Search(Plan plan, ToDoubleFunction<Embedding> likeness, Found found) {}

  public Retrieval answer(Request request) {
    return new Presenter(index, request).present(rank(request));
  }

  public Ranking rank(Request request) {
    Filter filter = request.filter().checkedAgainst(index.manifest());
    Search asTyped = search(request.query(), request);
    Search search =
        Typos.mend(asTyped.plan, asTyped.found.words(), index)
            .map(mended -> search(mended, request))
            .orElse(asTyped);

    Scorer scorer = new Scorer(search.plan, search.likeness, search.found, circumstances.weights());
    List<Scored> scored =
        search.found.entries().stream().map(scorer::score).sorted(Scored.BEST_FIRST).toList();

    Neighbourhood graph = new Neighbourhood(index, search.found.entries());
    GraphStage.Result walked =
        GraphStage.isWorthIt(search.plan, scored, index.manifest().size())
            ? new GraphStage(graph, scorer, filter).run(scored)
            : new GraphStage.Result(scored, Walk.NONE);
    List<Scored> candidates =
        new MemoryStage(graph, scorer, filter, circumstances)
            .run(walked.candidates(), search.likeness, scorer.termWeights());

    List<Scored> picked = Coverage.pick(Folding.leaders(candidates), request.topK(), scorer);
    Calibration calibration =
        picked.isEmpty()
            ? Calibration.NONE
            : Calibration.of(picked.get(0), index.manifest().size());
    // Whoever sets a filter is browsing that part of the catalogue, and gets a full page of it.
    List<Scored> worthShowing =
        picked.stream()
            .filter(
                each -> calibration.aboveNoise() && (!filter.isNone() || calibration.keepsUp(each)))
            .toList();

    List<Scored> results =
        new Folding(
                graph,
                filter,
                circumstances.experience().history(),
                circumstances.workplace().installed())
            .preferCopies(worthShowing);
    Closure closure = new Closure(results.stream().map(Scored::entry).toList(), graph);
    return new Ranking(
        search.plan, scorer, calibration, candidates, walked.walk(), results, closure);
  }

  public Pipeline with(Weights weights) {
    return new Pipeline(
        index,
        embedder,
        new Circumstances(
            circumstances.experience(), circumstances.now(), circumstances.workplace(), weights));
  }

  private Search search(String query, Request request) {
    Plan plan = Plan.of(query);
    Supplier<Embedding> vector = Parallel.start(() -> embedder.query(plan.text()));
    Found found =
        index.search(
            new Probe(
                plan.terms(),
                plan.separateNeeds(),
                vector,
                plan.names().stream().map(Keys::name).collect(toSet()),
                request.filter(),
                Math.max(WORD_DEPTH, request.topK()),
                Math.max(VECTOR_DEPTH, request.topK())));
    Embedding task = vector.get();
    return new Search(plan, other -> embedder.likeness().of(task, other), found);
  }
}
