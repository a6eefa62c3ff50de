package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;

/**
 * What no method's results may depend on. It runs on every registered method, through the study
 * that {@code roy init} writes.
 */
class InvarianceTest {
  /** Their searches and simulations take minutes, and agree only within their noise. */
  private static final Set<String> SLOW = Set.of("factor", "learning", "schooling", "equilibrium");

  static final Set<String> WITH_BOOTSTRAP =
      Set.of(
          "mte",
          "bounds",
          "difference_in_differences",
          "nonparametric",
          "selection",
          "sensitivity",
          "teachers",
          "learning",
          "equilibrium");

  /** The words that Roy uses for its own rows and columns. */
  private static final List<String> NAMES =
      List.of(
          "n",
          "sigma",
          "rho",
          "lambda",
          "residual",
          "slope",
          "precision",
          "lag1",
          "lagged_score",
          "fit",
          "year",
          "term",
          "value",
          "estimate");

  private static final String ALL = "select * from base order by place";

  /** Counts of rows and tests, which are no point estimates. */
  private static final String NOT_POINTS =
      "\\S+ (fit|rows|tests|\\w+_tests|first_stage_f|linear_first_stage_f|anderson_rubin|linearity|crossing_p\\S+) .*|.* (n|loglik|p|instruments_\\w+|outside_support)";

  /** By method and property, the estimates that need not have it, and why. */
  private static final Map<String, List<String>> EXCEPTIONS =
      Map.of(
          "multilevel moved",
          List.of(
              ".* fit loglik",
              "The restricted likelihood has the determinant of the regressors in it."),
          "value_added copied",
          List.of(".*", "A pupil has one row in a year."),
          "discontinuity copied",
          List.of(
              ".*", "Bandwidths shrink with the number of rows, and a copy is no new information."),
          "summary copied",
          List.of(
              ".* (sd.*|rows.*|\\w+_p) .*",
              "Without weights a standard deviation divides by n − 1."),
          "two_step copied",
          List.of(".* coefficients .*", "The slopes' precisions count rows."),
          "two_step cluster",
          List.of(".* effects.slope .*", "Clusters are of the groups, in the second step."),
          "class_size weights",
          List.of(".* sawtooth.actual .*", "The classes of one enrolment may all have one weight."),
          "bounds weights",
          List.of(
              ".* (lower|upper)_.*",
              "An order statistic may stay the same one. The copies show that weights reach them."));

  @TempDir Path folder;

  private static Stream<String> registered() {
    return new Workspace(Path.of("")).roy("init", "--list").expect(0).out().lines();
  }

  static Stream<String> quick() {
    return registered().filter(method -> !SLOW.contains(method));
  }

  static Stream<String> slow() {
    return registered().filter(SLOW::contains);
  }

  @ParameterizedTest
  @MethodSource("quick")
  void orderNamesUnitsAndCopiesChangeNothing(String method) throws IOException {
    if (method.equals("script")) {
      Workspace.program("Rscript");
    }
    assertInvariant(method, 2);
  }

  @Tag("recovery")
  @ParameterizedTest
  @MethodSource("quick")
  void norDoesAnyNameThatRoyUsesItself(String method) throws IOException {
    if (method.equals("script")) {
      Workspace.program("Rscript");
    }
    assertInvariant(method, NAMES.size());
  }

  @Tag("recovery")
  @ParameterizedTest
  @MethodSource("slow")
  void norDoTheyInTheStructuralModels(String method) throws IOException {
    assertInvariant(method, 2);
  }

