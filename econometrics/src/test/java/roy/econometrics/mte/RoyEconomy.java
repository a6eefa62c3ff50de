package roy.econometrics.mte;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * People drawn with both potential outcomes, so that any effect can be found by averaging their
 * gains.
 */
final class RoyEconomy {
  static final double[] CHOICE = {0.1, 0.4, 1.2};

  final double[] x;
  final double[] z;
  final double[] v;
  final double[] untreated;
  final double[] treated;
  final MteSample sample;

  /** The gain is 0.3 + 0.2x + k(u) and noise. */
  RoyEconomy(int n, long seed, DoubleUnaryOperator k) {
    this(n, seed, k, new NormalCurve(0.1)::at);
  }

  /** Both outcomes have {@code level(u)} added. */
  RoyEconomy(int n, long seed, DoubleUnaryOperator k, DoubleUnaryOperator level) {
    RandomStream random = RandomStream.of(seed, 0);
    x = random.normals(n);
    z = random.normals(n);
    v = random.normals(n);
    untreated =
        Vectors.generate(
            n,
            i ->
                2
                    + 0.1 * x[i]
                    + level.applyAsDouble(StandardNormal.cdf(v[i]))
                    + 0.2 * random.normal());
    treated =
        Vectors.generate(
            n,
            i ->
                2.3
                    + 0.3 * x[i]
                    + level.applyAsDouble(StandardNormal.cdf(v[i]))
                    + k.applyAsDouble(StandardNormal.cdf(v[i]))
                    + 0.2 * random.normal());
    double[] s = Vectors.generate(n, i -> index(i) > v[i] ? 1 : 0);
    double[] ones = Vectors.constant(n, 1);
    sample =
        new MteSample(
            Vectors.generate(n, i -> s[i] == 1 ? treated[i] : untreated[i]),
            s,
            Basis.of(Columns.of(ones, x)),
            List.of("one", "x"),
            Basis.of(Columns.of(ones, x, z)),
            List.of("one", "x", "z"),
            ones);
  }

  double index(int i) {
    return CHOICE[0] + CHOICE[1] * x[i] + CHOICE[2] * z[i];
  }

  double meanGain(IntPredicate who) {
    return IntStream.range(0, x.length)
        .filter(who)
        .mapToDouble(i -> treated[i] - untreated[i])
        .average()
        .orElseThrow();
  }

  Propensity estimatedPropensity() {
    return sample.propensity(Link.PROBIT, sample.fitChoice(Link.PROBIT).coefficients());
  }

  /** The people within a support, by their estimated propensity. */
  MteSample within(Support support) {
    return sample.within(support, Link.PROBIT, estimatedPropensity().coefficients());
  }

  Support support() {
    return Support.common(estimatedPropensity().probabilities(), sample.treated());
  }
}
