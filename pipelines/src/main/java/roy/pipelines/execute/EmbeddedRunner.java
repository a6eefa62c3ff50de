package roy.pipelines.execute;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;

/** Runs jobs on Beam's direct runner, within this process. */
public final class EmbeddedRunner implements JobRunner {
  private static final int PIPELINE_ENDED = -1;

  private final Semaphore cores;

  /**
   * A job holds one of the permits while it computes. Runners that work at the same time share
   * them.
   */
  public EmbeddedRunner(Semaphore cores) {
    this.cores = cores;
  }

  @Override
  public void run(List<Job> jobs, WorkFolder folder, int threads, Listener listener)
      throws IOException {
    Pipeline pipeline = DirectPipelines.of(jobs, folder, Math.min(threads, jobs.size()));

    LocalWave wave = new LocalWave(jobs.size(), cores);
    BlockingQueue<Integer> ended = wave.ended;
    jobs.forEach(job -> LocalWave.RUNNING.put(folder.location() + job.id(), wave));
    Map<Integer, Job> pending = jobs.stream().collect(Collectors.toMap(Job::id, job -> job));
    PipelineResult running = pipeline.run();
    CompletableFuture<PipelineResult.State> end =
        CompletableFuture.supplyAsync(running::waitUntilFinish, EmbeddedRunner::inBackground)
            .whenComplete((state, error) -> ended.add(PIPELINE_ENDED));
    try {
      while (!pending.isEmpty()) {
        int id = ended.take();
        if (id == PIPELINE_ENDED) {
          throw new IOException("the pipeline ended as " + end.get() + " with jobs undone");
        }
        Job job = pending.remove(id);
        if (job != null) {
          listener.ended(job, folder.resultOf(job));
        }
      }
    } catch (ExecutionException e) {
      Throwable cause =
          e.getCause() instanceof Pipeline.PipelineExecutionException wrapped
              ? wrapped.getCause()
              : e.getCause();
      if (cause instanceof OutOfMemoryError memory) {
        throw memory;
      }
      throw new IOException("the work folder " + folder.location() + " failed: " + cause, cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the run was interrupted", e);
    } finally {
      jobs.forEach(job -> LocalWave.RUNNING.remove(folder.location() + job.id()));
      wave.release();
      if (!pending.isEmpty() && !end.isDone()) {
        running.cancel();
      }
    }
  }

  static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "roy-pipeline");
    thread.setDaemon(true);
    thread.start();
  }

  /** Loads Beam, by building a pipeline that is never run. */
  public static void warmUp() {
    DirectPipelines.of(List.of(), new WorkFolder(""), 1);
  }
}
