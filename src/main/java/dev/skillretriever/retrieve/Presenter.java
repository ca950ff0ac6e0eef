package dev.skillretriever.retrieve;

import static java.util.Objects.requireNonNull;

import dev.skillretriever.catalog.Component;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.context.Answer;
import dev.skillretriever.context.Fitter;
import dev.skillretriever.context.Offer;
import dev.skillretriever.context.Quote;
import dev.skillretriever.context.Tier;
import dev.skillretriever.index.Index;
import dev.skillretriever.io.Lazy;
import dev.skillretriever.rank.Scored;
import java.util.List;
import java.util.Map;

/** Puts a ranking into words and into the shape of its JSON. */
record Presenter(Index index, Request request) {
  Retrieval present(Pipeline.Ranking ranking) {
    if (ranking.results().isEmpty()) {
      return empty(request, "No component matches this task. Go on without one.\n");
    }
    List<ComponentId> strong =
        ranking.results().stream()
            .filter(result -> result.tier() == Tier.STRONG)
            .map(Scored::id)
            .toList();
    Lazy<Map<ComponentId, Component>> bodies = new Lazy<>(() -> index.components(strong));
    List<Offer> offers =
        ranking.results().stream()
            .map(
                result ->
                    new Offer(
                        result.entry().summary(),
                        result.tier(),
                        new Lazy<>(
                            () ->
                                Quote.of(
                                    requireNonNull(bodies.get().get(result.id())),
                                    ranking.scorer().termWeights()))))
            .toList();
    Answer answer =
        Fitter.fit("Best first (retrieval_id " + request.id() + "):\n", offers, request.budget());
    List<Retrieval.Hit> hits =
        ranking.results().stream()
            .filter(result -> answer.shown().containsKey(result.id()))
            .map(
                result ->
                    new Retrieval.Hit(
                        result.entry().summary(),
                        Explanation.rounded(result.score()),
                        result.tier(),
                        answer.shown().getOrDefault(result.id(), 0),
                        result.entry().bodyTokens(),
                        List.of()))
            .toList();
    return new Retrieval(
        request.id(),
        hits,
        List.of(),
        List.of(),
        answer.text(),
        answer.tokens(),
        answer.truncated(),
        answer.leftOut(),
        0,
        false);
  }

  static Retrieval empty(Request request, String message) {
    Answer answer = Answer.of(message, request.budget());
    return new Retrieval(
        request.id(),
        List.of(),
        List.of(),
        List.of(),
        answer.text(),
        answer.tokens(),
        false,
        0,
        0,
        false);
  }
}
