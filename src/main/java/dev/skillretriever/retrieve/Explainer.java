package dev.skillretriever.retrieve;

import static java.util.Comparator.comparingDouble;

import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Index;
import dev.skillretriever.index.TermTable;
import dev.skillretriever.index.Zone;
import dev.skillretriever.rank.Scored;
import dev.skillretriever.rank.Scorer;
import dev.skillretriever.rank.Signal;
import dev.skillretriever.text.Words;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Explains by running the pipeline itself, so an explanation cannot drift from the ranking. */
record Explainer(Index index, Pipeline pipeline, Request request) {
  Explanation explain(Entry entry) {
    Pipeline.Ranking ranking = pipeline.rank(request);
    Retrieval retrieval = new Presenter(index, request).present(ranking);
    Scored scored =
        Stream.concat(ranking.results().stream(), ranking.candidates().stream())
            .filter(candidate -> candidate.id().equals(entry.id()))
            .findFirst()
            .orElseGet(() -> ranking.scorer().score(entry));
    int place = retrieval.ids().indexOf(entry.id());
    boolean result = place >= 0 && place < retrieval.components().size();
    List<Explanation.Part> parts =
        Arrays.stream(Signal.values())
            .map(
                signal ->
                    new Explanation.Part(
                        signal,
                        Explanation.rounded(scored.value(signal)),
                        signal.weight(),
                        Explanation.rounded(scored.share(signal)),
                        signal.meaning()))
            .toList();
    String verdict = result ? "Returned at rank " + (place + 1) + "." : "Not returned.";
    return new Explanation(
        entry.id(),
        request.query(),
        place >= 0,
        result ? place + 1 : null,
        verdict,
        Explanation.rounded(scored.score()),
        scored.tier(),
        parts,
        matches(ranking.scorer(), entry));
  }

  private List<Explanation.Match> matches(Scorer scorer, Entry entry) {
    Map<String, String> spelling = new HashMap<>();
    Words.scan(
        request.query(),
        0,
        request.query().length(),
        (term, start, end) -> spelling.putIfAbsent(term, request.query().substring(start, end)));
    double total =
        scorer.termWeights().keySet().stream()
            .mapToDouble(term -> scorer.wordScore(entry, term))
            .sum();
    Map<String, Explanation.Match> matches = new LinkedHashMap<>();
    for (String term : scorer.termWeights().keySet()) {
      int row = entry.terms().find(TermTable.hash(term));
      if (row >= 0) {
        List<String> zones =
            Arrays.stream(Zone.values())
                .filter(zone -> entry.terms().count(row, zone) > 0)
                .map(zone -> zone.name().toLowerCase(Locale.ROOT))
                .toList();
        String word = spelling.getOrDefault(term, term);
        // An identifier gives several terms, and is listed once.
        matches.merge(
            word,
            new Explanation.Match(
                word,
                zones,
                Explanation.rounded(scorer.wordScore(entry, term) / Math.max(total, 1e-9))),
            (a, b) ->
                new Explanation.Match(
                    word, a.foundIn(), Explanation.rounded(a.share() + b.share())));
      }
    }
    return matches.values().stream()
        .sorted(comparingDouble(Explanation.Match::share).reversed())
        .toList();
  }
}
