package dev.skillretriever.memory;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Evidence loses half of its weight every 90 days. */
final class Fading {
  private static final double HALF_LIFE_SECONDS = 90 * 24 * 3600.0;

  private static final Pattern BARE_OFFSET = Pattern.compile("([+-]\\d\\d)(\\d\\d)$");

  private Fading() {}

  /** What is left of evidence from {@code time}. Evidence of an unknown time counts in full. */
  static double since(@Nullable String time, Instant now) {
    return parse(time)
        .map(
            then ->
                Math.pow(
                    0.5,
                    Math.max(0, now.getEpochSecond() - then.getEpochSecond()) / HALF_LIFE_SECONDS))
        .orElse(1.0);
  }

  static @Nullable String later(@Nullable String a, @Nullable String b) {
    return a == null || parse(b).orElse(Instant.MIN).isAfter(parse(a).orElse(Instant.MIN)) ? b : a;
  }

  /** An imported time may lack its zone, or the colon in its offset. */
  private static Optional<Instant> parse(@Nullable String time) {
    if (time == null) {
      return Optional.empty();
    }
    boolean zoned = time.endsWith("Z") || time.lastIndexOf('+') > 10 || time.lastIndexOf('-') > 10;
    try {
      String spelled = BARE_OFFSET.matcher(time.replace(' ', 'T')).replaceFirst("$1:$2");
      return Optional.of(Instant.parse(spelled + (zoned ? "" : "Z")));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
