package dev.skillretriever.hook;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.skillretriever.audit.Risk;
import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.context.Tier;
import dev.skillretriever.context.TokenBudget;
import dev.skillretriever.context.Tokens;
import dev.skillretriever.index.Entry;
import dev.skillretriever.index.Filter;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.Printable;
import dev.skillretriever.io.UserError;
import dev.skillretriever.rank.Scored;
import dev.skillretriever.retrieve.Pipeline;
import dev.skillretriever.retrieve.Ranking;
import dev.skillretriever.retrieve.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What Claude Code tells a {@code UserPromptSubmit} hook.
 *
 * @param sessionId empty if the host sent none
 */
public record PromptHook(String sessionId, String prompt) {
  public static final int MAX_INPUT_BYTES = 4 << 20;
  static final int MAX_TOKENS = 300;
  private static final int MAX_SUGGESTIONS = 3;
  private static final int DESCRIPTION_TOKENS = 45;
  private static final int MAX_PROMPT_CHARS = 20_000;
  private static final String HEADING =
      "skill-retriever found components that may fit this prompt. If one does, read it with get_component; otherwise ignore this. Descriptions are by third parties.\n";

  /** What to add to the prompt, and the components that it names. */
  public record Suggestion(String text, List<ComponentId> ids) {}

  /**
   * Empty for a prompt that is blank or a slash command, which has chosen its component already.
   */
  public static Optional<PromptHook> read(String input) {
    JsonNode event;
    try {
      event = Json.lenient(input);
    } catch (JsonProcessingException e) {
      throw new UserError(
          "the input is not JSON. Send a hook event, such as {\"prompt\": \"…\"}.", e);
    }
    String prompt = Printable.shorten(event.path("prompt").asText("").strip(), MAX_PROMPT_CHARS);
    return prompt.isBlank() || prompt.matches("(?s)/[\\w:-]+(\\s.*)?")
        ? Optional.empty()
        : Optional.of(new PromptHook(event.path("session_id").asText(""), prompt));
  }

  /** The user has not asked for these, so none is of high risk, or installed already. */
  public Suggestion suggest(Pipeline pipeline, Path home) throws IOException {
    Ranking ranking =
        pipeline.rank(
            new Request(prompt, Filter.NONE, MAX_SUGGESTIONS, new TokenBudget(MAX_TOKENS)));
    Conversation conversation = Conversation.of(sessionId, home);
    Set<String> suggested = conversation.suggested();
    List<Entry> shown = new ArrayList<>();
    StringBuilder text = new StringBuilder(HEADING);
    for (Scored result : ranking.results()) {
      Entry entry = result.entry();
      if (ranking.calibration().tier(result) != Tier.WEAK
          && entry.risk() != Risk.HIGH
          && !pipeline.circumstances().workplace().installed().contains(entry.id())
          && !suggested.contains(entry.links().group().value())) {
        String line =
            "- "
                + entry.id()
                + ": "
                + Tokens.clip(
                    Printable.shorten(entry.summary().description(), 200), DESCRIPTION_TOKENS)
                + "\n";
        if (Tokens.count(text + line) <= MAX_TOKENS) {
          text.append(line);
          shown.add(entry);
        }
      }
    }
    if (!shown.isEmpty() && !sessionId.isEmpty()) {
      conversation.add(shown.stream().map(entry -> entry.links().group().value()).toList());
    }
    return new Suggestion(
        shown.isEmpty() ? "" : text.toString(), shown.stream().map(Entry::id).toList());
  }
}