  /** The controls are also given so many of the names. */
  private void assertInvariant(String method, int names) throws IOException {
    StarterVariants study = new StarterVariants(folder, method);
    String[] plain =
        WITH_BOOTSTRAP.contains(method) ? new String[] {"bootstrap = 0"} : new String[0];
    StarterVariants.Run usual = study.run(ALL, study.usual(), plain);
    usual.result().expect(0);
    List<String> faults = new ArrayList<>();
    compare(
        method,
        "shuffled",
        usual,
        study.run("select * from base order by hash(place)", study.usual(), plain),
        "",
        faults);
    if (!study.usual().equals(study.withControls("c2", "c1"))) {
      compare(
          method,
          "reordered",
          usual,
          study.run(ALL, study.withControls("c2", "c1"), plain),
          "",
          faults);
      compare(
          method,
          "moved",
          usual,
          study.run(
              "select * replace (100 * c1 + 2000 as c1) from base order by place",
              study.usual(),
              plain),
          ".*(c1|\\(Intercept\\)).*",
          faults);
    }
    List<String> free =
        NAMES.stream()
            .filter(
                name ->
                    !Pattern.compile("\\b" + name + "\\b")
                        .matcher(study.columnsAndOptions())
                        .find())
            .toList();
    for (int k = 0; k + 1 < free.size() && study.usual().contains("c1") && k < names; k += 2) {
      StarterVariants.Run renamed =
          study.run(
              "select * rename (c1 as \""
                  + free.get(k)
                  + "\", c2 as \""
                  + free.get(k + 1)
                  + "\") from base order by place",
              study.withControls(free.get(k), free.get(k + 1)),
              plain);
      renamed.result().expect(0);
      assertArrayEquals(
          sorted(usual),
          sorted(renamed),
          1e-6,
          method + " with controls named " + free.subList(k, k + 2));
    }
    String[] weighted =
        Stream.concat(Stream.of(plain), Stream.of("weights = \"w\"")).toArray(String[]::new);
    StarterVariants.Run byWeight = study.run(ALL, study.usual(), weighted);
    if (!byWeight.objectsTo("weights")
        && !SLOW.contains(method)
        && !skipped(method, "copied").equals(".*")) {
      compare(
          method,
          "copied",
          byWeight,
          study.run(
              "select base.* from base, range(2) r(copy) where copy < w order by place",
              study.usual(),
              plain),
          NOT_POINTS,
          faults);
    }
    assertEquals(List.of(), faults.stream().limit(12).toList());
  }

  private static double[] sorted(StarterVariants.Run run) {
    return run.estimates().values().stream().mapToDouble(Estimate::value).sorted().toArray();
  }

  private static String skipped(String method, String property) {
    return EXCEPTIONS.getOrDefault(method + " " + property, List.of("")).get(0);
  }

  private static void compare(
      String method,
      String property,
      StarterVariants.Run first,
      StarterVariants.Run second,
      String moving,
      List<String> faults) {
    first.result().expect(0);
    second.result().expect(0);
    boolean noisy = SLOW.contains(method);
    first
        .estimates()
        .forEach(
            (key, one) -> {
              double other = second.estimates().getOrDefault(key, Estimate.NONE).value();
              double allowed = noisy ? one.error() : 1e-5 * (1 + Math.abs(one.value()));
              if (one.exists()
                  && allowed > 0
                  && !key.matches(moving)
                  && !key.matches(skipped(method, property))
                  && !(Math.abs(other - one.value()) <= allowed)) {
                faults.add(property + ": " + key + " goes from " + one.value() + " to " + other);
              }
            });
  }

  /**
   * Rows that say how an estimate was made, p-values from a few replicates, and those that a design
   * holds at one value.
   */
  private static final String FIXED =
      "\\S+ (fit|rows\\w*) .*|.* (n|\\w+_df|local_maxima|outside_support|intervals|-1|\\S+_p)|.* crossing_p.*|.* sawtooth.rule .*|.* cdf\\..*";

  @ParameterizedTest
  @MethodSource("quick")
  void weightsAndClustersReachEveryEstimateOrAreRefused(String method) throws IOException {
    if (method.equals("script")) {
      Workspace.program("Rscript");
    }
    StarterVariants study = new StarterVariants(folder, method);
    String[] plain =
        WITH_BOOTSTRAP.contains(method) ? new String[] {"bootstrap = 4"} : new String[0];
    StarterVariants.Run usual = study.run(ALL, study.usual(), plain);
    usual.result().expect(0);
    for (String option : List.of("weights", "cluster")) {
      StarterVariants.Run changed =
          study.run(
              ALL,
              study.usual(),
              Stream.concat(
                      Stream.of(plain),
                      Stream.of(option + (option.equals("weights") ? " = \"w\"" : " = \"g\"")))
                  .toArray(String[]::new));
      if (!changed.objectsTo(option)) {
        changed.result().expect(0);
        ToDoubleFunction<Estimate> part =
            option.equals("weights") ? Estimate::value : Estimate::error;
        assertEquals(
            List.of(),
            usual.estimates().keySet().stream()
                .filter(
                    key ->
                        !key.matches(FIXED)
                            && !key.matches(skipped(method, option))
                            && part.applyAsDouble(usual.estimates().get(key)) != 0
                            && part.applyAsDouble(usual.estimates().get(key))
                                == part.applyAsDouble(
                                    changed.estimates().getOrDefault(key, Estimate.NONE)))
                .limit(12)
                .toList(),
            option);
      }
    }
  }

