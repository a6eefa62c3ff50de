package roy.pipelines.engine;

import java.util.List;
import roy.provenance.StageRun;

/** Hears how a run is going. */
public interface Progress {
  /** A stage is about to compute so many of its replicates. */
  default void replicates(String stage, int missing, int count) {}

  /** Jobs with these labels are about to run, perhaps beside earlier ones. */
  void started(List<String> jobs);

  void jobEnded(String label);

  /** A stage has run or failed. */
  void stageEnded(StageRun stage);

  /** No more jobs will run. */
  void stopped();

  void warn(String message);
}
