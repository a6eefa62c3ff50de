package roy.econometrics.selection;

import java.util.Arrays;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * Heckman, Lochner and Taber (2003): the log wage is Z'γ + θ + u, and a person stays home when X'β
 * + αθ + bu + e is positive. Here u is normal, and e is standard normal.
 */
public record WageParameters(
    double[] home, double[] wage, double b, double sigma, double alpha, MassPoints abilities) {
  /** The deviation of bu + e. */
  public double spread() {
    return Math.sqrt(1 + b * b * sigma * sigma);
  }

  int points() {
    return abilities.points().length;
  }

  /** The same model with a mean ability of zero, and its points in ascending order. */
  public WageParameters centred() {
    int[] order = Vectors.order(abilities.points());
    double mean = abilities.mean();
    return shifted(
        mean,
        new MassPoints(
            Vectors.take(abilities.points(), order), Vectors.take(abilities.masses(), order)));
  }

  /** With other abilities, less an amount that goes into the intercepts. */
  WageParameters shifted(double amount, MassPoints others) {
    return new WageParameters(
        Vectors.with(home, new int[1], new double[] {home[0] + alpha * amount}),
        Vectors.with(wage, new int[1], new double[] {wage[0] + amount}),
        b,
        sigma,
        alpha,
        new MassPoints(Vectors.map(others.points(), point -> point - amount), others.masses()));
  }

  /**
   * β, γ, b, log σ, and with several points α, each later point, and its log odds against the
   * first, which is at zero.
   */
  public double[] pack() {
    WageParameters anchored = shifted(abilities.points()[0], abilities);
    double[] masses = abilities.masses();
    return Vectors.concat(
        anchored.home,
        anchored.wage,
        new double[] {b, Elementary.log(sigma)},
        Vectors.constant(points() > 1 ? 1 : 0, alpha),
        Arrays.copyOfRange(anchored.abilities.points(), 1, points()),
        Vectors.generate(points() - 1, k -> Elementary.log(masses[k + 1] / masses[0])));
  }

  /** The inverse of {@link #pack}, for a model of this one's size. */
  public WageParameters unpack(double[] packed) {
    int at = home.length + wage.length;
    double[] masses = Vectors.generate(points(), k -> k == 0 ? 0 : packed[at + 1 + points() + k]);
    Elementary.softmax(masses);
    return new WageParameters(
        Arrays.copyOf(packed, home.length),
        Arrays.copyOfRange(packed, home.length, at),
        packed[at],
        Elementary.exp(packed[at + 1]),
        points() > 1 ? packed[at + 2] : 0,
        new MassPoints(Vectors.generate(points(), k -> k == 0 ? 0 : packed[at + 2 + k]), masses));
  }
}