  /** Each line sets one option, or with a bar first some that it needs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "regression; vcov = 'hc3' / cluster = 'g' | cluster_correction = 'none' / estimator = 'liml' / fuller = 1 / effects = true / wild_draws = 99 / clip_eigenvalues = true / sargan_rows = 'all'",
        "poisson; vcov = 'hc0' / vcov = 'classical' / offset = 'c1' / cluster = 'g' | cluster_correction = 'none'",
        "quantile; quantiles = [0.1, 0.3, 0.9]",
        "summary; vcov = 'classical' / groups = ['w']",
        "choice; model = 'logit' / robust = true / cluster_correction = 'full' / cluster = 'g' | cluster_correction = 'full' / cluster = 'g' | robust = true / weights = 'w' | robust = true",
        "discontinuity; kernel = 'uniform' / degree = 2 / controls = 'c1' / treated = 'below' / bin_width = 2 / cutoff = 50 / bandwidth = 9 / bias_bandwidth = 9 / vcov = 'hc0' / vcov = 'nn' / bandwidth_for = 'effect' / bandwidth = 9 | bandwidth_for = 'effect'",
        "difference_in_differences; controls = 'c1' / never_treated_only = true / window = 2 / weights = 'w' | unit_weight = 'first'",
        "dynamic_panel; lags = 2 / first_instrument_lag = 3 / last_instrument_lag = 3 / time_effects = false / steps = 1",
        "multilevel; estimator = 'ml' / effects = true / slopes = { school = 'ses' }",
        "bounds; endogenous = true / points = 3 / monotone = 'decreasing' / near = { c1 = [0, 0.5] } / quantiles = [0.4] / smoothing = 0.1",
        "nonparametric; degree = 2 / random_degree = 0 / residual_degree = 2 / quantiles = [0.4]",
        "lottery; permutations = 9 / control = true / strata = ['g'] / balance = ['c1'] / controls = ['c2']",
        "class_size; cap = 39 / vcov = 'hc1' / estimator = 'gmm'",
        "mte; link = 'probit' / link = 'linear' / years = 2 / kernel = 'biweight' / bandwidth = 0.2 / residual_bandwidth = 0.1 / support = [0.2, 0.8] / index = 'gain' / outcome_limits = [-9, 9] / degree = 3 / knots = [0.3] / trim = true / late = [0.3, 0.5] / at = { able = { ability = 1 } } / common = 'w' / bounds = { slack = 0.1 }"
      })
  void anOptionChangesSomeEstimateOrGetsAWarning(String method, String options) throws IOException {
    StarterVariants study = new StarterVariants(folder, method);
    Map<List<String>, StarterVariants.Run> without = new HashMap<>();
    for (String option : options.split(" / ", -1)) {
      String[] lines =
          Stream.concat(
                  Stream.of("bootstrap = 0").filter(line -> WITH_BOOTSTRAP.contains(method)),
                  Stream.of(option.split(" \\| ", -1)))
              .toArray(String[]::new);
      String[] needed = Arrays.copyOf(lines, lines.length - 1);
      if (!without.containsKey(List.of(needed))) {
        without.put(List.of(needed), study.run(ALL, study.usual(), needed));
      }
      StarterVariants.Run before = without.get(List.of(needed));
      StarterVariants.Run after = study.run(ALL, study.usual(), lines);
      after.result().expect(0);
      assertTrue(
          after.objectsTo(lines[lines.length - 1].replaceFirst(" = .*", ""))
              || !after.estimates().equals(before.estimates()),
          option);
    }
  }
}
