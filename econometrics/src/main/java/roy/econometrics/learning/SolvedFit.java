package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * The utilities that fit the choices best under the solved model. Each step solves it with its
 * derivatives, and takes one step of scoring in the logit that they give. That is a
 * pseudo-likelihood iteration (Aguirregabiria and Mira 2002), within a region that it can trust.
 * The first stage stays as it is, and with it each person's type probabilities.
 */
public final class SolvedFit {
  private static final int MOST_STEPS = 40;
  private static final int MOST_RETREATS = 4;

  /**
   * At first a step changes no term of a utility by more than this. The bound doubles after a
   * success.
   */
  private static final double FIRST_REACH = 2;

  private static final double LONGEST_REACH = 8;

  /**
   * With more than this to add to the log-likelihood, a step sends people elsewhere, and the points
   * are drawn again after it.
   */
  private static final double FAR = 100;

  /**
   * A slight pull towards zero, as of a normal prior with a standard deviation of 10 in the value
   * of a choice. It keeps a term that predicts perfectly finite.
   */
  private static final double PRECISION = 0.01;

  /** A situation with less weight than this is left out. */
  private static final double NEGLIGIBLE = 1e-4;

  /**
   * The estimates.
   *
   * @param remaining what another step was expected to add to the log-likelihood
   * @param closed the choices that the limits rule out, which were left out
   */
  public record Fit(
      double[] utilities, double logLikelihood, int steps, double remaining, double closed) {}

  private record Height(
      ValueFunction value,
      double logLikelihood,
      double penalised,
      double[] gradient,
      double[][] information) {
    double[] utilities() {
      return value.parameters.utilities();
    }
  }

  private final LearningParameters start;
  private final Solver solver;
  private final List<Choices.Seen> seen = new ArrayList<>();
  private final int[] free;
  private final double[] sizes;
  private final double[] precisions;
  private double closed;

  /** {@code held} are the parameters that stay at their start. */
  public SolvedFit(LearningParameters start, CaseWeights weights, Solver solver, int[] held) {
    this.start = start;
    this.solver = solver;
    Menu menu = start.model().menu();
    for (Choices.Seen own : Choices.of(start, weights.cases, weights.weights, NEGLIGIBLE)) {
      List<Menu.Alternative> choices = menu.alternatives(Menu.status(own.situation().state()));
      for (int a = 0; a < choices.size(); a++) {
        if (!solver.horizon().allows(menu, own.situation().state(), choices.get(a).school())) {
          closed += own.counts()[a];
          own.counts()[a] = 0;
        }
      }
      seen.add(own);
    }
    free =
        IntStream.range(0, start.utilities().length)
            .filter(j -> IntStream.of(held).noneMatch(k -> k == j))
            .toArray();
    sizes = sizes();
    precisions = Vectors.scaled(Vectors.product(sizes, sizes), PRECISION);
    FlowUtility utility = new FlowUtility(start.model());
    for (int c = 0; c < start.model().utilities().size(); c++) {
      double[] own = BeliefPrior.precisions(weights.cases, start.model().utilities().get(c));
      for (int j = 0; j < own.length; j++) {
        precisions[utility.start(c) + j] += own[j];
      }
    }
  }

  /**
   * Each term is measured by its typical size where it is not zero, so that the pull does not
   * depend on its units.
   */
  private double[] sizes() {
    int width = start.utilities().length;
    double[] squares = new double[width];
    double[] counts = new double[width];
    ValueFunction blank = new ValueFunction(start, solver.horizon());
    for (int n = 0; n < seen.size(); n += Math.max(1, seen.size() / 2000)) {
      Situation now = seen.get(n).situation();
      UtilityTerms utility = blank.utility(Menu.status(now.state()));
      for (int a = 0; a < seen.get(n).counts().length; a++) {
        double[] terms = new double[width];
        utility.addLasting(terms, a, now);
        utility.addSwitching(terms, 0, 1, a, now);
        Vectors.addProduct(squares, terms, terms);
        Vectors.addTo(counts, 1, Vectors.map(terms, term -> term == 0 ? 0 : 1));
      }
    }
    return Vectors.generate(
        width, j -> counts[j] == 0 ? 1 : Math.min(Math.sqrt(squares[j] / counts[j]), 1e3));
  }

