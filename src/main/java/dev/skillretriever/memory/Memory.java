package dev.skillretriever.memory;

import dev.skillretriever.catalog.ComponentId;
import dev.skillretriever.catalog.Embedding;
import dev.skillretriever.embed.Embedder;
import dev.skillretriever.io.Hashes;
import dev.skillretriever.io.Json;
import dev.skillretriever.io.Parallel;
import dev.skillretriever.io.StoredFile;
import dev.skillretriever.io.UserError;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The memory file, shared by every process on one home.
 *
 * <p>Each change is applied to what is on disk at that moment, under a lock, so no process loses
 * another's counts. A selection is on disk when its call returns. Recommendations are gathered and
 * written shortly after, and on {@link #close}, so that no query waits for the disk.
 */
public final class Memory implements AutoCloseable {
  private static final long MIN_DELAY_MILLIS = 100;

  /**
   * The delay grows with the time that a write takes, so that writing stays a small share of the
   * work.
   */
  private static final int DELAY_PER_WRITE = 40;

  private record Seen(String stamp, History history) {}

  private final StoredFile<History> file;
  private final Clock clock;
  private final Consumer<String> warnings;
  private final Map<ComponentId, Long> unwritten = new ConcurrentHashMap<>();
  private final AtomicBoolean writeIsDue = new AtomicBoolean();
  private final AtomicBoolean warned = new AtomicBoolean();

  /** Set while past tasks are being embedded, and for good if they could not be saved. */
  private final AtomicBoolean embedding = new AtomicBoolean();

  private volatile Seen seen = new Seen("", History.EMPTY);
  private volatile long delayMillis = MIN_DELAY_MILLIS;

  public Memory(Path home, Clock clock, Consumer<String> warnings) {
    this.file =
        new StoredFile<>(
            home.resolve("memory.json"), History.class, History.VERSION, History.EMPTY, warnings);
    this.clock = clock;
    this.warnings = warnings;
  }

  /** What is on disk; read again only if the file has changed. */
  public History history() {
    Seen last = seen;
    String stamp = file.stamp();
    if (!stamp.equals(last.stamp)) {
      last = new Seen(stamp, file.read());
      seen = last;
    }
    return last.history;
  }

  public void recommended(Collection<ComponentId> ids) {
    ids.forEach(id -> unwritten.merge(id, 1L, Long::sum));
    if (!ids.isEmpty() && writeIsDue.compareAndSet(false, true)) {
      Parallel.prepare(
          () -> {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(delayMillis));
            writeIsDue.set(false);
            close();
          });
    }
  }

  public History selected(List<ComponentId> ids, Optional<Decision.Task> task, Outcome outcome) {
    return change(history -> history.selected(ids, task, outcome, now()));
  }

  /**
   * Embeds anew the past tasks whose vectors are another model's. If that fails, they go on
   * matching by their words.
   */
  public void embedTasks(Embedder embedder) {
    List<String> tasks = history().tasksToEmbed(embedder.identity());
    if (tasks.isEmpty() || !embedding.compareAndSet(false, true)) {
      return;
    }
    try {
      Map<String, Embedding> vectors = new HashMap<>();
      for (int from = 0; from < tasks.size(); from += embedder.batchSize()) {
        List<String> batch =
            tasks.subList(from, Math.min(tasks.size(), from + embedder.batchSize()));
        Iterator<Embedding> fresh = embedder.queries(batch).iterator();
        batch.forEach(task -> vectors.put(task, fresh.next()));
      }
      change(history -> history.embedded(embedder.identity(), vectors));
      embedding.set(false);
    } catch (Embedder.Unavailable down) {
      embedding.set(false); // The search says so, and the next one tries again.
    } catch (UncheckedIOException | UserError e) {
      warnings.accept("past tasks match by their words only: " + UserError.describe(e));
    }
  }

  /** Adds an exported memory, and tells whether it was new. */
  public boolean add(History other) {
    String hash = Hashes.brief(Json.compact(other));
    long before = history().revision();
    return change(
                history ->
                    history.imports().contains(hash) ? history : history.plus(other, hash, now()))
            .revision()
        != before;
  }

  /** Forgets all about some components, and all past tasks if {@code tasks}. */
  public History forget(Set<ComponentId> ids, boolean tasks) {
    return change(history -> history.without(ids, tasks));
  }

  /** Writes the recommendations that are still due. Failing to is no reason to fail a search. */
  @Override
  public synchronized void close() {
    try {
      if (!unwritten.isEmpty()) {
        change(history -> history);
      }
    } catch (UncheckedIOException | UserError e) {
      if (!warned.getAndSet(true)) {
        warnings.accept("usage counts are not being saved: " + UserError.describe(e));
      }
    }
  }

  private synchronized History change(UnaryOperator<History> change) {
    long start = System.nanoTime();
    Map<ComponentId, Long> due = Map.copyOf(unwritten);
    Seen written =
        file.locked(
            () -> {
              History changed =
                  file.update(history -> change.apply(history.recommended(due, now())));
              return new Seen(file.stamp(), changed);
            });
    seen = written;
    due.forEach(
        (id, count) ->
            unwritten.computeIfPresent(
                id, (same, total) -> total.equals(count) ? null : total - count));
    delayMillis =
        Math.min(
            5_000,
            Math.max(
                MIN_DELAY_MILLIS,
                DELAY_PER_WRITE * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start)));
    return written.history;
  }

  private Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.SECONDS);
  }
}
