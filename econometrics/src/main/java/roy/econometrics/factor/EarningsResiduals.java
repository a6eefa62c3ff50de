package roy.econometrics.factor;

import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * What the earnings profile leaves unexplained: a person effect, and an AR(1) about it (Appendix B,
 * equations 26 and 27).
 */
public final class EarningsResiduals {
  /** The paper imputes with the mean of this many innovations. */
  private static final int INNOVATIONS_AVERAGED = 10;

  private static final double LARGEST_PERSISTENCE = 0.999;

  private final double[][] residuals;
  private final double[] effects;

  /** The fewest years between two ages at which someone is seen. A biennial panel has 2. */
  private final int step;

  /** The slope on the deviation that many years before. */
  private final double slope;

  private final double persistence;
  private final double[] innovations;

  /** Takes residuals by person and age, with NaN where unseen. Everyone has at least one. */
  public EarningsResiduals(double[][] residuals) {
    this.residuals = residuals;
    effects =
        Vectors.generate(
            residuals.length,
            i -> Vectors.sum(Vectors.take(residuals[i], seen(i))) / seen(i).length);
    step =
        IntStream.range(0, residuals.length)
            .mapToObj(this::seen)
            .flatMapToInt(ages -> IntStream.range(1, ages.length).map(j -> ages[j] - ages[j - 1]))
            .min()
            .orElse(1);
    double[] present = deviations(0);
    double[] lagged = deviations(step);
    if (!(Vectors.norm(lagged) > 0)) {
      throw new EstimationException(
          "Nobody's earnings are seen at two ages of the periods, so their persistence is unknown.");
    }
    slope = Vectors.dot(present, lagged) / Vectors.dot(lagged, lagged);
    persistence = step == 1 ? slope : StrictMath.pow(Math.max(0, slope), 1.0 / step);
    // Over a longer step, several years' innovations add up.
    innovations =
        Vectors.scaled(
            Vectors.plus(present, -slope, lagged),
            1 / Vectors.norm(Vectors.generate(step, years -> StrictMath.pow(persistence, years))));
  }

  private int[] seen(int person) {
    return Vectors.where(residuals[person], Double::isFinite);
  }

  /** The ages at which a person is seen, and also a step before. */
  private IntStream successive(int person) {
    return IntStream.of(seen(person))
        .filter(a -> a >= step && Double.isFinite(residuals[person][a - step]));
  }

  private double[] deviations(int lag) {
    return IntStream.range(0, residuals.length)
        .boxed()
        .flatMapToDouble(i -> successive(i).mapToDouble(a -> residuals[i][a - lag] - effects[i]))
        .toArray();
  }

  /** The paper's estimate of ρ. Taking out person means biases it downwards (Nickell 1981). */
  public double persistence() {
    return persistence;
  }

  /** The ρ under which the paper's estimate is what one expects, given who is seen when. */
  public double correctedPersistence() {
    return expectedEstimate(least()) < slope && slope < expectedEstimate(LARGEST_PERSISTENCE)
        ? stationaryPersistence()
        : Double.NaN;
  }

  /** The same, or the nearest that is stationary. */
  public double stationaryPersistence() {
    double low = least();
    double high = LARGEST_PERSISTENCE;
    for (int halving = 0; halving < 30; halving++) {
      double middle = (low + high) / 2;
      if (expectedEstimate(middle) < slope) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return (low + high) / 2;
  }

  /** Longer steps cannot tell its sign, and it is taken to be positive. */
  private double least() {
    return step == 1 ? -LARGEST_PERSISTENCE : 0;
  }

  private double expectedEstimate(double rho) {
    double[] powers = Vectors.generate(residuals[0].length, lag -> StrictMath.pow(rho, lag));
    double[] withMean = new double[powers.length];
    double products = 0;
    double squares = 0;
    for (int i = 0; i < residuals.length; i++) {
      int[] ages = seen(i);
      double ofMean = 0;
      for (int a : ages) {
        withMean[a] = 0;
        for (int b : ages) {
          withMean[a] += powers[Math.abs(a - b)] / ages.length;
        }
        ofMean += withMean[a] / ages.length;
      }
      for (int a : successive(i).toArray()) {
        products += powers[step] - withMean[a] - withMean[a - step] + ofMean;
        squares += 1 - 2 * withMean[a - step] + ofMean;
      }
    }
    return products / squares;
  }

  public double effectDeviation() {
    return Vectors.deviation(effects, Vectors.constant(effects.length, 1));
  }

  public double innovationDeviation() {
    return Vectors.deviation(innovations, Vectors.constant(innovations.length, 1));
  }

  /** A person's residuals at every age, with the gaps and the later years filled in. */
  public double[] completed(int person, RandomStream random) {
    double[] filled = residuals[person].clone();
    double deviation = 0;
    for (int age = 0; age < filled.length; age++) {
      if (Double.isNaN(filled[age])) {
        double[] drawn =
            Vectors.generate(
                INNOVATIONS_AVERAGED, j -> innovations[random.below(innovations.length)]);
        filled[age] = effects[person] + persistence * deviation + Vectors.sum(drawn) / drawn.length;
      }
      deviation = filled[age] - effects[person];
    }
    return filled;
  }
}