  /** It stops when another step would add less than {@code tolerance}, or adds nothing. */
  public Fit fit(double tolerance) {
    SolutionPoints points = solver.pointsOf(start);
    Height now = height(start.utilities(), points, true);
    double reach = FIRST_REACH;
    int steps = 0;
    for (int retreats = 0;
        retreats <= MOST_RETREATS && steps < MOST_STEPS && remaining(now) >= tolerance; ) {

      boolean far = remaining(now) > FAR;
      double[] step = step(now, reach);
      Height next = height(Vectors.plus(now.utilities(), 1, step), points, !far);
      if (!(next.penalised() > now.penalised())) {
        reach = length(step) / 4;
        retreats++;
        continue;
      }
      boolean stalled = next.penalised() - now.penalised() < tolerance;
      if (far) {
        points = solver.pointsOf(next.value());
      }
      now = far ? height(next.utilities(), points, true) : next;
      reach = Math.min(2 * reach, LONGEST_REACH);
      retreats = 0;
      steps++;
      if (stalled) {
        break;
      }
    }
    return new Fit(now.utilities(), now.logLikelihood(), steps, remaining(now), closed);
  }

  private double remaining(Height from) {
    return Vectors.dot(step(from, Double.POSITIVE_INFINITY), from.gradient()) / 2;
  }

  /**
   * The scoring step, damped as Levenberg and Marquardt do until it is no longer than {@code
   * reach}.
   */
  private double[] step(Height from, double reach) {
    for (double damping = 0; ; damping = Math.max(1, 2 * damping)) {
      double[][] information =
          Matrices.plus(
              from.information(),
              damping * PRECISION,
              Matrices.diagonal(Vectors.product(sizes, sizes)));
      double[] step =
          Vectors.with(
              new double[precisions.length],
              free,
              new Semidefinite(Matrices.select(information, free))
                  .solve(Vectors.take(from.gradient(), free)));
      if (!(length(step) > reach)) {
        return step;
      }
    }
  }

  /** The most that it changes any term of a utility. */
  private double length(double[] step) {
    return Vectors.max(Vectors.map(Vectors.product(step, sizes), Math::abs));
  }

  private Height height(double[] utilities, SolutionPoints points, boolean derivatives) {
    ValueFunction value = solver.solve(start.with(utilities), points, derivatives);
    int width = utilities.length;
    double sum = 0;
    double[] gradient = Vectors.scaled(Vectors.product(precisions, utilities), -1);
    double penalty = Vectors.dot(gradient, utilities) / 2;
    double[][] information = Matrices.diagonal(precisions);
    List<double[]> block = new ArrayList<>();
    for (Choices.Seen own : seen) {
      double[] counts = own.counts();
      double[][] slopes = new double[derivatives ? counts.length : 0][width];
      double[] values = value.values(own.situation(), slopes);
      double[] chances = values.clone();
      double top = Elementary.softmax(chances);
      for (int a = 0; a < counts.length; a++) {
        sum += counts[a] == 0 ? 0 : counts[a] * (values[a] - top);
      }
      if (derivatives) {
        double[] mean = new double[width];
        Vectors.combine(mean, chances, slopes);
        double weight = Vectors.sum(counts);
        for (int a = 0; a < counts.length; a++) {
          Vectors.addTo(slopes[a], -1, mean);
          Vectors.addTo(gradient, counts[a], slopes[a]);
          block.add(Vectors.scaled(slopes[a], Math.sqrt(weight * chances[a])));
        }
        if (block.size() >= 2048) {
          Matrices.addBlock(information, 0, 0, Columns.ofRows(block, width).gram());
          block.clear();
        }
      }
    }
    Matrices.addBlock(information, 0, 0, Columns.ofRows(block, width).gram());
    return new Height(value, sum, sum + penalty, gradient, information);
  }
}
