package roy.stages.learning;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Tampered;
import roy.pipelines.Workspace;

class NothingToLearnTest {
  @Test
  void aDeadlineInOneWorldAloneFailsThePlacebo(@TempDir Path folder) {
    Tampered check =
        new Tampered(
            new Workspace(folder).starter("learning"),
            "attrition.placebo",
            List.of(),
            "model.attrition.bootstrap=0");
    assertEquals(Set.of(), check.failed());
    Scenario informed = ((NothingToLearn) check.stage()).informed();
    World early = World.of(new SolverOptions(4, 65, List.of(99), 99, 2000), true);
    assertEquals(
        Set.of("placebo graduate"),
        Tampered.failed(
            new NothingToLearn(
                ((NothingToLearn) check.stage()).learning(),
                informed.with(Scenario.INFORMED, early)),
            check.context()));
  }
}
