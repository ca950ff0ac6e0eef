package dev.skillretriever.rank;

import dev.skillretriever.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a query asks for.
 *
 * @param terms its terms, each with a weight
 * @param texts what to embed: the whole query first, then its parts
 */
public record Plan(Map<String, Double> terms, List<String> texts) {
  public static Plan of(String query) {
    Map<String, Double> terms = new LinkedHashMap<>();
    Words.terms(query).forEach(term -> terms.merge(term, 1.0, Double::sum));
    terms.replaceAll((term, count) -> 1 + Math.log(count));
    return new Plan(terms, List.of(query));
  }
}
