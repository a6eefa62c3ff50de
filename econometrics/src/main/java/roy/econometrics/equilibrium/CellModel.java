package roy.econometrics.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.econometrics.distribution.NormalTable;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.LeastSquares;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * The outline's three steps from aggregate cells to skill prices, experience profiles and home
 * production.
 */
public final class CellModel {
  /** The people of one sex and schooling in one year and at one experience. */
  public record Cell(
      int year, int experience, double population, double working, double logWage, double hours) {}

  /**
   * One group's first two steps. A profile has the coefficients of experience and its square over
   * 100.
   *
   * @param homeLevels the year effects in the index of staying home, which mix prices and home
   *     production
   * @param fit the root mean squares of the errors in the share who work, and in the log wage
   */
  public record Group(
      Series logPrices,
      Series homeLevels,
      double[] wageProfile,
      double[] homeProfile,
      double[] fit) {}

  /** The third step of one sex: 1 / σε, its standard error, and ρ by schooling. */
  public record HomeProduction(double priceResponse, double error, List<Series> levels) {}

  private CellModel() {}

  /**
   * The cells must cover each of some consecutive years.
   *
   * @param composition the share of each type among a cell's people
   */
  public static Group fit(Workers workers, List<Cell> cells, Function<Cell, double[]> composition) {
    int first = cells.stream().mapToInt(Cell::year).min().orElseThrow();
    int years = cells.stream().mapToInt(Cell::year).max().orElseThrow() - first + 1;
    Columns design =
        Columns.ofRows(
            cells.stream()
                .map(
                    cell ->
                        Vectors.concat(
                            new double[] {
                              cell.experience(), cell.experience() * cell.experience() / 100.0
                            },
                            Vectors.generate(years, t -> cell.year() == first + t ? 1 : 0)))
                .toList(),
            2 + years);
    double[] sizes = cells.stream().mapToDouble(Cell::population).toArray();
    double[] roots =
        Vectors.map(sizes, size -> 100 * Math.sqrt(size * sizes.length / Vectors.sum(sizes)));
    double[] shares = cells.stream().mapToDouble(Cell::working).toArray();
    double[][] weights =
        cells.stream().map(composition).map(workers::weights).toArray(double[][]::new);
    double spread = Math.sqrt(1 + workers.b() * workers.b() * workers.sigma() * workers.sigma());
    double[][] indices =
        IntStream.range(0, workers.home().length)
            .mapToObj(workers::homeIndices)
            .toArray(double[][]::new);
    // By cell: the share who work, and its derivative by their index.
    Function<double[], double[][]> work =
        levels -> {
          double[][] found = new double[2][cells.size()];
          for (int c = 0; c < levels.length; c++) {
            double[] own = indices[cells.get(c).experience()];
            for (int h = 0; h < own.length; h++) {
              double z = -(own[h] + levels[c]) / spread;
              found[0][c] += weights[c][h] * NormalTable.cdf(z);
              found[1][c] -= weights[c][h] * StandardNormal.density(z) / spread;
            }
          }
          return found;
        };
    double start =
        -spread * StandardNormal.quantile(Math.min(0.999, Vectors.mean(shares, sizes)))
            - Vectors.dot(weights[0], indices[0]);
    double[] home =
        LeastSquares.minimize(
            at -> {
              double[][] found = work.apply(design.times(at));
              return new LeastSquares.Residuals(
                  Vectors.product(Vectors.plus(found[0], -1, shares), roots),
                  design.scaleRows(Vectors.product(found[1], roots)));
            },
            Vectors.generate(design.width(), j -> j < 2 ? 0 : start),
            "The fit of the cells' shares who work");

    double[] levels = design.times(home);
    double[][] found = work.apply(levels);
    double[] net =
        Vectors.generate(
            cells.size(),
            c -> {
              double[] own = indices[cells.get(c).experience()];
              double explained =
                  Vectors.dot(
                      Vectors.product(weights[c], workers.wages(cells.get(c).experience())),
                      Vectors.map(own, index -> NormalTable.cdf(-(index + levels[c]) / spread)));
              return cells.get(c).logWage()
                  - (explained + workers.b() * workers.sigma() * workers.sigma() * found[1][c])
                      / found[0][c];
            });
    double[] employed = Vectors.product(sizes, shares);
    LinearFit wages =
        LinearRegression.fit(
            LinearProblem.of(net, design, Vcov.CLASSICAL).sampled(employed, List.of()));
    double[] misses = Vectors.plus(found[0], -1, shares);
    return new Group(
        new Series(first, Arrays.copyOfRange(wages.coefficients(), 2, 2 + years)),
        new Series(first, Arrays.copyOfRange(home, 2, 2 + years)),
        Arrays.copyOf(wages.coefficients(), 2),
        Arrays.copyOf(home, 2),
        new double[] {
          Math.sqrt(Vectors.mean(Vectors.product(misses, misses), sizes)),
          Math.sqrt(wages.weightedSquares() / Vectors.sum(employed))
        });
  }

  /**
   * ρ is quadratic in time, with an intercept for each schooling.
   *
   * @param response NaN to estimate it
   */
  public static HomeProduction homeProduction(List<Group> bySchooling, double response) {
    int years = bySchooling.get(0).logPrices().values().length;
    double[] falls =
        Vectors.concat(
            bySchooling.stream()
                .map(Group::logPrices)
                .map(prices -> Vectors.map(prices.values(), price -> prices.values()[0] - price))
                .toArray(double[][]::new));
    double[] levels =
        Vectors.concat(
            bySchooling.stream()
                .map(group -> group.homeLevels().values())
                .toArray(double[][]::new));
    double[] time = Vectors.generate(2 * years, row -> row % years);
    Columns trend =
        Columns.of(
            Vectors.constant(2 * years, 1),
            Vectors.generate(2 * years, row -> row < years ? 0 : 1),
            time,
            Vectors.product(time, time));
    LinearFit free =
        LinearRegression.fit(
            LinearProblem.of(levels, trend.append(Columns.of(falls)), Vcov.CLASSICAL));
    double used =
        !Double.isNaN(response)
            ? response
            : free.kept().length < 5 ? Double.NaN : free.coefficients()[4];
    double[] fitted =
        trend.times(
            LinearRegression.fit(
                    LinearProblem.of(
                        Vectors.plus(levels, Double.isNaN(used) ? 0 : -used, falls),
                        trend,
                        Vcov.CLASSICAL))
                .coefficients());
    return new HomeProduction(
        used,
        Double.isNaN(response) && !Double.isNaN(used) ? free.standardErrors()[4] : Double.NaN,
        IntStream.range(0, 2)
            .mapToObj(
                s ->
                    new Series(
                        bySchooling.get(s).logPrices().first(),
                        Arrays.copyOfRange(fitted, s * years, (s + 1) * years)))
            .toList());
  }
}
