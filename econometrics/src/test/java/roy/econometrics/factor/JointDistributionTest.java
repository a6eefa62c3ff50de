package roy.econometrics.factor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * Geweke's (2004) test. Redrawing the data from the parameters and the parameters from the data
 * leaves the prior in place only if every step of the sampler is right.
 */
@Tag("scaled")
class JointDistributionTest {
  private static final double FREE = Equation.FREE;
  private static final int PEOPLE = 8;

  /** The fewer chains still catch a prior that is misstated by a fifth. */
  private static final int CHAINS = Boolean.getBoolean("roy.audit") ? 3000 : 750;

  private static final int ROUNDS = 15;

  private static final Columns COVARIATES =
      Columns.of(
          Vectors.constant(PEOPLE, 1),
          RandomStream.of(1, 1).normals(PEOPLE),
          RandomStream.of(1, 2).normals(PEOPLE),
          RandomStream.of(1, 3).normals(PEOPLE));

  private static Equation equation(
      int variable, boolean binary, Equation.Domain domain, int[] covariates, double... pattern) {
    return new Equation(
        "y" + variable + domain,
        variable,
        binary,
        domain,
        covariates,
        pattern,
        binary || domain.level() < 0 ? 0 : 1 - 0.1 * variable);
  }

  /** Continuous and binary measurements and outcomes, the last with state dependence. */
  private static FactorModel model(Choice choice, boolean secondIsKnown) {
    return model(choice, secondIsKnown, List.of(), new int[2][0]);
  }

  static FactorModel model(
      Choice choice, boolean secondIsKnown, List<Equation> more, int[][] means) {
    int[] x = {0, 1};
    List<Equation> equations =
        new ArrayList<>(
            List.of(
                equation(0, false, Equation.Domain.EVERYONE, x, 1, 0),
                equation(1, true, Equation.Domain.EVERYONE, x, FREE, 0)));
    for (int level = 0; level < choice.levels(); level++) {
      equations.add(
          equation(
              2, false, Equation.Domain.at(level), new int[] {0, 2}, FREE, level == 0 ? 1 : FREE));
      equations.add(
          equation(3, false, Equation.Domain.at(level), new int[] {0, 1, 2, 3}, FREE, FREE));
      equations.add(equation(4, true, Equation.Domain.at(level), new int[] {0}, 0, FREE));
      equations.add(equation(5, true, new Equation.Domain(level, 4, 0), new int[] {0}, FREE, 0));
      equations.add(equation(5, true, new Equation.Domain(level, 4, 1), x, 0, FREE));
    }
    equations.addAll(more);
    return new FactorModel(
        List.of(new Factor("a", 3, true), new Factor("b", secondIsKnown ? 2 : 1, secondIsKnown)),
        means,
        equations,
        Optional.of(choice));
  }

