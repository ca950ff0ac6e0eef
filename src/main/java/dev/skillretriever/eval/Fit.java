package dev.skillretriever.eval;

import static java.util.Comparator.comparingDouble;
import static java.util.stream.Collectors.groupingBy;

import dev.skillretriever.io.Parallel;
import dev.skillretriever.rank.Scored;
import dev.skillretriever.rank.Signal;
import dev.skillretriever.retrieve.Pipeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The weights that best explain labelled queries: a softmax over each query's candidates, fitted by
 * gradient descent, in which every set of queries counts the same.
 *
 * @param crossValidated each set's nDCG@10 under weights fitted without the query, in five folds
 */
public record Fit(Map<String, Double> weights, Map<String, Double> crossValidated) {
  private static final List<Signal> FITTED =
      Arrays.stream(Signal.values()).filter(Signal::isFitted).toList();
  private static final int FOLDS = 5;
  private static final int STEPS = 400;
  private static final double RATE = 3;
  private static final double L2 = 0.001;

  /** A query with the best of each group of its candidates. */
  private record Example(
      String set,
      int fold,
      double weight,
      QuerySet.Query query,
      List<Scored> candidates,
      List<Scored> right) {}

  public static Fit of(List<QuerySet> sets, Pipeline pipeline) {
    List<Example> examples = new ArrayList<>();
    for (QuerySet set : sets) {
      examples.addAll(
          Parallel.map(
              set.queries().stream().filter(query -> !query.needs().isEmpty()).toList(),
              query -> {
                List<Scored> candidates = pipeline.rank(Evaluation.request(query)).leaders();
                List<Scored> right =
                    candidates.stream()
                        .filter(each -> query.needMetBy(each.entry().summary(), need -> true) >= 0)
                        .toList();
                // By id, so that one task in two wordings is never on both sides of a fold.
                int fold = Math.floorMod(query.id().hashCode(), FOLDS);
                return new Example(
                    set.name(),
                    fold,
                    1.0 / set.queries().size() / sets.size(),
                    query,
                    candidates,
                    right);
              }));
    }
    List<double[]> byFold =
        Parallel.map(
            IntStream.rangeClosed(0, FOLDS).boxed().toList(),
            fold -> train(examples.stream().filter(each -> each.fold != fold).toList()));
    Map<String, Double> weights = new LinkedHashMap<>();
    FITTED.forEach(
        signal ->
            weights.put(
                signal.toString(), Estimate.rounded(byFold.get(FOLDS)[FITTED.indexOf(signal)])));
    Map<String, Double> scores =
        examples.stream()
            .collect(
                groupingBy(
                    Example::set,
                    LinkedHashMap::new,
                    Collectors.averagingDouble(each -> ndcg(each, byFold.get(each.fold)))));
    scores.replaceAll((set, score) -> Estimate.rounded(score));
    return new Fit(weights, scores);
  }

  private static double[] train(List<Example> examples) {
    double[] weights = new double[FITTED.size()];
    for (int step = 0; step < STEPS; step++) {
      double[] gradient = Arrays.stream(weights).map(weight -> 2 * L2 * weight).toArray();
      for (Example example : examples) {
        double[] odds =
            example.candidates.stream()
                .mapToDouble(each -> Math.exp(relevance(each, weights)))
                .toArray();
        double total = Arrays.stream(odds).sum();
        for (int i = 0; i < odds.length && !example.right.isEmpty(); i++) {
          Scored candidate = example.candidates.get(i);
          double error =
              odds[i] / total
                  - (example.right.contains(candidate) ? 1.0 / example.right.size() : 0);
          for (int signal = 0; signal < gradient.length; signal++) {
            gradient[signal] += example.weight * error * candidate.value(FITTED.get(signal));
          }
        }
      }
      Arrays.setAll(weights, signal -> weights[signal] - RATE * gradient[signal]);
    }
    return weights;
  }

  private static double relevance(Scored candidate, double[] weights) {
    double relevance = candidate.relevance();
    for (int i = 0; i < weights.length; i++) {
      relevance += weights[i] * candidate.value(FITTED.get(i)) - candidate.share(FITTED.get(i));
    }
    return relevance;
  }

  private static double ndcg(Example example, double[] weights) {
    List<Scored> ranked =
        example.candidates.stream()
            .sorted(comparingDouble(each -> -relevance(each, weights)))
            .limit(Evaluation.DEPTH)
            .toList();
    return Judged.ndcg(
        IntStream.range(0, ranked.size())
            .filter(rank -> example.right.contains(ranked.get(rank)))
            .boxed()
            .toList(),
        example.query.needs().size());
  }

  public String text() {
    StringBuilder text = new StringBuilder("Fitted weights:\n");
    weights.forEach(
        (signal, weight) ->
            text.append(String.format(Locale.ROOT, "  %-14s %.1f\n", signal, weight)));
    text.append("nDCG@10, cross-validated:\n");
    crossValidated.forEach(
        (set, ndcg) -> text.append(String.format(Locale.ROOT, "  %-14s %.3f\n", set, ndcg)));
    return text.toString();
  }
}
