package roy.pipelines.execute;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.FileStagingOptions;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import roy.data.AtomicFiles;
import roy.data.DataException;
import roy.econometrics.EstimationException;

/**
 * Sends each wave to a Flink cluster as one batch job, with this program's own jars, so that the
 * cluster cannot run other code than the keys describe. Results come back through the work folder
 * as each job ends.
 */
public final class FlinkRunner implements JobRunner {
  private static final int MOST_SUBTASKS = 512;

  /**
   * A lost worker fails its job unless the cluster is set to restart jobs, and Beam cannot ask for
   * that. So what is left is sent again, until so many jobs in a row have finished nothing.
   */
  private static final int MOST_FRUITLESS = 4;

  /** The client's settings: by default it waits for a minute on a cluster that is not there. */
  private static final String SETTINGS =
      """
      rest.retry.max-attempts: 4
      rest.retry.delay: 1 s
      """;

  /** Flink's own jars, and those that only the driver uses. */
  private static final Pattern NOT_SENT =
      Pattern.compile("(flink-|beam-runners-direct|conscrypt).*");

  private static final long POLL_MILLIS = 200;

  private final String master;
  private final Optional<Path> configuration;
  private final JobRunner driver;

  /**
   * Takes the job manager's HOST:PORT, the cluster's own folder of settings if the client needs
   * them, and the runner of the jobs that stay here.
   */
  public FlinkRunner(String master, Optional<Path> configuration, JobRunner driver) {
    this.configuration = configuration;
    this.driver = driver;
    this.master = master;
  }

  @Override
  public void run(List<Job> jobs, WorkFolder folder, int threads, Listener listener)
      throws IOException {
    List<Job> local = jobs.stream().filter(Job::local).toList();
    if (!local.isEmpty()) {
      driver.run(local, folder, threads, listener);
    }
    List<Job> pending = new ArrayList<>(jobs.stream().filter(job -> !job.local()).toList());
    int fruitless = 0;
    while (!pending.isEmpty()) {
      int before = pending.size();
      List<Throwable> causes = send(pending, folder, listener);
      fruitless = pending.size() < before ? 0 : fruitless + 1;
      boolean started =
          causes.stream()
              .anyMatch(e -> e.getClass().getSimpleName().equals("JobExecutionException"));
      if (!pending.isEmpty() && (!started || fruitless == MOST_FRUITLESS)) {
        throw new EstimationException(
            "The Flink cluster at %s did not finish: %s\n  Finished tasks are stored. Check the cluster, and run again.",
            master,
            causes.isEmpty()
                ? "its workers do not see the work folder " + folder.location()
                : causes.get(causes.size() - 1));
      }
    }
  }

  /** Runs one Flink job, takes what finishes out of the list, and returns why the job failed. */
  private List<Throwable> send(List<Job> pending, WorkFolder folder, Listener listener)
      throws IOException {
    Pipeline pipeline = Pipeline.create(options(pending, folder));
    pipeline.apply("Compute stale stages", new ComputeJobs(List.copyOf(pending), folder));
    CompletableFuture<List<Throwable>> end =
        CompletableFuture.supplyAsync(pipeline::run, EmbeddedRunner::inBackground)
            .handle(
                (result, error) -> error == null ? List.of() : Throwables.getCausalChain(error));
    while (!pending.isEmpty()) {
      boolean over = end.isDone();
      for (Job job : List.copyOf(pending)) {
        if (folder.isFinished(job)) {
          listener.ended(job, folder.resultOf(job));
          pending.remove(job);
        }
      }
      if (over) {
        return end.join();
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
      if (Thread.currentThread().isInterrupted()) {
        throw new IOException("the run was interrupted");
      }
    }
    return List.of();
  }

  private PipelineOptions options(List<Job> jobs, WorkFolder folder) throws IOException {
    if (FlinkRunner.class
            .getClassLoader()
            .getResource("org/apache/beam/runners/flink/FlinkRunner.class")
        == null) {
      throw new DataException(
          "This copy of Roy lacks the jars for Flink. Use one from make build or make dist.");
    }
    // Several waves may be sent at once.
    synchronized (FlinkRunner.class) {
      AtomicFiles.update(Path.of(folder.location(), "config.yaml"), SETTINGS);
      // The direct runner may have started Beam without Flink's options.
      PipelineOptionsFactory.resetCache();
    }
    // With blocking exchanges, subtasks queue for free slots: the size of the cluster need not be
    // known, and may shrink.
    PipelineOptions options =
        PipelineOptionsFactory.fromArgs(
                "--runner=FlinkRunner",
                "--flinkMaster=" + master,
                "--jobName=roy",
                "--parallelism=" + Math.min(MOST_SUBTASKS, jobs.size()),
                "--executionModeForBatch=BATCH_FORCED",
                "--flinkConfDir=" + configuration.map(Path::toString).orElse(folder.location()),
                "--disableMetrics=true")
            .create();
    boolean sql = jobs.stream().anyMatch(job -> job.needs() == Job.Needs.DUCKDB);
    options
        .as(FileStagingOptions.class)
        .setFilesToStage(
            ClassPath.entries().stream()
                .filter(entry -> !NOT_SENT.matcher(String.valueOf(entry.getFileName())).matches())
                .filter(entry -> sql || !String.valueOf(entry.getFileName()).startsWith("duckdb_"))
                .map(Path::toString)
                .toList());
    return options;
  }
}
