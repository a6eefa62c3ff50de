package roy.econometrics.learning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Anderson;
import roy.econometrics.random.RandomStream;

/** The first stage: EM, sped up by Anderson's method, from a start of the caller's choosing. */
public final class Em {
  private static final int MEMORY = 50;
  private static final int MOST_ITERATIONS = 500;

  /**
   * Where types are barely identified, the steps wander along a flat ridge. If the least residual
   * has stood for so many iterations, and is this small, that point is the end.
   */
  private static final int PATIENCE = 40;

  private static final double SETTLED = 0.1;

  /** A residual this many times the least shows that the logits' curvature is out of date. */
  private static final double STALE = 4;

  /** Acceleration heads for any fixed point, so plain steps first move away from the saddles. */
  private static final int PLAIN_STEPS = 20;

  /**
   * Beliefs enter the logits, and the M-step ignores that. So the likelihood may fall by a little
   * on the way to the fixed point, and only a larger fall is taken for a bad step.
   */
  private static final double ALLOWED_FALL = 2;

  /**
   * The end of a run.
   *
   * @param penalised the log-likelihood with the priors, by which starts are compared
   * @param residual the length of the last EM step, with each parameter in the standard errors that
   *     it would have if abilities and types were seen
   */
  public record Result(
      FirstStage parameters,
      double logLikelihood,
      double penalised,
      double residual,
      int iterations) {}

  private final LearningModel model;
  private final List<Career> careers;
  final EmStep step;

  public Em(LearningModel model, List<Career> careers) {
    this.model = model;
    this.careers = careers;
    this.step = new EmStep(new Cases(model, careers));
  }

  /** How many of a person's periods can be used, given their missing outcomes and majors. */
  public static int usablePeriods(Menu menu, Career career) {
    return Cases.usable(menu, career).size();
  }

  /** The fit in which all types are alike. It is where every start comes from. */
  public FirstStage pooled() {
    step.weights = step.cases.all.stream().mapToDouble(Cases.Case::logWeight).toArray();
    step.normalise(step.weights);
    FirstStage parameters = FirstStage.blank(model);
    // Without abilities the first step is least squares, whose residuals give them their scale.
    Stream.of(parameters.root()).forEach(row -> Arrays.fill(row, 0));
    parameters = outcomeSteps(parameters, 4);
    for (int e = 0; e < model.outcomes().size(); e++) {
      int ability = model.outcomes().get(e).ability();
      parameters.root()[ability][ability] = Math.sqrt(Vectors.min(parameters.variances()[e]) / 2);
    }
    parameters = outcomeSteps(parameters, 8);
    step.filter(parameters);
    return step.maximiseLogits(parameters);
  }

  private FirstStage outcomeSteps(FirstStage start, int count) {
    FirstStage parameters = start;
    for (int round = 0; round < count; round++) {
      step.filter(parameters);
      parameters = step.maximiseOutcomes(parameters);
    }
    return parameters;
  }

  /**
   * A start with types. People lean to a type by their rank in a mix of how much they study, how
   * much they work and how able they seem. The first starts take one of these, and later ones a
   * random mix. From the third on, abilities begin small, as they would otherwise keep what the
   * types should explain.
   */
  public FirstStage start(FirstStage pooled, int number, RandomStream random) {
    step.expect(pooled);
    double[][] features = new double[3][careers.size()];
    double[] overall = new double[model.abilities()];
    Stream.of(pooled.root())
        .forEach(row -> Vectors.addTo(overall, 1 / Math.max(1e-9, Vectors.norm(row)), row));
    for (int c = 0; c < step.weights.length; c++) {
      features[0][step.cases.all.get(c).person()] +=
          step.weights[c] * Vectors.dot(overall, step.filterOf(c).standardised(pooled.root()).mean);
    }
    for (int i = 0; i < careers.size(); i++) {
      List<Career.Period> periods = careers.get(i).periods();
      features[1][i] =
          (double) periods.stream().filter(p -> p.choice().job() != Menu.NONE).count()
              / periods.size();
      features[2][i] =
          (double) periods.stream().filter(p -> p.choice().school() != Menu.NONE).count()
              / periods.size();
    }
    double[] ones = Vectors.constant(careers.size(), 1);
    double[] mix =
        Vectors.generate(
            3,
            f ->
                (number < 3 ? (f == (number + 1) % 3 ? 1 : 0) : f == 0 ? 1 : random.normal())
                    / Math.max(1e-9, Vectors.deviation(features[f], ones)));
    int[] leaning =
        Quantiles.groups(
            Vectors.plus(Columns.of(features).times(mix), 0.3, random.normals(careers.size())),
            ones,
            model.types());
    double[] logs =
        Vectors.generate(
            step.weights.length,
            c ->
                Elementary.log(step.weights[c])
                    + (leaning[step.cases.all.get(c).person()] == step.cases.all.get(c).type()
                        ? (number < 2 ? 1.5 : 4)
                        : 0));
    step.normalise(logs);
    FirstStage from = pooled.copy();
    Arrays.setAll(from.root(), a -> Vectors.scaled(pooled.root()[a], number < 2 ? 1 : 0.1));
    return fitTo(logs, from, 4);
  }

