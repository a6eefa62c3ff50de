package roy.econometrics.schooling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.LeastSquares;
import roy.econometrics.random.RandomStream;

/**
 * Equation 18, with the same draws at every point. A simulated person counts at each level by its
 * probability, so without a choice of participation the criterion is smooth.
 */
public final class SimulatedMoments {
  private static final int MOST_STEPS = 40;

  /**
   * Against the information in the standard errors of the start, so it only holds back what the
   * moments hardly identify.
   */
  private static final double LEAST_DAMPING = 1e-4;

  /** The estimates in packed form, their covariance, and the criterion there. */
  public record Fit(double[] parameters, double[][] covariance, WaldTest overidentification) {}

  private final TasteLayout layout;
  private final SchoolingModel model;
  private final List<Student> students;
  private final double[] weights;
  private final double[][][] shocks;
  private final double centre;

  /** By person: the regressors that each level's moments are taken with. */
  private final double[][] instruments;

  private final Student[][] seen;
  private final double[] observed;
  private final Semidefinite spread;
  private final double[][] root;

  /** Each person is simulated {@code draws} times. */
  public SimulatedMoments(
      TasteLayout layout,
      List<Student> students,
      double[] weights,
      int draws,
      RandomStream random) {
    this.layout = layout;
    this.model = layout.model;
    this.students = students;
    this.weights = Vectors.scaled(weights, 1 / Vectors.sum(weights));
    shocks =
        students.stream()
            .map(
                student ->
                    IntStream.range(0, draws)
                        .mapToObj(d -> random.normals(2 * model.years(0) + 2))
                        .toArray(double[][]::new))
            .toArray(double[][][]::new);
    double[] wages =
        students.stream()
            .flatMapToDouble(s -> Arrays.stream(s.wages()))
            .filter(w -> !Double.isNaN(w))
            .toArray();
    centre = Vectors.sum(wages) / wages.length;
    instruments = SeenYears.covariates(students);
    seen = SeenYears.of(students, instruments, random);
    Columns own =
        Columns.ofRows(
            IntStream.range(0, students.size())
                .mapToObj(
                    i -> {
                      double[] sums = new double[size()];
                      add(sums, students.get(i), instruments[i], 1);
                      return sums;
                    })
                .toList(),
            size());
    observed = own.transposeTimes(this.weights);
    // The covariates are the same on both sides, so only what they leave of a moment varies.
    Basis known = Basis.of(Columns.ofRows(List.of(instruments), instruments[0].length));
    spread =
        new Semidefinite(
            Matrices.scaled(
                own.map(known::residual).gram(Vectors.product(this.weights, this.weights)),
                1 + 1.0 / draws));
    root = Matrices.transpose(spread.root());
  }

  private int perLevel() {
    return 2 * instruments[0].length + 5 + (model.participation() ? 5 : 0);
  }

  private int size() {
    return 3 * perLevel();
  }

  /**
   * For the person's level: its dummy and the mean wage, each times the regressors; wages times the
   * years since school and their square; squared wages; the square and cube of the mean wage; and
   * the share of years at work, alone and times the years, the mean wage, itself and last year's
   * work.
   */
  private void add(double[] sums, Student life, double[] regressors, double weight) {
    double[] own = new double[7];
    int years = 0;
    for (int row = 0; row < life.ages().length; row++) {
      double t = (life.ages()[row] - model.starts().get(life.level())) / 10.0;
      double y = life.wages()[row] - centre;
      if (!Double.isNaN(y)) {
        own[0] += y;
        own[1] += y * t;
        own[2] += y * t * t;
        own[3] += y * y;
      }
      if (t >= 0 && life.working()[row]) {
        own[4]++;
        own[5] += t;
        own[6] += years > 0 && life.working()[row - 1] ? 1 : 0;
      }
      years += t >= 0 ? 1 : 0;
    }
    double each = 1.0 / Math.max(1, years);
    double mean = own[0] * each;
    double share = own[4] * each;
    int at = life.level() * perLevel();
    for (double regressor : regressors) {
      sums[at++] += weight * regressor;
      sums[at++] += weight * regressor * mean;
    }
    double[] rest = {
      own[1] * each,
      own[2] * each,
      own[3] * each,
      mean * mean,
      mean * mean * mean,
      share,
      own[5] * each,
      share * mean,
      share * share,
      own[6] * each
    };
    for (int k = 0; k < (model.participation() ? 10 : 5); k++) {
      sums[at + k] += weight * rest[k];
    }
  }

