package roy.econometrics.regression;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.SharedShocks;

/**
 * Draws the errors of a fitted equation and of its first stages, of the kind that its standard
 * errors allow for.
 *
 * <p>Classical errors are normal, with the residuals' covariance and a variance inverse to the
 * weight. Moulton's, and those clustered in several ways, add a normal effect for each cluster.
 * Robust errors, and those clustered in one way, are the residuals themselves with a random sign
 * for each row or cluster (Wu 1986; Davidson and MacKinnon 2010). Residuals lack the part of the
 * errors that the fit took up, which is all of it for a regressor that only one cluster has. So
 * that part of a normal draw is added back.
 */
public final class ErrorDraws {
  /** The share of a regressor's length that fixed effects leave of one that they absorb. */
  private static final double ABSORBED = 1e-6;

  private final FixedEffects effects;
  private final double[] roots;
  private final Basis regressors;
  private final int df;

  /** The regressors are the exogenous ones and the instruments. */
  public ErrorDraws(Columns x, double[] weights, List<Groups> fixedEffects) {
    effects = new FixedEffects(fixedEffects, weights);
    roots = Vectors.map(weights, Math::sqrt);
    regressors =
        Basis.of(Columns.none(x.rows()))
            .extend(
                x.map(effects::remove).scaleRows(roots),
                Vectors.generate(
                    x.width(),
                    j ->
                        fixedEffects.isEmpty()
                            ? 0
                            : ABSORBED
                                * Vectors.deviation(x.get(j), weights)
                                * Vectors.norm(roots)));
    df = Math.max(1, x.rows() - regressors.rank() - FixedEffects.parameters(fixedEffects));
  }

  public double[] withoutFixedEffects(double[] variable) {
    return effects.remove(variable);
  }

  /** What the regressors and the fixed effects leave of a variable. */
  public double[] residual(double[] variable) {
    return unweighted(regressors.residual(Vectors.product(effects.remove(variable), roots)));
  }

  private double[] unweighted(double[] values) {
    return Vectors.generate(values.length, i -> values[i] / roots[i]);
  }

  /** Each draw has a column of errors for each column of residuals. */
  public Function<RandomStream, Columns> like(Columns residuals, Vcov kind, List<Groups> clusters) {
    boolean classical = kind == Vcov.CLASSICAL && clusters.isEmpty();
    Function<RandomStream, Columns> normal =
        normal(classical ? residuals.scaleRows(roots) : residuals, clusters);
    if (classical) {
      return random -> normal.apply(random).map(this::unweighted);
    }
    if (kind == Vcov.MOULTON || clusters.size() > 1) {
      return normal;
    }
    Groups units = clusters.isEmpty() ? Groups.singletons(roots.length) : clusters.get(0);
    return random -> {
      Supplier<double[]> signs =
          () ->
              Vectors.take(
                  Vectors.generate(units.count(), unit -> 2 * random.below(2) - 1), units.codes());
      Columns kept = residuals.scaleRows(signs.get());
      Columns restored =
          normal
              .apply(random)
              .map(errors -> Vectors.plus(errors, -1, residual(errors)))
              .scaleRows(signs.get());
      return Columns.of(
          roots.length,
          IntStream.range(0, kept.width())
              .mapToObj(j -> Vectors.plus(kept.get(j), 1, restored.get(j)))
              .toList());
    };
  }

  private Function<RandomStream, Columns> normal(Columns residuals, List<Groups> clusters) {
    Columns independent = Basis.of(residuals).columns();
    List<SharedShocks> shocks =
        independent.list().stream().map(column -> SharedShocks.of(column, clusters)).toList();
    List<double[]> loadings =
        residuals.list().stream()
            .map(column -> Vectors.scaled(independent.transposeTimes(column), 1 / Math.sqrt(df)))
            .toList();
    return random -> {
      Columns drawn =
          Columns.of(roots.length, shocks.stream().map(own -> own.draw(random)).toList());
      return Columns.of(roots.length, loadings.stream().map(drawn::times).toList());
    };
  }
}