  private FirstStage fitTo(double[] weights, FirstStage from, int steps) {
    step.weights = weights;
    FirstStage parameters = outcomeSteps(from, steps);
    step.filter(parameters);
    return step.maximiseLogits(parameters);
  }

  /** The same fit with its types in ascending order of their wages in the first sector. */
  public FirstStage ordered(FirstStage parameters) {
    Outcome first = model.outcomes().get(0);
    Career someone = careers.get(0);
    int[] order =
        Vectors.order(
            Vectors.generate(
                model.types(),
                type ->
                    Regressor.sum(
                        first.terms(),
                        parameters.coefficients()[0],
                        someone.traits(),
                        model.slots().withType(someone.start(), type),
                        new double[0])));
    if (Arrays.equals(order, IntStream.range(0, order.length).toArray())) {
      return parameters;
    }
    step.expect(parameters);
    List<Cases.Case> all = step.cases.all;
    double[] weights = new double[all.size()];
    for (int from = 0, to = 0; from < all.size(); from = to) {
      while (to < all.size() && all.get(to).steps() == all.get(from).steps()) {
        to++;
      }
      int shift = (order[all.get(from).type()] - all.get(from).type()) * (to - from);
      System.arraycopy(step.weights, from + shift, weights, from, to - from);
    }
    return fitTo(weights, parameters, 4);
  }

  /** The log-likelihood of grades and wages after each of some plain steps. */
  double[] plainSteps(FirstStage start, int count) {
    FirstStage parameters = start;
    double[] path = new double[count];
    for (int round = 0; round < count; round++) {
      step.expect(parameters);
      path[round] = step.outcomeLogLikelihood;
      parameters = step.maximise(parameters, round == 0);
    }
    return path;
  }

  /**
   * Iterates until the residual is below the tolerance.
   *
   * @param near whether the start is already close to the right fixed point
   */
  public Result run(FirstStage start, double tolerance, boolean near) {
    Anderson anderson = new Anderson(MEMORY);
    FirstStage parameters = start;
    FirstStage fallback = start;
    double height = Double.NEGATIVE_INFINITY;
    double residual = Double.NaN;
    int plain = near ? 1 : PLAIN_STEPS;
    int refreshAt = 1;
    Result least = new Result(start, Double.NaN, Double.NaN, Double.POSITIVE_INFINITY, 0);
    int refreshed = 0;
    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
      step.expect(parameters);

      if (!(step.height > height - ALLOWED_FALL)) {
        if (height == Double.NEGATIVE_INFINITY) {
          throw new EstimationException(
              "The first stage cannot be evaluated at its starting point.");
        }
        // Back to the last good point, from which a full step is taken.
        step.expect(fallback);
        parameters = fitTo(step.weights, fallback, 1);
        height = Double.NEGATIVE_INFINITY;
        refreshAt = iteration + 1;
        plain = 1;
        continue;
      }
      height = step.height;
      fallback = parameters;
      boolean refresh = iteration >= refreshAt;
      FirstStage image = step.maximise(parameters, refresh);
      double[] packed = image.pack();
      double[] scaled = step.residual(parameters, image);
      residual = Vectors.norm(scaled);

      if (residual < tolerance) {
        return new Result(parameters, step.logLikelihood, step.height, residual, iteration);
      }
      if (residual < least.residual()) {
        least = new Result(parameters, step.logLikelihood, step.height, residual, iteration);
      }
      if (least.residual() < SETTLED && iteration >= least.iterations() + PATIENCE) {
        return new Result(
            least.parameters(),
            least.logLikelihood(),
            least.penalised(),
            least.residual(),
            iteration);
      }
      if (residual > STALE * least.residual() && iteration >= refreshed + MEMORY / 3) {
        refreshAt = iteration + 1;
      }
      if (refresh) {
        anderson.reset();
        refreshed = iteration;
        refreshAt =
            iteration + (plain > 1 ? plain : near || residual < 0.5 ? 4 * MEMORY : MEMORY / 3);
      }
      double[] proposed = anderson.next(packed, scaled);
      parameters = plain-- > 0 ? image : image.unpack(proposed);
    }
    throw new EstimationException(
        "The EM stopped short, with a residual of %.2g. Try fewer types, abilities or terms.",
        residual);
  }

  public CaseWeights weights(FirstStage parameters) {
    step.expect(parameters);
    step.maximiseOutcomes(parameters);
    return new CaseWeights(step, parameters);
  }
}
