package dev.skillretriever.audit;

import dev.skillretriever.io.Printable;
import dev.skillretriever.text.Outline;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Applies the rules to one file. */
final class FileScan {
  /**
   * Patterns look at this much around a hint, so that a long line costs no more than many short
   * ones.
   */
  private static final int REACH = 500;

  private static final int NEARBY_CHARS = 400;
  private static final int EXCERPT = 160;
  private static final int MAX_PER_RULE = 20;

  /** Words just before a match which show that it is being warned of. */
  private static final Pattern WARNING =
      Pattern.compile(
          "\\b(?:never|avoid|don['’]t|do not|detects?|blocks?|flags?|e\\.g\\.|such as|like|examples?|attacks?|malicious|bad|wrong|patterns?)\\b[^.]{0,80}$|❌");

  private static final Pattern ONLY_SHOWN =
      Pattern.compile(
          "^\\s*(?:#|//|/\\*+ |\\* \\w|(?:echo|printf|print|console\\.\\w+)[ (]+[\"'](?:(?!\\$\\()[^\"'`])*$)");

  /** Matches {@code need bun "Install: }, but not {@code sh -c "Install: }. */
  private static final Pattern HINT =
      Pattern.compile(
          "^(?!.*(?:\\beval\\b|\\s-\\w*c\\b|exec|system))[^\"'`]*[\"'][a-z][a-z ]{2,40}: $");

  /** What becomes of a text. */
  enum Use {
    /** A host runs it by itself: a hook, a server, a status line. */
    UNASKED,
    SCRIPT,
    INSTRUCTIONS,
    /** A bundled document, which the agent may never open. */
    REFERENCE
  }

  private final String file;
  private final String text;
  private final String lower;
  private final Use use;
  private final int runsUpTo;
  private final List<Finding> findings = new ArrayList<>();

  /** The text before {@code runsUpTo} is {@link Use#UNASKED}, whatever the rest is. */
  FileScan(String file, String text, Use use, int runsUpTo) {
    this.file = file;
    this.text = text;
    this.use = use;
    this.runsUpTo = runsUpTo;
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      // A shell command goes on after a backslash. Offsets stay as they are.
      boolean continued = c == '\n' && i > 0 && text.charAt(i - 1) == '\\';
      chars[i] = continued ? ' ' : c >= 'A' && c <= 'Z' ? (char) (c + 'a' - 'A') : c;
    }
    lower = new String(chars);
  }

  List<Finding> scan() {
    for (int i = 0, found = 0; i < text.length() && found < MAX_PER_RULE; i++) {
      if (HiddenText.mayBeHidden(text.charAt(i))) {
        int end = Outline.endOfLine(text, i);
        Risk risk = HiddenText.riskOf(text.substring(Math.max(0, i - 2), end));
        add("hidden-unicode", i, risk);
        found += risk == Risk.HIGH ? 1 : 0;
        i = end;
      }
    }
    Rule.ALL.forEach(this::apply);
    return findings;
  }

  private void apply(Rule rule) {
    for (String hint : rule.hints()) {
      for (int at = lower.indexOf(hint); at >= 0; ) {
        int from = Math.max(0, at - REACH);
        String around = lower.substring(from, Math.min(lower.length(), at + 2 * REACH));
        int start = around.lastIndexOf('\n', at - from) + 1;
        int end = Outline.endOfLine(around, at - from);
        String line = around.substring(start, end);
        for (Matcher match = rule.pattern().matcher(line); match.find(); ) {
          int place = from + start + match.start();
          add(rule.name(), place, riskOf(rule, line, line.substring(0, match.start()), place));
        }
        at = lower.indexOf(hint, Math.min(from + end, at + REACH));
      }
    }
  }

  private Risk riskOf(Rule rule, String line, String before, int place) {
    // Claude Code runs !`command` when it loads a skill, and Gemini runs !{command}.
    Use here =
        place < runsUpTo
                || (use == Use.INSTRUCTIONS
                    && ((before.lastIndexOf("!`") + 1 == before.lastIndexOf('`')
                            && before.contains("!`"))
                        || before.lastIndexOf("!{") > before.lastIndexOf('}')))
            ? Use.UNASKED
            : use;
    boolean code = here == Use.UNASKED || here == Use.SCRIPT;
    String surroundings =
        code
            ? lower.substring(
                Math.max(0, place - NEARBY_CHARS), Math.min(lower.length(), place + NEARBY_CHARS))
            : line;
    if (rule.nearby().filter(other -> !other.matcher(surroundings).find()).isPresent()) {
      return Risk.NONE;
    }
    if (code) {
      return (here == Use.UNASKED ? rule.unasked() : rule.script())
          .atMost(
              ONLY_SHOWN.matcher(before).find() || HINT.matcher(before).find()
                  ? Risk.LOW
                  : Risk.HIGH);
    }
    boolean quoted =
        !before.startsWith("description:")
            && (before.endsWith("\"") || before.endsWith("“") || line.startsWith("|"));
    return rule.instructions()
        .atMost(
            quoted || WARNING.matcher(before).find()
                ? Risk.LOW
                : here == Use.REFERENCE ? Risk.MEDIUM : Risk.HIGH);
  }

  private void add(String rule, int place, Risk risk) {
    if (risk == Risk.NONE
        || findings.stream()
                .filter(found -> found.rule().equals(rule) && found.risk() == risk)
                .count()
            >= MAX_PER_RULE) {
      return;
    }
    int start = Math.max(text.lastIndexOf('\n', place) + 1, place - EXCERPT / 4);
    String line =
        text.substring(start, Math.min(Outline.endOfLine(text, place), start + 2 * EXCERPT));
    findings.add(
        new Finding(
            rule,
            file,
            1 + Outline.lineBreaks(text, 0, place),
            Printable.shorten(Printable.line(HiddenText.spelledOut(line)), EXCERPT),
            risk));
  }
}
