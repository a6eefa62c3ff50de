package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Bfgs;
import roy.econometrics.optimize.Objective;
import roy.econometrics.optimize.Objectives;

/**
 * The reduced form that agrees with some flow utilities: when people expect it of their future
 * selves, it is the best fit to what they choose. A simulation needs that fixed point.
 */
public final class ConsistentProbabilities {
  private static final int ROUNDS = 10;
  private static final int MOST_ITERATIONS = 30;
  private static final double FIRST_DAMPING = 0.4;
  private static final double LONGEST_STEP = 0.3;
  private static final double EASING = 0.7;

  /** For the root mean square of the errors in log odds, weighted by their probabilities. */
  private static final double TOLERANCE = 1e-4;

  /** The parameters with their reduced form, and the size of the last step. */
  public record Result(LearningParameters parameters, double residual) {}

  private record Visit(double[] traits, double[] state, Beliefs beliefs) {
    double[] shares(Lives.Rule rule) {
      double[] values = rule.values(traits, state, beliefs);
      Elementary.softmax(values);
      return values;
    }

    /** A rule's probabilities, to the first order around those of the reduced form. */
    double[] linearShares(Lives.Rule rule, Lives.Rule reducedForm) {
      double[] logs = reducedForm.values(traits, state, beliefs);
      double[] shares = Elementary.exp(logs);
      double[] gaps = Vectors.plus(rule.values(traits, state, beliefs), -1, logs);
      double mean = Vectors.dot(shares, gaps);
      return Vectors.generate(shares.length, a -> shares[a] * (1 + gaps[a] - mean));
    }
  }

  private final LearningParameters given;
  private final LearningModel model;

  private ConsistentProbabilities(LearningParameters given) {
    this.given = given;
    this.model = given.model();
  }

  /**
   * Starts from people who ignore the future. Each of the first rounds simulates the states that
   * some of them reach, and takes a step; the last holds the states of all fixed.
   */
  public static Result find(LearningParameters given, List<Lives.Draw> draws, int periods) {
    ConsistentProbabilities search = new ConsistentProbabilities(given);
    double[][] coefficients = Matrices.copy(given.first().probabilities());
    double damping = FIRST_DAMPING;
    double worst = 0;
    for (int round = 0; round <= ROUNDS; round++) {
      Lives lives = new Lives(search.with(coefficients));
      Lives.Rule rule =
          round == 0
              ? new FlowUtility(given.model()).myopic(given)
              : round < ROUNDS ? lives.reducedForm() : lives.structural();
      List<Visit> visits =
          visits(
              lives,
              rule,
              draws.subList(0, round < ROUNDS ? (draws.size() + 2) / 3 : draws.size()),
              periods);
      // Graduates come first, since their choices do not depend on those of the others.
      for (int status = coefficients.length - 1; status >= 0; status--) {
        Fit fit = search.new Fit(visits, status, coefficients);
        if (round == 0) {
          fit.follow(rule);
        } else if (round < ROUNDS) {
          fit.step(damping, true, 0);
        } else {
          worst = Math.max(worst, fit.converge(damping));
        }
      }
      damping *= EASING;
    }
    return new Result(search.with(coefficients), worst);
  }

  private static List<Visit> visits(
      Lives lives, Lives.Rule rule, List<Lives.Draw> draws, int periods) {
    List<Visit> visits = new ArrayList<>();
    for (Lives.Draw draw : draws) {
      Lives.Life life = lives.live(draw, periods, rule);
      IntStream.range(0, periods)
          .forEach(
              t ->
                  visits.add(
                      new Visit(
                          draw.person().traits(), life.states().get(t), life.beliefs().get(t))));
    }
    return visits;
  }

  private LearningParameters with(double[][] probabilities) {
    FirstStage first = given.first().copy();
    System.arraycopy(probabilities, 0, first.probabilities(), 0, probabilities.length);
    return new LearningParameters(model, first, given.shocks(), given.utilities());
  }

  /** The reduced form of one status on some states. It changes the coefficients in place. */
  private final class Fit {
    private final List<Visit> visits;
    private final int status;
    private final double[][] coefficients;
    private final ReducedForm form;
    private final LogitColumns x;

    Fit(List<Visit> all, int status, double[][] coefficients) {
      this.status = status;
      this.coefficients = coefficients;
      visits = all.stream().filter(visit -> Menu.status(visit.state()) == status).toList();
      form = new ReducedForm(model, status);
      x =
          LogitColumns.of(
              Columns.of(
                  visits.size(),
                  Stream.of(model.probabilities().get(status))
                      .map(
                          term ->
                              visits.stream()
                                  .mapToDouble(
                                      v -> term.value(v.traits(), v.state(), v.beliefs().mean))
                                  .toArray())
                      .toList()));
    }

