package roy.stages.mte;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.ResponseBounds;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;

/**
 * The moments of the bounds. Each is a coefficient of least squares or two-stage least squares, and
 * so a sum of the outcomes times factors that depend on the choice (Mogstad, Santos and Torgovitsky
 * 2018, proposition 1).
 */
final class BoundsMoments {
  /**
   * One regression, on cells of people with the same columns.
   *
   * @param instruments by arm, with the exogenous regressors
   * @param kept the regressors whose coefficients count; none for the default, whose moments are
   *     those of orthonormal instruments
   */
  private record Regression(Columns regressors, List<Columns> instruments, int[] kept) {}

  private final double[] treated;
  private final List<Regression> regressions = new ArrayList<>();

  BoundsMoments(List<BoundsSpec.Moment> moments, MteDesign design, Table cells) {
    Column choice = cells.column(design.equations.choice().outcome().columns().get(0));
    treated = design.equations.choice().outcome().values(cells);
    List<Table> arms =
        IntStream.range(0, 2)
            .mapToObj(
                arm -> {
                  int[] rows = new int[cells.rows()];
                  Arrays.fill(rows, Vectors.where(treated, s -> s == arm)[0]);
                  return cells.with(choice.take(rows));
                })
            .toList();
    if (moments.isEmpty()) {
      Columns z = design.z.evaluate(cells);
      Columns none = z.scaleRows(new double[cells.rows()]);
      regressions.add(
          new Regression(
              Columns.none(cells.rows()), List.of(z.append(none), none.append(z)), new int[0]));
    }
    for (BoundsSpec.Moment moment : moments) {
      Formula formula = moment.formula();
      Function<List<Term>, Design> with =
          more ->
              Design.of(
                      Stream.concat(formula.regressors().stream(), more.stream()).toList(),
                      List.of(),
                      formula.hasIntercept(),
                      cells)
                  .independent(cells, warning -> {});
      Design x = with.apply(formula.endogenous());
      Design z = with.apply(formula.instruments());
      moment.keep().stream()
          .filter(term -> !x.names().contains(term))
          .findFirst()
          .ifPresent(
              term -> {
                throw new DataException(
                    "A moment keeps \"%s\", which has no coefficient.%s",
                    term, Spelling.hint(term, x.names()));
              });
      regressions.add(
          new Regression(
              x.evaluate(cells),
              arms.stream().map(z::evaluate).toList(),
              IntStream.range(0, x.size())
                  .filter(j -> moment.keep().isEmpty() || moment.keep().contains(x.names().get(j)))
                  .toArray()));
    }
  }

  /** Takes the cells' weights, and their weighted sums of the outcome. */
  ResponseBounds.Moments of(
      ResponseBounds bounds, double[] propensity, double[] weights, double[] sums) {
    double[] shares = Vectors.scaled(weights, 1 / Vectors.sum(weights));
    List<List<double[]>> factors = List.of(new ArrayList<>(), new ArrayList<>());
    for (Regression regression : regressions) {
      Columns actual = actual(regression.instruments());
      for (double[] row : map(regression, actual, shares)) {
        IntStream.range(0, 2)
            .forEach(arm -> factors.get(arm).add(regression.instruments().get(arm).times(row)));
      }
    }
    List<Columns> byArm = factors.stream().map(own -> Columns.of(weights.length, own)).toList();
    return bounds.moments(
        propensity,
        byArm.stream().map(own -> own.scaleRows(shares)).toList(),
        actual(byArm).transposeTimes(Vectors.scaled(sums, 1 / Vectors.sum(weights))));
  }

  private Columns actual(List<Columns> byArm) {
    return Columns.of(
        treated.length,
        IntStream.range(0, byArm.get(0).width())
            .mapToObj(
                j -> Vectors.generate(treated.length, i -> byArm.get((int) treated[i]).get(j)[i]))
            .toList());
  }

  /** From the instruments' mean products with the outcome to the moments. */
  private static List<double[]> map(Regression regression, Columns instruments, double[] shares) {
    Basis basis = Basis.of(instruments.scaleRows(Vectors.map(shares, Math::sqrt)));
    double[][] whitening =
        Stream.of(Matrices.transpose(basis.transform()))
            .map(row -> Vectors.with(new double[instruments.width()], basis.kept(), row))
            .toArray(double[][]::new);
    if (regression.kept().length == 0) {
      return List.of(whitening);
    }
    Basis reach =
        Basis.of(
            Columns.of(
                Matrices.times(
                    regression.regressors().cross(shares, instruments),
                    Matrices.transpose(whitening))));
    if (reach.dropped().length > 0) {
      throw new EstimationException(
          "The instruments of one of the moments' regressions do not identify it.");
    }
    double[][] map =
        Matrices.times(
            Matrices.times(reach.transform(), reach.columns().list().toArray(double[][]::new)),
            whitening);
    return IntStream.of(regression.kept()).mapToObj(j -> map[j]).toList();
  }
}
