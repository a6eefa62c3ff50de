package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Csv;
import roy.data.Table;
import roy.data.read.DataFiles;
import roy.data.read.ReadOptions;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The models of griliches.toml give what src/test/r/griliches.R computed for them. */
class AgreesWithRTest {
  @Test
  void everyEstimateAndStandardError(@TempDir Path folder) throws IOException {
    Path resources = Workspace.ROOT.resolve("pipelines/src/test/resources");
    Workspace work =
        new Workspace(folder).study(Files.readString(resources.resolve("griliches.toml")));
    work.run("--set", "data.raw.path='" + Workspace.GRILICHES + "'").expect(0);
    Table expected =
        DataFiles.read(resources.resolve("griliches-in-r.csv"), ReadOptions.DEFAULTS).table();
    assertTrue(expected.rows() > 150);
    Map<String, Estimates> models = new HashMap<>();
    for (String model : Set.copyOf(expected.texts("model"))) {
      models.put(model, work.estimates(model));
    }
    List<String> wrong = new ArrayList<>();
    for (int row = 0; row < expected.rows(); row++) {
      String group = expected.text("group", row);
      Estimate actual =
          models.get(expected.text("model", row)).get(group, expected.text("term", row));
      // R differentiates the normal likelihood numerically, and a policy integrates a grid of 201
      // points.
      double tolerance =
          group.equals("normal") || expected.text("term", row).equals("prte")
              ? 1e-5
              : group.equals("local_iv") ? 1e-7 : 1e-8;
      double error = expected.numbers("std_error")[row];
      if (!(Math.abs(actual.value() / expected.numbers("estimate")[row] - 1) < tolerance
          && (Double.isNaN(error) || Math.abs(actual.error() / error - 1) < tolerance))) {
        wrong.add(
            Csv.write(expected.take(new int[] {row})).lines().toList().get(1) + " but " + actual);
      }
    }
    assertEquals(List.of(), wrong);

    Estimate clustered = models.get("nested").get("coefficients", "s80");
    assertEquals(
        2.446911851144969,
        (clustered.high() - clustered.value()) / clustered.error(),
        1e-9,
        "qt(0.975, 6), for seven clusters");
  }
}
