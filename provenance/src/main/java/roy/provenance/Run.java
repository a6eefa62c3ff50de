package roy.provenance;

import java.util.List;
import java.util.Optional;

/** A run that the store has recorded. Runs are numbered from 1, over all studies. */
public record Run(int number, String finished, List<StageRun> stages) {
  /** The stage, if it has a result in this run. */
  public Optional<StageRun> stage(String name) {
    return stages.stream()
        .filter(stage -> stage.name().equals(name) && stage.hasResult())
        .findFirst();
  }
}