  /**
   * The gaps between simulated and actual moments, in units in which they are independent standard
   * normals.
   */
  public double[] gaps(double[] parameters) {
    Solution solution = new Solution(model, layout.unpack(parameters), new double[2]);
    double[] sums = Vectors.scaled(observed, -1);
    for (int i = 0; i < students.size(); i++) {
      for (double[] draw : shocks[i]) {
        for (Solution.Node node : solution.nodes(draw[draw.length - 2], draw[draw.length - 1])) {
          double[] chances = solution.probabilities(students.get(i), node);
          for (int level = 0; level < 3; level++) {
            add(
                sums,
                solution.live(seen[i][level], level, node.ability(), draw),
                instruments[i],
                weights[i] * node.weight() * chances[level] / shocks[i].length);
          }
        }
      }
    }
    return Vectors.take(Matrices.times(root, spread.solve(sums)), spread.kept());
  }

  /**
   * Levenberg and Marquardt's steps. Slopes are taken over a standard error in each of some
   * independent directions, which also spans the jumps that participation brings.
   */
  public Fit fit(double[] start, double[][] guess) {
    double[][] directions = new Semidefinite(guess).root();
    UnaryOperator<double[]> at = z -> Vectors.plus(start, 1, Matrices.times(directions, z));
    double[] z = new double[start.length];
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      LeastSquares.Residuals found =
          LeastSquares.differenced(
              own -> gaps(at.apply(own)),
              z,
              Vectors.constant(z.length, model.participation() ? 1 : 0.01));
      double[][] information = found.slopes().gram();
      Cholesky curvature =
          Cholesky.of(information)
              .orElseThrow(
                  () ->
                      new EstimationException(
                          "The moments do not identify the model. Try fewer types or factors."));
      double[] gradient = found.slopes().transposeTimes(found.values());
      double criterion = Vectors.dot(found.values(), found.values());
      double promised = Vectors.dot(step(information, gradient, LEAST_DAMPING), gradient);
      Optional<double[]> next =
          promised < 1e-3
              ? Optional.empty()
              : better(
                  z,
                  information,
                  gradient,
                  own -> Vectors.norm(gaps(at.apply(own))) < Math.sqrt(criterion));
      if (next.isEmpty()) {
        if (promised > (model.participation() ? z.length : 1)) {
          break;
        }
        return new Fit(
            at.apply(z),
            Matrices.sandwich(directions, curvature.inverse()),
            new WaldTest(criterion, found.values().length - z.length));
      }
      z = next.get();
    }
    throw new EstimationException(
        "The simulated moments stopped short of a minimum. Try more draws, or fewer types or factors.");
  }

  private static Optional<double[]> better(
      double[] z, double[][] information, double[] gradient, Predicate<double[]> improves) {
    return DoubleStream.iterate(LEAST_DAMPING, damping -> damping < 1000, damping -> 5 * damping)
        .mapToObj(damping -> Vectors.plus(z, -1, step(information, gradient, damping)))
        .filter(improves)
        .findFirst();
  }

  private static double[] step(double[][] information, double[] gradient, double damping) {
    return Cholesky.of(
            Matrices.plus(
                information, 1, Matrices.diagonal(Vectors.constant(gradient.length, damping))))
        .orElseThrow()
        .solve(gradient);
  }
}
