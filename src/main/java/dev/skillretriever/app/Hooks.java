package dev.skillretriever.app;

import dev.skillretriever.hook.HookPipe;
import dev.skillretriever.hook.PromptHook;
import dev.skillretriever.install.InstalledIds;
import dev.skillretriever.io.Environment;
import dev.skillretriever.retrieve.Circumstances;
import dev.skillretriever.retrieve.Pipeline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Answers the prompt hook: in the hook's own process, or in a server that it asks. */
public record Hooks(App app) {
  /** What the hook prints for an event; often nothing. */
  public String reply(String event) {
    return reply(event, app.environment(), app.settings(), () -> true);
  }

  /**
   * The same for another process. Empty if that would search another index, or has an error to
   * report.
   */
  public Optional<String> reply(HookPipe.Call call) {
    try {
      Environment caller = environmentOf(call.folder(), call.variables());
      Settings settings = Settings.of(caller, warning -> {});
      return settings.index().equals(app.settings().index())
              && settings.model().equals(app.settings().model())
          ? Optional.of(reply(call.event(), caller, settings, call.isAwaited()))
          : Optional.empty();
    } catch (RuntimeException | LinkageError | VirtualMachineError reportedByTheHook) {
      return Optional.empty();
    }
  }

  /** What to add to a prompt of this server's own host, which is now at work in {@code folder}. */
  public String suggest(PromptHook hook, String folder, BooleanSupplier isAwaited) {
    Environment own = app.environment();
    Path now = own.path(folder);
    // Claude Code names its project to a server only once, at the start.
    boolean isStillThere =
        folder.isEmpty()
            || own.variable(Environment.PROJECT).map(own::path).filter(now::startsWith).isPresent();
    return suggest(
        hook,
        isStillThere ? own : environmentOf(now, Map.of(Environment.PROJECT, "")),
        app.settings(),
        isAwaited);
  }

  private String reply(
      String event, Environment caller, Settings settings, BooleanSupplier isAwaited) {
    return PromptHook.read(event)
        .map(hook -> hook.reply(suggest(hook, caller, settings, isAwaited)))
        .orElse("");
  }

  private String suggest(
      PromptHook hook, Environment caller, Settings settings, BooleanSupplier isAwaited) {
    Circumstances.Workplace workplace =
        new Circumstances.Workplace(new InstalledIds(caller).get(), settings.stackOf(caller));
    PromptHook.Suggestion suggestion =
        app.withIndexAsItIs(
            index -> {
              try {
                Pipeline p = app.retriever().pipeline(index);
                return hook.suggest(
                    new Pipeline(
                        index,
                        p.embedder(),
                        new Circumstances(
                            p.circumstances().experience(),
                            p.circumstances().now(),
                            workplace,
                            Set.of())),
                    caller.home(),
                    isAwaited);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    app.memory().recommended(suggestion.ids());
    return suggestion.text();
  }

  private Environment environmentOf(Path folder, Map<String, String> variables) {
    Environment own = app.environment();
    Map<String, String> all = new HashMap<>(own.variables());
    all.putAll(variables);
    all.put("SKILL_RETRIEVER_HOME", own.home().toString());
    return new Environment(all, folder, own.clock());
  }
}
