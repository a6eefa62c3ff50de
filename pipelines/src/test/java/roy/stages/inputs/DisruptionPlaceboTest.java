package roy.stages.inputs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Tampered;
import roy.pipelines.Workspace;

class DisruptionPlaceboTest {
  @Test
  void aPolicyThatMovesScoresFailsAsThePlacebo(@TempDir Path folder) {
    Tampered check =
        new Tampered(new Workspace(folder).starter("class_size"), "smaller.checks", List.of());
    Disruption policy = ((CheckDisruption) check.stage()).policy();
    assertEquals(
        Set.of("placebo effect"),
        Tampered.failed(new CheckDisruption(policy, policy), check.context()));
  }
}
