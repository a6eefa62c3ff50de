package roy.pipelines.engine;

import java.util.List;
import roy.provenance.StageRun;

/** Hears how a run is going. */
public interface Progress {
  /** A stage is about to compute so many of its replicates. */
  default void replicates(String stage, int missing, int count) {}

  /** Jobs with these labels are about to run together. */
  void started(List<String> jobs);

  void jobEnded(String label);

  /** A stage has run or failed. */
  void stageEnded(StageRun stage);

  /** The jobs last started are over. */
  void stopped();

  void warn(String message);
}
