package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import roy.data.Numbers;

/**
 * What absorbed districts add to a clustered bootstrap, and a pair of bounds on the Angrist-Evans
 * rows.
 */
public final class MteDesignSpeed {
  private static final String DISTRICTS =
      """
      seed = 1
      [data.d]
      simulate = "covariates"
      rows = 100000
      covariates = { x = {}, w = {}, z = {}, v = {}, e = {}, a = {} }
      [sample.s]
      sql = '''
      select x, w, z, id % 500 as district, first(a) over (partition by district order by id) as level,
        0.3 * x + 0.2 * w + z + 0.4 * level > v as s,
        level + 0.5 * w + 0.1 * v + 0.3 * e + s::integer * (0.3 + 0.2 * x - 0.4 * v) as y
      from d order by id'''
      [model.plain]
      method = "mte"
      sample = "s"
      outcome = "y ~ x + w"
      choice = "s ~ x + w + z"
      cluster = "district"
      estimators = ["normal", "local_iv", "polynomial"]
      [model.absorbed]
      extends = "plain"
      outcome = "y ~ x + w | district"
      choice = "s ~ x + w + z | district"
      """;

  private static final String BOUNDS =
      """
      [model.m]
      method = "mte"
      sample = "d"
      outcome = "worked ~ yob"
      choice = "morekids ~ samesex + yob"
      estimators = ["bounds"]
      bootstrap = 0
      [model.m.bounds]
      grid = 201
      moments = [{ formula = "worked ~ morekids * samesex" }]
      untreated = [{ degree = 1, knots = [0.2, 0.4, 0.6, 0.8] }, { times = "yob" }]
      treated = [{ degree = 2, knots = [0.1, 0.3, 0.5, 0.7], times = "yob" }]
      """;

  private MteDesignSpeed() {}

  /** Takes no arguments. The bounds need ivmte/AE.rda under ROY_DATA_PATH. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    try (TimedRun run = new TimedRun("4g")) {
      Files.writeString(run.file("study.toml"), DISTRICTS);
      run.seconds("run", "study.toml", "--stage", "s");
      System.out.println(
          "| 250 clustered replicates on 100,000 rows | Seconds | With 500 districts | Ratio |\n|---|---|---|---|");
      for (String estimator : List.of("normal", "local_iv", "polynomial")) {
        double plain =
            run.seconds("run", "study.toml", "--stage", "plain." + estimator + ".bootstrap");
        double absorbed =
            run.seconds("run", "study.toml", "--stage", "absorbed." + estimator + ".bootstrap");
        System.out.println(
            "| "
                + String.join(
                    " | ",
                    estimator,
                    Numbers.fixed(plain, 1),
                    Numbers.fixed(absorbed, 1),
                    Numbers.fixed(absorbed / plain, 2))
                + " |");
      }
      Path file =
          Path.of(Objects.requireNonNullElse(System.getenv("ROY_DATA_PATH"), ""), "ivmte", "AE.rda")
              .toAbsolutePath();
      if (Files.exists(file)) {
        Files.writeString(run.file("study.toml"), "[data.d]\npath = '" + file + "'\n" + BOUNDS);
        run.seconds("run", "study.toml");
        System.out.println(
            "\nThe moments and three pairs of bounds on the Angrist-Evans rows, in a cold process: "
                + Numbers.fixed(run.stageSeconds("study", "m.bounds"), 2)
                + " s");
      }
    }
  }
}
