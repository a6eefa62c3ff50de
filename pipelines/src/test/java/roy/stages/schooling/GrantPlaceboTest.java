package roy.stages.schooling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.econometrics.schooling.Tastes;
import roy.pipelines.Tampered;
import roy.pipelines.Workspace;

class GrantPlaceboTest {
  @Test
  void aGrantThatIsNotDiscountedFailsThePlacebo(@TempDir Path folder) {
    Tampered check =
        new Tampered(
            new Workspace(folder).starter("schooling"),
            "choices.checks",
            List.of(),
            "model.choices.estimators=['likelihood']");
    assertEquals(Set.of(), check.failed());
    SchoolingSpec.Data data =
        ((CheckSchooling) check.stage()).spec().read(check.context(), warning -> {});
    Tastes tastes = data.layout().unpack(Fitted.from(check.context()).parameters());
    double undiscounted = 4 / (1 + 0.95 + 0.9025 + 0.857375);
    assertEquals(
        Set.of("placebo share_college"),
        Tampered.failed(
            (context, checks) ->
                CheckSchooling.placebo(
                    data,
                    tastes,
                    (own, grant) -> new Subsidy(0, grant * undiscounted).effects(data, own),
                    checks),
            check.context()));
  }
}