  /**
   * With two ordinal measurements, of which one has a fixed loading, a censored one, and factors
   * that depend on covariates.
   */
  static FactorModel withEveryKind(Choice choice) {
    BiFunction<Response, double[], Function<Integer, Equation>> measurement =
        (response, pattern) ->
            variable ->
                new Equation(
                    "m" + variable,
                    variable,
                    response,
                    Equation.Domain.EVERYONE,
                    new int[] {0, 2},
                    pattern,
                    0);
    return model(
        choice,
        true,
        List.of(
            measurement
                .apply(Response.ordinal(List.of(1.0, 2.0, 3.0, 4.0)), new double[] {FREE, 0})
                .apply(6),
            measurement
                .apply(Response.ordinal(List.of(1.0, 2.0, 3.0)), new double[] {0.5, 0})
                .apply(7),
            measurement.apply(Response.censored(-0.5, 1.2, 0.2), new double[] {FREE, 0}).apply(8)),
        new int[][] {{1, 3}, {2}});
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ordinalAndCensoredScoresAndFactorMeansLeaveThePriorInPlace(boolean collapse) {
    assertTrue(
        largestGap(
                withEveryKind(Choice.gainLessCost(new int[] {0, 1}, new double[] {1, FREE})),
                collapse,
                1)
            < 4.5);
  }

  /** The step is taken on its own, and often, along a ridge that is fixed beforehand. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theStepAlongTheRidgeOfSelectionLeavesThePriorInPlace(boolean ordered) {
    FactorModel model =
        withEveryKind(
            ordered
                ? Choice.ordered(new int[] {0, 1}, new int[][] {{2}, {0, 3}})
                : Choice.gainLessCost(new int[] {0, 1}, new double[] {1, FREE}));
    Priors priors = priors(model, 1);
    RandomStream random = RandomStream.of(2004, 1);
    FactorParameters somewhere = fromPrior(model, priors, random);
    List<SelectionStep> steps =
        SelectionStep.at(somewhere, Simulation.draw(somewhere, COVARIATES, random).data(), priors);
    assertEquals(1, steps.size());
    assertTrue(
        largestGap(
                model,
                priors,
                (at, stream) -> {
                  GibbsSampler sampler = atTheTruth(at, priors, stream);
                  sampler.blocks().forEach(block -> LatentStep.drawIndices(block, at, stream));
                  steps.get(0).draw(sampler.blocks(), sampler.parameters(), false, stream);
                  sampler
                      .blocks()
                      .forEach(
                          block -> LatentStep.drawFactors(block, sampler.parameters(), stream));
                  new RegressionStep(model, sampler.blocks(), priors)
                      .draw(sampler.parameters(), stream);
                  return sampler.parameters();
                })
            < 4.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theRestrictedChoiceLeavesThePriorInPlace(boolean collapse) {
    assertTrue(
        largestGap(
                model(Choice.gainLessCost(new int[] {0, 1}, new double[] {FREE, 1}), true),
                collapse,
                1)
            < 4.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theOrderedChoiceWithAnUnknownFactorLeavesThePriorInPlace(boolean collapse) {
    assertTrue(
        largestGap(
                model(Choice.ordered(new int[] {0, 1}, new int[][] {{2}, {0, 3}}), false),
                collapse,
                1)
            < 4.5);
  }

  @Test
  void aSamplerWithAnotherPriorIsCaught() {
    assertTrue(largestGap(model(Choice.binary(new int[] {0, 1}), true), true, 1.2) > 6);
  }

  /**
   * Independent chains start from the prior, so the change in each statistic has mean zero and a
   * known error. Among 300 statistics a gap of 4.5 errors arises by chance once in 500 runs.
   */
  private static double largestGap(FactorModel model, boolean collapse, double misstatement) {
    Priors used = priors(model, misstatement);
    AtomicInteger rounds = new AtomicInteger();
    return largestGap(
        model,
        priors(model, 1),
        (at, random) -> {
          GibbsSampler sampler = atTheTruth(at, used, random);
          sampler.iterate(collapse && rounds.getAndIncrement() % 3 == 0, false);
          sampler.iterate(false, false);
          return sampler.parameters();
        });
  }

  private static double largestGap(
      FactorModel model,
      Priors truth,
      BiFunction<FactorParameters, RandomStream, FactorParameters> step) {
    RandomStream random = RandomStream.of(2004, 0);
    List<double[]> changes = new ArrayList<>();
    for (int chain = 0; chain < CHAINS; chain++) {
      FactorParameters at = fromPrior(model, truth, random);
      double[] before = statistics(at);
      for (int round = 0; round < ROUNDS; round++) {
        at = step.apply(at, random);
      }
      changes.add(Vectors.plus(statistics(at), -1, before));
    }
    double[] ones = Vectors.constant(CHAINS, 1);
    return Stream.of(Matrices.transpose(changes.toArray(double[][]::new)))
        .filter(change -> Vectors.norm(change) > 1e-9)
        .mapToDouble(
            change ->
                Math.abs(Vectors.mean(change, ones))
                    * Math.sqrt(CHAINS)
                    / Vectors.deviation(change, ones))
        .max()
        .orElseThrow();
  }

  static Priors priors(FactorModel model, double misstatement) {
    int count = model.equations().size();
    return Priors.of(
        model,
        COVARIATES,
        Vectors.generate(count, e -> model.equation(e).binary() ? 1 : 0.8 + 0.1 * e),
        Vectors.generate(count, e -> model.equation(e).binary() ? 0 : 0.5),
        0.5,
        0.7 * misstatement);
  }

  /** A sampler of new data, which starts at the factors that gave it. */
  private static GibbsSampler atTheTruth(FactorParameters at, Priors priors, RandomStream random) {
    Simulation people = Simulation.draw(at, COVARIATES, random);
    people.data().values()[0][0] = Double.NaN;
    people.data().values()[1][1] = Double.NaN;
    people.data().values()[3][2] = Double.NaN;
    GibbsSampler sampler = new GibbsSampler(people.data(), at, priors, random);
    for (Block block : sampler.blocks()) {
      for (int k = 0; k < block.factors.length; k++) {
        for (int i = 0; i < block.size(); i++) {
          block.factors[k][i] =
              people.factors()[k][block.people[i]] + at.factorMeans(k, COVARIATES)[block.people[i]];
          block.components[k][i] = people.components()[k][block.people[i]];
        }
      }
    }
    return sampler;
  }

  /** Each parameter and its square, bounded so that the mean of each is soon normal. */
  private static double[] statistics(FactorParameters at) {
    double[] values =
        Vectors.concat(
            Vectors.concat(at.slopes),
            Vectors.concat(at.cuts),
            Vectors.concat(at.means),
            at.variances,
            at.thresholds,
            new double[] {at.costScale},
            Stream.of(at.factors)
                .flatMapToDouble(
                    f ->
                        DoubleStream.of(
                            Vectors.concat(
                                f.weights(),
                                f.means(),
                                f.variances(),
                                new double[] {f.variance(), f.skewness()})))
                .toArray());
    return Vectors.concat(
        Vectors.map(values, StrictMath::atan), Vectors.map(values, v -> StrictMath.atan(v * v)));
  }

  static FactorParameters fromPrior(FactorModel model, Priors priors, RandomStream random) {
    int count = model.equations().size();
    double[][] slopes = new double[count][];
    for (int e = 0; e < count; e++) {
      Equation equation = model.equation(e);
      int own =
          e == model.index()
              ? model.choice().orElseThrow().covariates().length
              : equation.covariates().length;
      slopes[e] =
          Arrays.copyOf(
              normal(Arrays.copyOf(priors.coefficients()[e], own), random), equation.slopes());
      slopes[e][0] += priors.centres()[e];
      for (int k = 0; k < 2; k++) {
        slopes[e][equation.slot(k)] = random.normal() / Math.sqrt(priors.loadingPrecision(e, k));
      }
    }
    double[] variances =
        Vectors.generate(count, e -> model.equation(e).binary() ? 1 : priors.shock(e).draw(random));
    NormalMixture[] factors = new NormalMixture[2];
    Arrays.setAll(
        factors,
        k -> {
          int size = model.factors().get(k).components();
          double[] weights =
              Variates.dirichlet(random, Vectors.constant(size, Priors.COMPONENT_COUNT));
          double[] free = Vectors.scaled(random.normals(size), Math.sqrt(priors.meanVariance(k)));
          return new NormalMixture(
              weights,
              Vectors.plus(
                  free, -Vectors.dot(weights, free) / Vectors.dot(weights, weights), weights),
              Vectors.generate(size, j -> priors.component(k).draw(random)));
        });
    double costScale =
        model.hasCost()
            ? Math.sqrt(Variates.gamma(random, Priors.COST_SHAPE) / priors.costRate())
            : 1;
    double[][] cuts =
        model.equations().stream()
            .map(
                e ->
                    Vectors.cumulative(
                        Vectors.generate(
                            e.response().cuts(),
                            j ->
                                j == 0
                                    ? 0
                                    : Math.abs(random.normal())
                                        / Math.sqrt(Priors.WIDTH_PRECISION))))
            .toArray(double[][]::new);
    double[][] means =
        Stream.of(priors.means())
            .map(precision -> normal(precision, random))
            .toArray(double[][]::new);
    while (true) {
      FactorParameters drawn =
          new FactorParameters(
              model,
              Matrices.copy(slopes),
              variances,
              factors,
              normal(priors.thresholds(), random),
              costScale,
              cuts,
              means);
      priors.offsetTies(drawn, -1);
      if (Choice.areOrdered(drawn.limits(COVARIATES))) {
        return drawn;
      }
    }
  }

  private static double[] normal(double[][] precision, RandomStream random) {
    return Cholesky.of(precision)
        .orElseThrow()
        .normalWithPrecision(new double[precision.length], random.normals(precision.length));
  }
}
