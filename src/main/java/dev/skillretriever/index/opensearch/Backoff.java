package dev.skillretriever.index.opensearch;

import dev.skillretriever.io.UserError;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Tries again after a passing refusal, with pauses that double and are spread by chance. */
record Backoff(int tries) {
  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 8_000;

  /** A failure that may be gone in a moment: an overloaded cluster, or a shard that is moving. */
  static final class Passing extends UserError {
    private static final long serialVersionUID = 1;

    Passing(String message) {
      super(message);
    }
  }

  <T> T run(Supplier<T> work) {
    for (int tried = 1; ; tried++) {
      try {
        return work.get();
      } catch (Passing e) {
        if (tried == tries) {
          throw new UserError(
              e.getMessage()
                  + " It was tried "
                  + tries
                  + " times; check the cluster's health and load.",
              e);
        }
        long pause = Math.min(LONGEST_PAUSE_MILLIS, FIRST_PAUSE_MILLIS << (tried - 1));
        LockSupport.parkNanos(
            TimeUnit.MILLISECONDS.toNanos(
                ThreadLocalRandom.current().nextLong(pause / 2, pause + 1)));
      }
    }
  }
}
