package dev.skillretriever.hook;

import static java.util.Comparator.comparingDouble;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.context.Tier;
import dev.skillretriever.context.TokenBudget;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Filter;
import dev.skillretriever.rank.Scored;
import dev.skillretriever.retrieve.Pipeline;
import dev.skillretriever.retrieve.Ranking;
import dev.skillretriever.retrieve.Request;
import dev.skillretriever.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What the hook makes of a request. Its bar is above a search's, since most prompts need nothing.
 *
 * <p>A long prompt asks for several things and tells of more, so no component is near to all of it.
 * Its most promising passages are then judged alone. Their answer counts only if the whole prompt
 * also has it among its best, which keeps out what is mentioned in passing.
 *
 * @param sure best first
 * @param startsWork whether it surely asks for work that takes special knowledge
 */
record Verdict(List<Entry> sure, boolean startsWork) {
  private static final int CONSIDERED = 3;
  private static final int PASSAGES = 4;
  private static final int MIN_PASSAGE_TERMS = 4;

  /** Several passages get a try, so the bar for each is higher still. */
  private static final double SURE_OF_PASSAGE = 0.85;

  // Log-odds by the model's gate.
  private static final double ONLY_TALK = -4;
  private static final double REAL_WORK = 5;

  private static final Pattern SENTENCE_END = Pattern.compile("(?<=[.!?])\\s+|\\n+");

  private record Passage(String text, double promise) {}

  static Verdict of(String request, Pipeline pipeline) {
    Ranking whole = rank(request, pipeline);
    double odds = whole.vector().requestOdds();
    boolean judged = whole.vector().caveat().isEmpty();
    List<Entry> sure =
        whole.results().stream()
            .filter(result -> whole.calibration().tier(result) == Tier.STRONG)
            .map(Scored::entry)
            .toList();
    return new Verdict(
        sure.isEmpty() && judged && odds > ONLY_TALK ? byPassage(whole, pipeline) : sure,
        judged && odds >= REAL_WORK);
  }

  private static List<Entry> byPassage(Ranking whole, Pipeline pipeline) {
    List<ComponentId> groups =
        whole.results().stream().map(each -> each.entry().links().group()).toList();
    return passages(whole).stream()
        .sorted(comparingDouble(Passage::promise).reversed())
        .limit(PASSAGES)
        .map(passage -> rank(passage.text, pipeline))
        .filter(part -> part.calibration().confidence() >= SURE_OF_PASSAGE)
        .sorted(comparingDouble(part -> -part.calibration().confidence()))
        .flatMap(part -> part.results().stream().limit(1))
        .map(Scored::entry)
        .filter(entry -> groups.contains(entry.links().group()))
        .toList();
  }

  /** Each sentence and each two in a row, with how densely they match one of the best results. */
  private static List<Passage> passages(Ranking whole) {
    List<String> sentences = List.of(SENTENCE_END.split(whole.plan().text(), -1));
    List<Map<String, Double>> matches =
        whole.results().stream().map(whole.scorer()::termScores).toList();
    List<Passage> passages = new ArrayList<>();
    for (int length = 1; length <= 2 && length < sentences.size(); length++) {
      for (int first = 0; first + length <= sentences.size(); first++) {
        String text = String.join(" ", sentences.subList(first, first + length));
        Set<String> terms = Set.copyOf(Words.terms(text));
        double matched =
            matches.stream()
                .mapToDouble(
                    scores ->
                        terms.stream().mapToDouble(term -> scores.getOrDefault(term, 0.0)).sum())
                .max()
                .orElse(0);
        if (terms.size() >= MIN_PASSAGE_TERMS) {
          passages.add(new Passage(text, matched / Math.sqrt(terms.size())));
        }
      }
    }
    return passages;
  }

  private static Ranking rank(String text, Pipeline pipeline) {
    return pipeline.rank(
        new Request(text, Filter.NONE, CONSIDERED, new TokenBudget(PromptHook.MAX_TOKENS)));
  }
}
