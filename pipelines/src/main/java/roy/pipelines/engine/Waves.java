package roy.pipelines.engine;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import roy.pipelines.execute.Job;
import roy.pipelines.execute.JobResult;
import roy.pipelines.execute.WorkFolder;

/**
 * The pipelines of a run that are under way. Each has its own thread, so a stage need not wait for
 * the slowest job of an earlier wave.
 */
final class Waves implements AutoCloseable {
  /** A job that has ended. */
  record Ended(Job job, JobResult result) {}

  /**
   * Jobs that end within this time of each other are heard of together, as a pipeline takes about
   * as long to start.
   */
  private static final long PATIENCE_MILLIS = 40;

  private final RunRequest request;
  private final WorkFolder folder;
  private final BlockingQueue<Optional<Ended>> ended = new LinkedBlockingQueue<>();
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private int pending;

  Waves(RunRequest request, WorkFolder folder) {
    this.request = request;
    this.folder = folder;
  }

  /** The jobs that have not been heard of yet. */
  int pending() {
    return pending;
  }

  void start(List<Job> jobs) {
    pending += jobs.size();
    Thread thread =
        new Thread(
            () -> {
              try {
                request
                    .runner()
                    .run(
                        jobs,
                        folder,
                        request.threads(),
                        (job, result) -> ended.add(Optional.of(new Ended(job, result))));
              } catch (IOException | RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                ended.add(Optional.empty());
              }
            },
            "roy-wave");
    thread.setDaemon(true);
    threads.removeIf(earlier -> !earlier.isAlive());
    threads.add(thread);
    thread.start();
  }

  /**
   * The next job to end, or nothing after a short wait. A runner's failure comes after the jobs
   * that it did finish.
   */
  Optional<Ended> next() throws IOException {
    Optional<Optional<Ended>> next =
        request
            .driver()
            .whileIdle(
                () -> {
                  try {
                    return Optional.ofNullable(ended.poll(PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    throw new CancellationException("the run was interrupted");
                  }
                });
    if (next.isPresent() && next.get().isEmpty()) {
      Throwable cause = Objects.requireNonNull(failure.get());
      Throwables.throwIfUnchecked(cause);
      throw (IOException) cause;
    }
    pending -= next.isPresent() ? 1 : 0;
    return next.flatMap(job -> job);
  }

  /** Stops the pipelines that a failure or a cancellation has left. */
  @Override
  public void close() {
    if (pending > 0) {
      threads.forEach(Thread::interrupt);
    }
  }
}