    private Objective objective(Function<Visit, double[]> shares) {
      return Objectives.sum(
          List.of(
              form.logit(x)
                  .likelihood(
                      Columns.ofRows(
                          visits.stream().map(shares).toList(),
                          model.menu().alternatives(status).size()),
                      Vectors.constant(visits.size(), 1)),
              Objectives.ridge(form.precisions(x))));
    }

    void follow(Lives.Rule rule) {
      coefficients[status] =
          Bfgs.approach(objective(visit -> visit.shares(rule)), coefficients[status], 1e-3);
    }

    /**
     * Plain iteration crawls, since errors in the reduced form's trends feed those in its levels.
     * So this is a step of Newton's method, damped towards the plain one. Far from the fixed point
     * it compares log odds, where probabilities would overshoot. It gives the residual before the
     * step.
     */
    double step(double damping, boolean far, double tolerance) {
      Lives lives = new Lives(with(coefficients));
      Lives.Rule chosen = lives.structural();
      Lives.Rule expected = lives.reducedForm();
      Objective.Point point =
          objective(visit -> far ? visit.linearShares(chosen, expected) : visit.shares(chosen))
              .at(coefficients[status]);
      double[] gradient = point.gradient();
      double[][] information = point.information();
      double size =
          Math.sqrt(
              Vectors.dot(gradient, new Semidefinite(information).solve(gradient))
                  / Math.max(1, visits.size()));

      if (size > tolerance) {
        double[][] feedback = feedback(visits, form, with(coefficients));
        double[] step =
            Matrices.solve(
                Matrices.plus(Matrices.scaled(information, 1 + damping), -1, feedback), gradient);
        double length =
            Math.sqrt(Vectors.dot(step, Matrices.times(information, step)) / visits.size());
        Vectors.addTo(coefficients[status], Math.min(1, LONGEST_STEP / length), step);
      }
      return size;
    }

    double converge(double damping) {
      double size = Double.POSITIVE_INFINITY;
      for (int iteration = 0; iteration < MOST_ITERATIONS && !visits.isEmpty(); iteration++) {
        size = step(Math.min(damping, size), size > 0.03, TOLERANCE);
        if (iteration > 0 && size <= TOLERANCE) {
          return size;
        }
      }
      if (visits.isEmpty()) {
        return 0;
      }
      throw new EstimationException(
          "No choice probabilities were found that agree with these flow utilities; they are still off by %.2g. Try a lower discount factor.",
          size);
    }
  }

  /**
   * How the fit's gradient moves with the reduced form, through what people expect. It takes
   * beliefs at their means.
   */
  private static double[][] feedback(
      List<Visit> visits, ReducedForm form, LearningParameters parameters) {
    double[][] feedback = new double[form.size()][form.size()];
    ChoiceProbabilities probabilities = parameters.probabilities();
    FiniteDependence dependence =
        new FiniteDependence(
            parameters,
            (traits, state, beliefs, directions) ->
                new double[parameters.model().menu().alternatives(Menu.status(state)).size()]);
    for (Visit visit : visits) {
      double[] shares =
          Elementary.exp(
              probabilities.expectedLogs(
                  visit.traits(), visit.state(), visit.beliefs().mean, List.of()));
      double[][] offsets = new double[shares.length][form.size()];
      dependence.listen(
          (alternative, weight, state, beliefs, choice) -> {
            if (Menu.status(state) == Menu.status(visit.state())) {
              double[] surprise =
                  Vectors.scaled(
                      Elementary.exp(
                          probabilities.expectedLogs(visit.traits(), state, beliefs, List.of())),
                      -1);
              surprise[choice]++;
              Vectors.addTo(
                  offsets[alternative],
                  weight,
                  form.slopes(visit.traits(), state, beliefs, surprise));
            }
          });
      dependence.row(visit.traits(), visit.state(), visit.beliefs());
      double[] mean = Columns.of(offsets).times(shares);
      double[][] alone = Matrices.diagonal(shares);
      for (int a = 1; a < shares.length; a++) {
        double[] own = form.slopes(visit.traits(), visit.state(), visit.beliefs().mean, alone[a]);
        Vectors.addTo(offsets[a], -1, mean);
        for (int k = 0; k < own.length; k++) {
          if (own[k] != 0) {
            Vectors.addTo(feedback[k], own[k], offsets[a]);
          }
        }
      }
    }
    return feedback;
  }
}
