package roy.econometrics.mte;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.smoothing.LocalPolynomial;
import roy.econometrics.smoothing.ResidualSquares;

/**
 * The local instrumental variables estimator of the paper's section II.C: fit E(Y | X, P) = X'δ0 +
 * P X'(δ1 − δ0) + K(P) of equation 9 within the support, and differentiate it with respect to P.
 *
 * <p>K takes up the intercepts. The intercept of {@code gain} is therefore arbitrary, and the curve
 * makes up for it.
 *
 * @param untreated δ0
 * @param curveAtPercents k(u) at u = 0, 0.01, ..., 1, extrapolated outside the support
 */
public record LocalIv(
    MteModel model, double[] untreated, Effects effects, double[] curveAtPercents) {
  /** The points at which the model's curve is kept. */
  public static final int CURVE_POINTS = 201;

  /** Integrals over the support are sums over this many midpoints. */
  private static final int CELLS = 1000;

  private static final int PERCENTS = 101;

  /** Takes the people whom {@link MteSample#within} has kept, and their propensity. */
  public static LocalIv fit(
      MteSample sample, Propensity choice, Support support, Smoothing smoothing) {
    double[] p = choice.probabilities();
    requireVariation(p);

    Equation equation = Equation.fit(sample, p, smoothing);
    double[] midpoints = support.midpoints(CELLS);
    double[] targets =
        Vectors.concat(
            p,
            midpoints,
            Vectors.grid(support.low(), support.high(), CURVE_POINTS),
            Vectors.grid(0, 1, PERCENTS));
    double[] k =
        LocalPolynomial.slope(
                smoothing.kernel(), smoothing.bandwidth(), 2, p, sample.weights(), targets)
            .fit(equation.remainder());
    int curveStart = p.length + CELLS;
    int percentStart = curveStart + CURVE_POINTS;
    requireDefined(targets, Arrays.copyOf(k, percentStart));

    GridCurve curve = new GridCurve(support, Arrays.copyOfRange(k, curveStart, percentStart));
    return new LocalIv(
        new MteModel(choice.link(), choice.coefficients(), equation.gain(), curve),
        equation.untreated(),
        effects(
            sample,
            p,
            Vectors.map(choice.index(), choice.link()::density),
            equation.gain(),
            k,
            support),
        Arrays.copyOfRange(k, percentStart, k.length));
  }

  /** The bandwidth for the curve by Fan and Gijbels' criterion: the paper's footnote 20. */
  public static double chooseBandwidth(MteSample sample, double[] p, Smoothing smoothing) {
    requireVariation(p);
    return ResidualSquares.bandwidth(
        smoothing.kernel(), p, Equation.fit(sample, p, smoothing).remainder(), sample.weights());
  }

  /**
   * The linear part of equation 9.
   *
   * @param remainder Y less that part, whose mean given P is K(P)
   */
  record Equation(double[] untreated, double[] gain, double[] remainder) {
    static Equation fit(MteSample sample, double[] p, Smoothing smoothing) {
      int k = sample.x().rank();
      Columns slopes = sample.x().columns().range(1, k);
      Columns regressors = slopes.append(slopes.scaleRows(p));
      List<String> names = new ArrayList<>(sample.xNames().subList(1, k));
      sample.xNames().subList(1, k).forEach(name -> names.add(name + " times the propensity"));
      double[] b =
          DoubleResiduals.coefficients(
              sample.outcome(),
              regressors,
              names,
              p,
              sample.weights(),
              smoothing.kernel(),
              smoothing.residualBandwidth());
      double[] noIntercept = {0};
      return new Equation(
          sample.x().toCoefficients(Vectors.concat(noIntercept, Arrays.copyOf(b, k - 1))),
          sample
              .x()
              .toCoefficients(Vectors.concat(noIntercept, Arrays.copyOfRange(b, k - 1, b.length))),
          Vectors.plus(sample.outcome(), -1, regressors.times(b)));
    }
  }

  static void requireVariation(double[] p) {
    long distinct =
        Arrays.stream(p).map(value -> Math.rint(value * 1e9)).distinct().limit(3).count();
    if (distinct < 3) {
      throw new EstimationException(
          "Local IV differentiates with respect to the propensity, which takes only %d values within"
              + " the support. It needs an instrument with more values. A parametric estimator does"
              + " not: leave \"local_iv\" out of estimators.",
          distinct);
    }
  }

  static void requireDefined(double[] targets, double[] fitted) {
    int[] undefined = Vectors.where(fitted, Double::isNaN);
    if (undefined.length > 0) {
      throw new EstimationException(
          "Too few people have a propensity near %.3f for a local quadratic. Raise the bandwidth, or narrow the support.",
          targets[undefined[0]]);
    }
  }

  /** Takes the curve first at each person's propensity, and then at the midpoints. */
  private static Effects effects(
      MteSample sample, double[] p, double[] density, double[] gain, double[] k, Support support) {
    double cell = support.width() / CELLS;
    double[] integrals = new double[CELLS + 1];
    for (int j = 0; j < CELLS; j++) {
      integrals[j + 1] = integrals[j] + cell * k[p.length + j];
    }
    double[] cellsBelow =
        Vectors.map(p, value -> Math.rint((support.clamp(value) - support.low()) / cell));
    Effects.People people =
        new Effects.People(
            sample.weights(),
            sample.xTimes(gain),
            p,
            density,
            Arrays.copyOf(k, p.length),
            Vectors.scaled(cellsBelow, cell),
            Vectors.map(cellsBelow, count -> integrals[(int) count]));
    return Effects.of(people, support.width(), integrals[CELLS]);
  }
}
