package roy.econometrics.regression;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Span;
import roy.econometrics.linalg.Symmetric;
import roy.econometrics.linalg.Vectors;

/**
 * Least squares, two-stage least squares, LIML and two-step GMM.
 *
 * <p>Fixed effects are removed and rows are scaled by the root of their weight. The rest is done in
 * orthonormal coordinates: those of the exogenous regressors, and then those of what they leave of
 * the instruments or of the endogenous regressors.
 */
public final class LinearRegression {
  /** How the instruments are used. */
  public enum Estimator {
    TSLS,
    LIML,
    GMM
  }

  /** What is left of a variable below this share of its variation is the absorption's error. */
  private static final double ABSORPTION_ERROR = 1e-9;

  /** And below this share of its length, the rounding of data that was kept in single precision. */
  private static final double SINGLE_ROUNDING = 1e-7;

  /** A squared canonical correlation below this is rounding error. */
  private static final double UNIDENTIFIED = 1e-20;

  /** From so many on, the variables are prepared on all cores. */
  private static final int MANY_ROWS = 50_000;

  final LinearProblem problem;
  final ResidualCovariance covariance;
  final double[] y;
  final Span instruments;
  final Span exogenous;

  /** Of what the exogenous regressors leave of the endogenous ones. */
  final Basis endogenous;

  /** By column of that basis, its coordinates on the instruments. */
  final double[][] reach;

  private final FixedEffects effects;
  private final double[] rootWeights;
  private final boolean weighted;
  private final Columns prepared;
  private final double[] unabsorbed;

  public LinearRegression(LinearProblem problem) {
    this(problem, new FixedEffects(problem.fixedEffects(), problem.weights()));
  }

  /** The same equation for another outcome, which repeats none of the work on the regressors. */
  public LinearRegression(LinearRegression other, double[] outcome) {
    LinearProblem old = other.problem;
    problem =
        new LinearProblem(
            outcome,
            old.exogenous(),
            old.endogenous(),
            old.instruments(),
            old.weights(),
            old.fixedEffects(),
            old.inference());
    effects = other.effects;
    covariance = other.covariance;
    weighted = other.weighted;
    rootWeights = other.rootWeights;
    instruments = other.instruments;
    exogenous = other.exogenous;
    prepared = other.prepared;
    unabsorbed = other.unabsorbed;
    endogenous = other.endogenous;
    reach = other.reach;
    y = prepare(outcome);
  }

  /** With effects that are made already, for the problem's sets and weights. */
  public LinearRegression(LinearProblem problem, FixedEffects effects) {
    this.problem = problem;
    this.effects = effects;
    covariance = new ResidualCovariance(problem, effects);
    weighted = Vectors.min(problem.weights()) != 1 || Vectors.max(problem.weights()) != 1;
    rootWeights = weighted ? Vectors.map(problem.weights(), Math::sqrt) : problem.weights();
    Columns known = problem.exogenous().append(problem.instruments());
    List<double[]> variables = Columns.of(problem.outcome()).append(known).list();
    List<double[]> all =
        (problem.outcome().length < MANY_ROWS ? variables.stream() : variables.parallelStream())
            .map(this::prepare)
            .toList();
    y = all.get(0);
    Columns within = Columns.of(y.length, all.subList(1, all.size()));
    instruments = Span.of(within, noise(known));
    exogenous = instruments.first(problem.exogenous().width());
    prepared = problem.endogenous().map(this::prepare);
    unabsorbed =
        Vectors.concat(
            unabsorbed(problem.exogenous(), within), unabsorbed(problem.endogenous(), prepared));
    endogenous =
        Basis.of(Columns.none(y.length))
            .extend(
                prepared.map(x -> exogenous.residual(exogenous.residual(x))),
                Vectors.plus(
                    noise(problem.endogenous()),
                    1e-12,
                    Vectors.generate(prepared.width(), j -> Vectors.norm(prepared.get(j)))));
    reach =
        endogenous.columns().list().stream().map(instruments::coordinates).toArray(double[][]::new);
    Stream.of(reach).forEach(coordinates -> Arrays.fill(coordinates, 0, exogenous.rank(), 0));
  }

  public static LinearFit fit(LinearProblem problem) {
    return new LinearRegression(problem).fit(Estimator.TSLS, 0);
  }

  private double[] prepare(double[] variable) {
    double[] within = effects.remove(variable);
    return weighted ? Vectors.product(within, rootWeights) : within;
  }

  /**
   * What the fixed effects and the instruments leave of a variable that is scaled as the rows are.
   */
  double[] unexplained(double[] scaled) {
    return instruments.residual(
        prepare(Vectors.generate(scaled.length, row -> scaled[row] / rootWeights[row])));
  }

