package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The bounds of Mogstad, Santos and Torgovitsky (2018), against an independent linear programme on
 * the same grid.
 */
class MteBoundsTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private static JsonNode reference(String part) throws IOException {
    return new ObjectMapper()
        .readTree(Workspace.external("../reference/mte-bounds.json").toFile())
        .get(part);
  }

  private static String joined(JsonNode list, Function<JsonNode, String> text, String between) {
    return StreamSupport.stream(list.spliterator(), false)
        .map(text)
        .collect(Collectors.joining(between));
  }

  private static String term(JsonNode term) {
    return term.asText().contains("==")
        ? "I(" + term.asText() + ")"
        : term.asText().replace('*', ':');
  }

  /** A power stands for the polynomials up to it, which are all listed. */
  private static String basis(JsonNode parts) {
    return "["
        + joined(
            parts,
            part ->
                "{ degree = "
                    + part.path("power").asInt(part.path("spline_degree").asInt())
                    + ", knots = ["
                    + joined(part.path("knots"), JsonNode::asText, ", ")
                    + "], times = '"
                    + part.path("times").asText("1")
                    + "' }",
            ", ")
        + "]";
  }

  private static String moment(String outcome, JsonNode moment) {
    String formula =
        outcome
            + " ~ "
            + (moment.has("instruments")
                ? "1 | d ~ z"
                : joined(moment.get("regressors"), MteBoundsTest::term, " + "));
    return "{ formula = '"
        + formula
        + "', keep = ["
        + joined(
            moment.path("keep"),
            kept -> "'" + (kept.asText().equals("1") ? "(Intercept)" : term(kept)) + "'",
            ", ")
        + "] }";
  }

  @Test
  void everySampleHasTheBoundsOfTheReference() throws IOException {
    for (JsonNode one : reference("samples")) {
      String outcome = one.get("outcome").asText();
      String among = one.has("among") ? ", among = { x = 2 } }" : " }";
      String target = one.get("target").asText();
      work.study(
              String.join(
                  "\n",
                  "[data.d]",
                  "path = '" + Workspace.external(one.get("data").asText()) + "'",
                  "[model.m]\nmethod = 'mte'\nsample = 'd'\nestimators = ['bounds']\nbootstrap = 0",
                  "outcome = '" + outcome + " ~ " + one.at("/propensity/2").asText() + "'",
                  "choice = '"
                      + one.get("treatment").asText()
                      + " ~ "
                      + joined(one.get("propensity"), MteBoundsTest::term, " + ")
                      + "'",
                  "link = '" + one.get("link").asText() + "'",
                  "[model.m.bounds]\ngrid = 201",
                  "untreated = " + basis(one.get("m0")),
                  "treated = " + basis(one.get("m1")),
                  "moments = ["
                      + joined(one.get("moments"), moment -> moment(outcome, moment), ", ")
                      + "]",
                  target.equals("late")
                      ? "targets.late = { from.z = 1, to.z = 3" + among
                      : target.equals("interval")
                          ? "targets.interval = { resistances = " + one.get("resistances") + among
                          : ""))
          .run()
          .expect(0);
      Estimates found = work.estimates("m");
      String name = target.equals("att") ? "tt" : target;
      assertArrayEquals(
          new double[] {
            one.at("/scipy/grid_of_201/0").asDouble(), one.at("/scipy/grid_of_201/1").asDouble()
          },
          new double[] {
            found.value("bounds", name + "_lower"), found.value("bounds", name + "_upper")
          },
          1e-4,
          one.get("name").asText());
    }
  }

  /**
   * A row for each instrument and choice, with its share as its weight and its mean as its outcome.
   */
  private void population() throws IOException {
    double[][] bernstein = {{0.6, 0.4, 0.3}, {0.75, 0.5, 0.25}};
    double[] shares = {0.5, 0.4, 0.1};
    double[] propensities = {0.35, 0.6, 0.7};
    StringBuilder rows = new StringBuilder("z,d,w,y\n");
    for (int z = 0; z < 3; z++) {
      for (int d = 0; d < 2; d++) {
        double[] b = bernstein[d];
        DoubleUnaryOperator integral =
            u -> b[0] * u + (b[1] - b[0]) * u * u + (b[0] - 2 * b[1] + b[2]) * u * u * u / 3;
        double from = d == 1 ? 0 : propensities[z];
        double to = d == 1 ? propensities[z] : 1;
        rows.append(
            z
                + ","
                + d
                + ","
                + shares[z] * (to - from)
                + ","
                + (integral.applyAsDouble(to) - integral.applyAsDouble(from)) / (to - from)
                + "\n");
      }
    }
    work.write("d.csv", rows.toString());
  }

  private static final String POPULATION =
      """
      [data.d]
      path = "d.csv"
      [sample.s]
      sql = "select d.* from d, range(3)"
      [model.m]
      method = "mte"
      sample = "s"
      outcome = "y ~ 1"
      choice = "d ~ factor(z)"
      weights = "w"
      estimators = ["bounds"]
      outcome_limits = [0, 1]
      late = [0.35, 0.9]
      bootstrap = 0
      [model.m.bounds]
      basis = [{ knots = "propensities" }]
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "2; -0.421; 0.500; moments = [{ formula = 'y ~ 1 | d ~ z', keep = ['d'] }]",
        "3; -0.411; 0.500; moments = [{ formula = 'y ~ 1 | d ~ z', keep = ['d'] }, { formula = 'y ~ d', keep = ['d'] }]",
        "4; -0.320; 0.407; moments = [{ formula = 'y ~ 1 | d ~ I(z == 1)', keep = ['d'] }, { formula = 'y ~ 1 | d ~ I(z == 2)', keep = ['d'] }]",
        "5; -0.138; 0.407; #",
        "6; -0.095; 0.077; monotone = { untreated = 'decreasing', treated = 'decreasing' }",
        "7; 0.000; 0.067; monotone = { untreated = 'decreasing', treated = 'decreasing' }"
      })
  void thePapersIllustrationHasItsPrintedBounds(
      int figure, double lower, double upper, String options) throws IOException {
    population();
    work.study(
            (figure == 7
                    ? POPULATION.replace(
                        "[{ knots = \"propensities\" }]", "[{ degree = 9 }]\ngrid = 'coefficients'")
                    : POPULATION)
                + options)
        .run()
        .expect(0);
    assertEquals(lower, work.estimates("m").value("bounds", "late_0.35_0.9_lower"), 5e-4);
    assertEquals(upper, work.estimates("m").value("bounds", "late_0.35_0.9_upper"), 5e-4);
  }

  @Test
  void aPolicyWithinTheInstrumentsReachIsIdentified() throws IOException {
    population();
    work.study(POPULATION + "[policy.p]\nmodel = 'm'\nset = { z = 'greatest(z, 1)' }")
        .run()
        .expect(0, "per net person moved");
    // The mean of 0.15 − 0.1u − 0.1u² from 0.35 to 0.6.
    double late = 0.15 - 0.1 * 0.475 - 0.1 * (0.216 - 0.042875) / 0.75;
    assertEquals(late, work.estimates("p").value("bounds", "prte_lower"), 1e-6);
    assertEquals(late, work.estimates("p").value("bounds", "prte_upper"), 1e-6);
  }

  @Test
  void theIntervalHoldsTheTruthAndAFalseShapeIsRejected() throws IOException {
    work.study(
            """
        seed = 1
        [data.d]
        simulate = "covariates"
        rows = 8000
        covariates = { x = { share = 0.5 }, v = {}, e = {} }
        [sample.s]
        sql = "select x, id % 3 as z, v < 0.7 * z - 0.7 as d, (e < 0.3 * x - 0.15 - (v < 0.7 * z - 0.7)::integer * 1.5 * v)::integer as y from d"
        [model.m]
        method = "mte"
        sample = "s"
        outcome = "y ~ x"
        choice = "d ~ x + factor(z)"
        estimators = ["bounds"]
        bootstrap = 39
        [model.rising]
        extends = "m"
        bounds.monotone.treated = "increasing"
        """)
        .run()
        .expect(0, "rising.bounds.bootstrap: The moments reject");
    // By symmetry, half of the outcomes are 1 under either choice.
    Estimate ate = work.estimates("m").get("bounds", "ate_lower");
    assertTrue(ate.low() < 0 && ate.high() > 0 && ate.high() - ate.low() < 0.6, ate.toString());
    assertTrue(work.estimates("m").value("bounds_tests", "specification_p") > 0.05);
  }
}
