package roy.econometrics.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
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
 * weight. Moulton's add a normal effect for each cluster. Robust and clustered errors are the
 * residuals themselves with a random sign for each row or cluster (Wu 1986; Davidson and MacKinnon
 * 2010). Residuals lack the part of the errors that the fit took up, which is all of it for a
 * regressor that only one cluster has. So that part of a normal draw is added back.
 *
 * <p>With several clusterings, the signs are those of the one that adds most to the coefficients'
 * variance. The residuals' means within each other clustering are taken out first, and get signs of
 * their own.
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
    if (kind == Vcov.MOULTON) {
      return normal;
    }
    Groups units =
        clusters.stream()
            .max(Comparator.comparingDouble(own -> variance(residuals.get(0), own)))
            .orElseGet(() -> Groups.singletons(roots.length));
    List<Part> parts = new ArrayList<>();
    Columns rest = residuals;
    for (Groups others : clusters) {
      if (!Arrays.equals(others.codes(), units.codes())) {
        Columns within =
            rest.map(new FixedEffects(List.of(others), Vectors.product(roots, roots))::remove);
        parts.add(new Part(plus(rest, -1, within), others));
        rest = within;
      }
    }
    parts.add(new Part(rest, units));
    return random -> {
      Columns kept =
          parts.stream()
              .map(part -> part.signed(random))
              .reduce((a, b) -> plus(a, 1, b))
              .orElseThrow();
      Part restored =
          new Part(
              normal.apply(random).map(errors -> Vectors.plus(errors, -1, residual(errors))),
              units);
      return plus(kept, 1, restored.signed(random));
    };
  }

  private record Part(Columns values, Groups units) {
    Columns signed(RandomStream random) {
      return values.scaleRows(
          Vectors.take(
              Vectors.generate(units.count(), unit -> 2 * random.below(2) - 1), units.codes()));
    }
  }

  private static Columns plus(Columns a, double multiple, Columns b) {
    return Columns.of(
        a.rows(),
        IntStream.range(0, a.width())
            .mapToObj(j -> Vectors.plus(a.get(j), multiple, b.get(j)))
            .toList());
  }

  /** The sum of the clustered variances of the coefficients of orthonormal regressors. */
  private double variance(double[] residuals, Groups clusters) {
    return regressors.columns().scaleRows(Vectors.product(residuals, roots)).list().stream()
        .map(clusters::sums)
        .mapToDouble(sums -> Vectors.dot(sums, sums))
        .sum();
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
