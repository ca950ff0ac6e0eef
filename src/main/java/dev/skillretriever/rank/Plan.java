package dev.skillretriever.rank;

import dev.skillretriever.catalog.Names;
import dev.skillretriever.text.Words;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a query asks for.
 *
 * @param terms its terms, each with a weight
 * @param texts what to embed: the whole query first, then its parts
 * @param names the slugs that it may be calling a component by
 * @param complex whether it seems to have several needs
 */
public record Plan(
    Map<String, Double> terms, List<String> texts, Set<String> names, boolean complex) {
  private static final int MAX_NAMES = 24;
  private static final Pattern NAME =
      Pattern.compile(
          "`([^`\\s]{2,80})`|(?<!\\S)[/@]([\\w:-]{2,80})(?![\\w/.])|(?<![\\w/.-])([a-z0-9]{1,30}(?:-[a-z0-9]{1,30}){1,7})(?![\\w/-])|\\b(\\w{2,40}) (?:skill|agent|subagent|command|hook)\\b");
  private static final Pattern SEVERAL =
      Pattern.compile("[,;\\n]|[.!?] \\S|\\b(?:and|then|plus)\\b");

  public static Plan of(String query) {
    Map<String, Double> terms = new LinkedHashMap<>();
    Words.terms(query).forEach(term -> terms.merge(term, 1.0, Double::sum));
    terms.replaceAll((term, count) -> 1 + Math.log(count));
    return new Plan(
        terms, List.of(query), names(query), terms.size() > 12 || SEVERAL.matcher(query).find());
  }

  private static Set<String> names(String query) {
    Set<String> names =
        new LinkedHashSet<>(query.length() <= 100 ? List.of(Names.slug(query)) : List.of());
    for (Matcher name = NAME.matcher(query); names.size() < MAX_NAMES && name.find(); ) {
      IntStream.rangeClosed(1, name.groupCount())
          .mapToObj(name::group)
          .filter(Objects::nonNull)
          .forEach(word -> names.add(Names.slug(word.substring(word.lastIndexOf(':') + 1))));
    }
    return names;
  }
}
