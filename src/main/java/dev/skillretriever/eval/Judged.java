package dev.skillretriever.eval;

import dev.skillretriever.context.Tier;
import dev.skillretriever.retrieve.Retrieval;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One answer, judged.
 *
 * @param hits the ranks, from 0, at which a need was first met
 * @param missed a name for each need that was not met
 */
record Judged(QuerySet.Query query, Retrieval answer, List<Integer> hits, List<String> missed) {
  static Judged of(QuerySet.Query query, Retrieval answer) {
    Set<Integer> met = new HashSet<>();
    List<Integer> hits = new ArrayList<>();
    for (int rank = 0; rank < answer.components().size(); rank++) {
      int need =
          query.needMetBy(answer.components().get(rank).summary(), each -> !met.contains(each));
      if (need >= 0) {
        met.add(need);
        hits.add(rank);
      }
    }
    List<String> missed =
        IntStream.range(0, query.needs().size())
            .filter(need -> !met.contains(need))
            .mapToObj(need -> Collections.min(query.needs().get(need)))
            .toList();
    return new Judged(query, answer, hits, missed);
  }

  boolean hasNeeds() {
    return !query.needs().isEmpty();
  }

  double reciprocalRank() {
    return hits.isEmpty() ? 0 : 1.0 / (hits.get(0) + 1);
  }

  double precision() {
    return hits.size() / (double) Math.max(1, answer.components().size());
  }

  double recall() {
    return hits.size() / (double) query.needs().size();
  }

  double ndcg() {
    return ndcg(hits, query.needs().size());
  }

  static double ndcg(List<Integer> hits, int needs) {
    return hits.stream().mapToDouble(Judged::discount).sum()
        / IntStream.range(0, Math.min(Evaluation.DEPTH, needs)).mapToDouble(Judged::discount).sum();
  }

  boolean isConfident() {
    return answer.components().stream().anyMatch(hit -> hit.tier() != Tier.WEAK);
  }

  private static double discount(int rank) {
    return Math.log(2) / Math.log(rank + 2.0);
  }
}
