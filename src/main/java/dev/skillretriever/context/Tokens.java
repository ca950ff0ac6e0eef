package dev.skillretriever.context;

import com.knuddels.jtokkit.Encodings;
import com.knuddels.jtokkit.api.Encoding;
import com.knuddels.jtokkit.api.EncodingType;
import dev.skillretriever.io.Lazy;

/** Counts tokens with {@code cl100k_base}, a stand-in for each host's own tokenizer. */
public final class Tokens {
  private static final Lazy<Encoding> CL100K =
      new Lazy<>(() -> Encodings.newLazyEncodingRegistry().getEncoding(EncodingType.CL100K_BASE));

  /** No token is longer, so no longer text per token can fit. */
  private static final int MAX_CHARS_PER_TOKEN = 128;

  private Tokens() {}

  /** A special token such as {@code <|endoftext|>} counts as the plain text that it is. */
  public static int count(String text) {
    return CL100K.get().countTokensOrdinary(text);
  }

  /**
   * The length of a beginning of {@code text} that costs at most {@code tokens}, and is about the
   * longest that does.
   */
  public static int fit(String text, int tokens) {
    int fits = 0;
    int tooLong =
        (int) Math.min(text.length(), Math.max(0, (long) tokens * MAX_CHARS_PER_TOKEN)) + 1;
    for (int tried = Math.min(tooLong - 1, Math.max(1, tokens) * 8);
        fits + 1 < tooLong;
        tried = Math.min(2 * tried + 1, (fits + tooLong) >>> 1)) {
      if (count(text.substring(0, whole(text, tried))) <= tokens) {
        fits = tried;
      } else {
        tooLong = tried;
      }
    }
    return whole(text, fits);
  }

  /** Cuts {@code text} to {@code tokens} if it is longer. */
  public static String clip(String text, int tokens) {
    String clipped = text;
    for (int room = tokens - 1; count(clipped) > tokens; room--) {
      clipped = room < 0 ? "" : text.substring(0, fit(text, room)) + "…";
    }
    return clipped;
  }

  private static int whole(String text, int end) {
    return end > 0 && end < text.length() && Character.isLowSurrogate(text.charAt(end))
        ? end - 1
        : end;
  }
}
