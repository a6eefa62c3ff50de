package roy.econometrics.equilibrium;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * How college goes with the types' traits in the panel, through their gains and their tastes alike.
 *
 * @param index by type, that of the panel's probit in the {@code traits}, which have a column of
 *     ones
 */
public record Leaning(double[] index, Columns traits) {
  private static final int MOST_STEPS = 50;

  static Leaning none(int types) {
    return new Leaning(new double[types], Columns.none(types));
  }

  /**
   * By type, the taste that is linear in the traits and at which the types would give the panel's
   * probit back.
   *
   * @param pull what each type's gain adds to its index, which need not be linear in the traits
   */
  double[] tastes(double[] pull) {
    Basis basis = Basis.of(traits);
    Columns x = basis.columns();
    double[] chances = StandardNormal.cdf(index);
    double[] scores =
        Vectors.map(
            index, own -> StandardNormal.inverseMills(own) + StandardNormal.inverseMills(-own));
    double[] total = Vectors.plus(index, 1, basis.residual(pull));
    for (int step = 0; step < MOST_STEPS && x.width() > 0; step++) {
      double[] change =
          x.times(
              new Semidefinite(
                      x.gram(Vectors.product(scores, Vectors.map(total, StandardNormal::density))))
                  .solve(
                      x.transposeTimes(
                          Vectors.product(
                              scores, Vectors.plus(chances, -1, StandardNormal.cdf(total))))));
      double size = Vectors.norm(change) / Math.sqrt(change.length);
      Vectors.addTo(total, Math.min(1, 0.5 / size), change);
      if (size < 1e-10) {
        break;
      }
    }
    return Vectors.plus(total, -1, pull);
  }
}
