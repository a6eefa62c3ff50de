package roy.pipelines.engine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Lets several studies share a process and a store, so that one's tasks fill the cores that
 * another's last task leaves idle. Only one study at a time does anything but wait for its jobs, so
 * nothing else needs to be safe for threads.
 */
public final class Turns {
  /** One study's work, which gives an exit status. */
  @FunctionalInterface
  public interface Work {
    int run() throws IOException;
  }

  private final Lock turn = new ReentrantLock(true);

  /**
   * Starts them in order, so many at a time, and gives the highest status. After an exception no
   * more are started.
   */
  public int runAll(List<Work> studies, int atOnce) {
    Deque<Work> waiting = new ArrayDeque<>(studies);
    List<CompletableFuture<Integer>> others =
        IntStream.range(1, atOnce)
            .mapToObj(
                k ->
                    CompletableFuture.supplyAsync(
                        () -> drain(waiting), task -> new Thread(task, "roy-study").start()))
            .toList();
    try {
      int own;
      try {
        own = drain(waiting);
      } finally {
        others.forEach(other -> other.exceptionally(reportedBelow -> 0).join());
      }
      return others.stream().map(CompletableFuture::join).reduce(own, Math::max);
    } catch (CompletionException e) {
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      if (e.getCause() instanceof Error cause) {
        throw cause;
      }
      throw e;
    }
  }

  private int drain(Deque<Work> waiting) {
    turn.lock();
    try {
      int status = 0;
      while (!waiting.isEmpty()) {
        status = Math.max(status, waiting.remove().run());
      }
      return status;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      waiting.clear();
      turn.unlock();
    }
  }

  /** Gives up the study's turn while it waits for its jobs. */
  public <T> T without(Supplier<T> waiting) {
    turn.unlock();
    try {
      return waiting.get();
    } finally {
      turn.lock();
    }
  }
}