  private double[] noise(Columns columns) {
    double[] weights = problem.weights();
    return Vectors.generate(
        columns.width(),
        j ->
            problem.fixedEffects().isEmpty()
                ? 0
                : Vectors.norm(rootWeights)
                    * (ABSORPTION_ERROR * Vectors.deviation(columns.get(j), weights)
                        + (isSinglePrecision(columns.get(j))
                            ? SINGLE_ROUNDING
                                * Math.sqrt(
                                    Vectors.mean(
                                        Vectors.product(columns.get(j), columns.get(j)), weights))
                            : 0)
                        + 1e-13 * Math.abs(Vectors.mean(columns.get(j), weights))));
  }

  private static boolean isSinglePrecision(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == (float) value)
        && Arrays.stream(values).anyMatch(value -> value != Math.rint(value));
  }

  /** By column, the share of its length that the fixed effects leave. */
  private double[] unabsorbed(Columns raw, Columns within) {
    return Vectors.generate(
        raw.width(),
        j ->
            problem.fixedEffects().isEmpty()
                ? 1
                : Vectors.norm(within.get(j))
                    / Vectors.norm(
                        weighted ? Vectors.product(raw.get(j), rootWeights) : raw.get(j)));
  }

  int rank() {
    return exogenous.rank() + endogenous.rank();
  }

  /** By regressor, its coordinates on the instruments. */
  private double[][] design() {
    return Stream.concat(
            Stream.of(Matrices.identity(instruments.rank())).limit(exogenous.rank()),
            Stream.of(reach))
        .toArray(double[][]::new);
  }

  private double[] fitted(double[] coordinates) {
    return Vectors.plus(
        exogenous.vector(Arrays.copyOf(coordinates, exogenous.rank())),
        1,
        endogenous.columns().times(Arrays.copyOfRange(coordinates, exogenous.rank(), rank())));
  }

  static double[][] inverse(double[][] gram) {
    return Cholesky.of(gram)
        .filter(factor -> IntStream.range(0, gram.length).allMatch(j -> gram[j][j] > UNIDENTIFIED))
        .orElseThrow(
            () ->
                new EstimationException(
                    "The instruments do not identify the equation. Each endogenous regressor needs an excluded instrument that moves it and is not collinear with the controls."))
        .inverse();
  }

  /**
   * An estimate in coordinates. {@code map} takes the instruments' sums with the errors to its own
   * error.
   */
  record Solution(double[] coordinates, double[] residuals, double[][] map, double[][] bread) {}

  /** The k-class estimator, which is two-stage least squares at κ = 1. */
  Solution kClass(double kappa) {
    double[][] design = design();
    double[][] bread =
        inverse(
            Matrices.plus(
                Matrices.scaled(Matrices.times(design, Matrices.transpose(design)), kappa),
                1 - kappa,
                Matrices.identity(rank())));
    return solve(
        Matrices.times(bread, design),
        bread,
        v -> {
          double[] sums = Matrices.times(design, instruments.coordinates(v));
          for (int j = 0; j < endogenous.rank() && kappa != 1; j++) {
            sums[exogenous.rank() + j] =
                kappa * sums[exogenous.rank() + j]
                    + (1 - kappa) * Vectors.dot(endogenous.columns().get(j), v);
          }
          return Matrices.times(bread, sums);
        });
  }

  /**
   * The inverse covariance of the instruments' sums with the residuals of two-stage least squares.
   */
  double[][] efficientWeights() {
    return Cholesky.of(covariance.raw(instruments, kClass(1).residuals()))
        .orElseThrow(
            () ->
                new EstimationException(
                    "The moments' covariance is singular: there are too few clusters, or a dummy marks a single row."))
        .inverse();
  }

  Solution gmm(double[][] weights) {
    double[][] bread = inverse(Matrices.sandwich(design(), weights));
    double[][] map = Matrices.times(bread, Matrices.times(design(), weights));
    return solve(map, bread, v -> Matrices.times(map, instruments.coordinates(v)));
  }

  private Solution solve(double[][] map, double[][] bread, UnaryOperator<double[]> estimator) {
    double[] coordinates = estimator.apply(y);
    double[] residuals = Vectors.plus(y, -1, fitted(coordinates));
    // One refinement recovers the digits lost when the outcome's mean dwarfs its variation.
    double[] correction = estimator.apply(residuals);
    return new Solution(
        Vectors.plus(coordinates, 1, correction),
        Vectors.plus(residuals, -1, fitted(correction)),
        map,
        bread);
  }

  /** LIML's κ, less Fuller's (1977) constant over the first stage's degrees of freedom. */
  public double kappa(double fuller) {
    Basis all = endogenous.extend(Columns.of(exogenous.residual(y)));
    double[][] explained =
        all.columns().list().stream().map(instruments::coordinates).toArray(double[][]::new);
    return 1
            / (1
                - Symmetric.smallestEigenvalue(
                    Matrices.times(explained, Matrices.transpose(explained))))
        - fuller / covariance.residualDf(instruments.rank());
  }

  /** From coordinates to the coefficients of the kept regressors. */
  double[][] transform() {
    double[][] transform = new double[rank()][rank()];
    Matrices.addBlock(transform, 0, 0, exogenous.transform());
    Matrices.addBlock(transform, exogenous.rank(), exogenous.rank(), endogenous.transform());
    if (exogenous.rank() > 0 && endogenous.rank() > 0) {
      double[][] overlap =
          Matrices.transpose(
              prepared.select(endogenous.kept()).list().stream()
                  .map(exogenous::coordinates)
                  .toArray(double[][]::new));
      Matrices.addBlock(
          transform,
          0,
          exogenous.rank(),
          Matrices.scaled(
              Matrices.times(
                  Matrices.times(exogenous.transform(), overlap), endogenous.transform()),
              -1));
    }
    return transform;
  }

  public LinearProblem problem() {
    return problem;
  }

  private Solution solution(Estimator estimator, double fuller) {
    return estimator == Estimator.GMM
        ? gmm(efficientWeights())
        : kClass(estimator == Estimator.LIML ? kappa(fuller) : 1);
  }

  /** The outcome less its fit, which includes the fixed effects. */
  public double[] residuals(Estimator estimator, double fuller) {
    double[] scaled = solution(estimator, fuller).residuals();
    return Vectors.generate(scaled.length, row -> scaled[row] / rootWeights[row]);
  }

  /** Each row's share in the error of some sums of the kept coefficients. */
  public Columns influence(Estimator estimator, double fuller, double[][] sums) {
    Solution solution = solution(estimator, fuller);
    return Columns.of(
        y.length,
        Stream.of(Matrices.times(Matrices.times(sums, transform()), solution.map()))
            .map(row -> Vectors.product(instruments.vector(row), solution.residuals()))
            .toList());
  }

  /** The weighted sum of squares that the fixed effects leave of the outcome. */
  public double withinSquares() {
    return Vectors.dot(y, y);
  }

  public LinearFit fit(Estimator estimator, double fuller) {
    Solution solution = solution(estimator, fuller);
    double[] residuals = solution.residuals();
    double squares = Vectors.dot(residuals, residuals);
    double[][] transform = transform();
    double[][] spread =
        Matrices.sandwich(
            transform,
            problem.inference().isClassical() && estimator != Estimator.GMM
                ? Matrices.scaled(solution.bread(), squares / covariance.residualDf(rank()))
                : Matrices.sandwich(
                    solution.map(),
                    covariance.of(
                        instruments,
                        residuals,
                        rank(),
                        () ->
                            List.of(
                                exogenous.columns().append(endogenous.columns()),
                                Columns.of(
                                    y.length,
                                    Stream.of(solution.map())
                                        .map(instruments::vector)
                                        .toList())))));
    if (problem.inference().kind() == Vcov.MOULTON) {
      spread =
          Matrices.sandwich(
              Matrices.diagonal(
                  Stream.of(Matrices.times(transform, solution.map()))
                      .mapToDouble(
                          row -> covariance.moulton(instruments.vector(row), residuals, rank()))
                      .toArray()),
              spread);
    }
    int offset = problem.exogenous().width();
    int[] keptEndogenous = endogenous.kept();
    int[] kept =
        IntStream.concat(
                IntStream.of(exogenous.kept()), IntStream.of(keptEndogenous).map(j -> j + offset))
            .toArray();
    return new LinearFit(
        kept,
        Matrices.times(transform, solution.coordinates()),
        spread,
        Vectors.product(
            Vectors.take(unabsorbed, kept),
            Vectors.concat(
                exogenous.independence(),
                Vectors.generate(
                    keptEndogenous.length,
                    j ->
                        1
                            / (Math.abs(endogenous.transform()[j][j])
                                * Vectors.norm(prepared.get(keptEndogenous[j])))))),
        covariance.residualDf(rank()),
        covariance.testDf(rank()),
        squares,
        IntStream.range(0, problem.instruments().width())
            .filter(j -> Arrays.binarySearch(instruments.kept(), j + offset) < 0)
            .toArray(),
        new InstrumentTests(this).firstStages());
  }

  /**
   * Those of the t test of each of some sums of the kept coefficients. Under CR2 they are
   * Satterthwaite's.
   */
  public double[] degreesOfFreedom(double[][] sums) {
    return problem.inference().isCr2()
        ? new BellMcCaffrey(problem, effects, exogenous.columns())
            .degreesOfFreedom(
                Stream.of(Matrices.times(sums, transform())).map(exogenous::vector).toList())
        : Vectors.constant(sums.length, covariance.testDf(rank()));
  }

  /** A kept endogenous regressor, net of the exogenous ones. */
  double[] netEndogenous(int kept) {
    return endogenous
        .columns()
        .times(endogenous.toCoordinates(Matrices.identity(endogenous.rank())[kept]));
  }

  /**
   * The outcome less the regressors' part, in its own units and with the fixed effects still in it.
   */
  public double[] unexplainedBy(LinearFit fit) {
    return Vectors.plus(
        problem.outcome(),
        -1,
        problem
            .exogenous()
            .append(problem.endogenous())
            .select(fit.kept())
            .times(fit.coefficients()));
  }

  /** By set and group. */
  public List<double[]> fixedEffects(LinearFit fit) {
    return effects.of(unexplainedBy(fit));
  }
}
