package roy.pipelines.execute;

import java.io.IOException;
import java.util.List;

/** Runs jobs that do not depend on one another. */
public interface JobRunner {
  /** Hears of each job on the calling thread, as soon as it has ended. */
  @FunctionalInterface
  interface Listener {
    void ended(Job job, JobResult result) throws IOException;
  }

  void run(List<Job> jobs, WorkFolder folder, int threads, Listener listener) throws IOException;
}
