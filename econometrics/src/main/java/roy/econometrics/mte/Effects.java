package roy.econometrics.mte;

import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;

/**
 * The averages of the MTE in Table 5, with the weights of Tables 1 and A-1B. Each is normalised
 * jointly over people and resistances, so it is the mean effect of the people whom it concerns.
 *
 * @param meanGain the mean of x'(δ1 − δ0)
 * @param atMeanX the marginal effects with x held at its mean
 */
public record Effects(
    double meanGain, double ate, double tt, double tut, Marginal mprte, Marginal atMeanX) {
  private static final double NO_CHOICE = 1e-18;

  /** The marginal policy relevant effects, for a shift in the index, in P, and in P's logarithm. */
  public record Marginal(double index, double additive, double proportional) {}

  /**
   * What the effects need to know of each person.
   *
   * @param gain x'(δ1 − δ0)
   * @param density f(Z'γ), the rate at which a shift in the index moves them
   * @param atPropensity k(P)
   * @param treatedLength the length of the resistances in range at which they would be treated
   * @param treatedIntegral the integral of k over those
   */
  record People(
      double[] weights,
      double[] gain,
      double[] propensity,
      double[] density,
      double[] atPropensity,
      double[] treatedLength,
      double[] treatedIntegral) {}

  /** The effects of a curve, over those people whose propensity is within its range. */
  public static Effects of(
      Curve curve, Link link, double[] allIndex, double[] allGain, double[] allWeights) {
    Support range = curve.range();
    double[] all = link.probabilities(allIndex);
    int[] rows = Vectors.where(all, range::contains);
    return ofAll(
        curve,
        link,
        Vectors.take(allIndex, rows),
        Vectors.take(allGain, rows),
        Vectors.take(allWeights, rows));
  }

  /** Over all these people, with any propensity beyond the range at its end. */
  public static Effects ofAll(
      Curve curve, Link link, double[] index, double[] gain, double[] weights) {
    Support range = curve.range();
    double[] propensity = Vectors.map(link.probabilities(index), range::clamp);
    People people =
        new People(
            weights,
            gain,
            propensity,
            Vectors.map(index, link::density),
            Vectors.map(index, t -> curve.atIndex(link, t)),
            Vectors.map(propensity, p -> p - range.low()),
            Vectors.map(index, t -> curve.integralToIndex(link, t)));
    return of(people, range.width(), curve.integral(range.high()));
  }

  static Effects of(People people, double length, double integral) {
    double[] w = people.weights();
    double meanGain = Vectors.mean(people.gain(), w);
    double treatedLength = Vectors.mean(people.treatedLength(), w);
    double treatedTotal =
        Vectors.mean(Vectors.product(people.gain(), people.treatedLength()), w)
            + Vectors.mean(people.treatedIntegral(), w);
    double total = meanGain * length + integral;
    return new Effects(
        meanGain,
        total / length,
        treatedTotal / treatedLength,
        (total - treatedTotal) / (length - treatedLength),
        marginal(people, Vectors.plus(people.gain(), 1, people.atPropensity())),
        marginal(people, Vectors.map(people.atPropensity(), k -> meanGain + k)));
  }

  private static Marginal marginal(People people, double[] mte) {
    // Those who have no choice are at no margin.
    double[] w =
        Vectors.generate(
            mte.length, i -> people.density()[i] > NO_CHOICE ? people.weights()[i] : 0);
    return new Marginal(
        Vectors.mean(mte, Vectors.product(w, people.density())),
        Vectors.mean(mte, w),
        Vectors.mean(mte, Vectors.product(w, people.propensity())));
  }
}
