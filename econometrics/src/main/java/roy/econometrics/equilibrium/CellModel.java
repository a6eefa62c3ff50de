package roy.econometrics.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.NormalTable;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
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
  /**
   * The people of one sex and schooling in one year, in a band of experience. What is not known is
   * NaN.
   *
   * @param experience the band's first year, and {@code width} its number of years
   * @param weight in proportion to the number of people behind it
   */
  public record Cell(
      int year,
      int experience,
      int width,
      double population,
      double weight,
      double working,
      double logWage,
      double hours) {
    /** At one experience, and weighted by its population. */
    public Cell(
        int year, int experience, double population, double working, double logWage, double hours) {
      this(year, experience, 1, population, population, working, logWage, hours);
    }

    public boolean hasWage() {
      return working > 0 && !Double.isNaN(logWage);
    }

    public Cell weighted(double factor) {
      return new Cell(
          year, experience, width, population, factor * weight, working, logWage, hours);
    }

    /** The cells of one year of experience that make it up, with its values. */
    Stream<Cell> singleYears() {
      return IntStream.range(experience, experience + width)
          .mapToObj(x -> new Cell(year, x, population / width, working, logWage, hours));
    }
  }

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

  /**
   * The third step of one sex: 1 / σε, its standard error, and ρ by schooling.
   *
   * @param residuals by schooling, those of the years that are used
   */
  public record HomeProduction(
      double priceResponse, double error, List<Series> levels, List<double[]> residuals) {}

  /** One year of experience within a cell, with each household's share of the cell's people. */
  private record Part(int cell, int year, int experience, double[] shares) {}

  /**
   * By cell: the share who work, its derivatives by the three coefficients that move it, and the
   * sums over workers of the profile's terms and of what else is in their log wage.
   */
  private record Work(double[] shares, double[][] slopes, double[][] ofWorkers) {}

  private final Workers workers;
  private final List<Cell> cells;
  private final int[] years;
  private final List<Part> parts = new ArrayList<>();
  private final double[][] indices;
  private final double[][] wages;
  private final double spread;

  private CellModel(Workers workers, List<Cell> all, Function<Cell, double[]> composition) {
    this.workers = workers;
    years = all.stream().filter(Cell::hasWage).mapToInt(Cell::year).distinct().sorted().toArray();
    cells =
        all.stream()
            .filter(cell -> cell.working() >= 0 && Arrays.binarySearch(years, cell.year()) >= 0)
            .toList();
    for (int c = 0; c < cells.size(); c++) {
      Cell cell = cells.get(c);
      List<double[]> people = cell.singleYears().map(composition).toList();
      double total = Vectors.sum(Vectors.concat(people.toArray(double[][]::new)));
      for (int x = 0; x < people.size(); x++) {
        parts.add(
            new Part(
                c,
                Arrays.binarySearch(years, cell.year()),
                cell.experience() + x,
                workers.weights(Vectors.scaled(people.get(x), 1 / total))));
      }
    }
    spread = Math.sqrt(1 + workers.b() * workers.b() * workers.sigma() * workers.sigma());
    indices =
        IntStream.range(0, workers.home().length)
            .mapToObj(workers::homeIndices)
            .toArray(double[][]::new);
    wages = IntStream.range(0, indices.length).mapToObj(workers::wages).toArray(double[][]::new);
  }

  /**
   * A year without wages gets effects on the line between its neighbours.
   *
   * @param composition the number of each type, for a cell of one year of experience
   */
  public static Group fit(Workers workers, List<Cell> cells, Function<Cell, double[]> composition) {
    return new CellModel(workers, cells, composition).fit();
  }

  private Group fit() {
    double[] sizes = cells.stream().mapToDouble(Cell::weight).toArray();
    double[] roots =
        Vectors.map(sizes, size -> 100 * Math.sqrt(size * sizes.length / Vectors.sum(sizes)));
    double[] shares = cells.stream().mapToDouble(Cell::working).toArray();
    double start =
        -spread * StandardNormal.quantile(Math.min(0.999, Vectors.mean(shares, sizes)))
            - Vectors.mean(indices[parts.get(0).experience()], parts.get(0).shares());
    double[] home =
        LeastSquares.minimize(
            at -> {
              Work work = work(at, false);
              return new LeastSquares.Residuals(
                  Vectors.product(Vectors.plus(work.shares(), -1, shares), roots),
                  design(work.slopes()).scaleRows(roots));
            },
            Vectors.generate(2 + years.length, j -> j < 2 ? 0 : start),
            "The fit of the cells' shares who work");
    Work work = work(home, true);
    int[] paid = IntStream.range(0, cells.size()).filter(c -> cells.get(c).hasWage()).toArray();
    double[] perWorker = Vectors.map(work.shares(), share -> 1 / share);
    double[] net =
        Vectors.generate(
            cells.size(), c -> cells.get(c).logWage() - work.ofWorkers()[2][c] * perWorker[c]);
    Columns design =
        design(new double[][] {work.ofWorkers()[0], work.ofWorkers()[1], work.shares()})
            .scaleRows(perWorker);
    double[] employed = Vectors.take(Vectors.product(sizes, shares), paid);
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(Vectors.take(net, paid), design.take(paid), Vcov.CLASSICAL)
                .sampled(employed, List.of()));
    double[] misses = Vectors.plus(work.shares(), -1, shares);
    return new Group(
        byYear(fit.coefficients()),
        byYear(home),
        Arrays.copyOf(fit.coefficients(), 2),
        Arrays.copyOf(home, 2),
        new double[] {
          Math.sqrt(Vectors.mean(Vectors.product(misses, misses), sizes)),
          Math.sqrt(fit.weightedSquares() / Vectors.sum(employed))
        });
  }

  private Series byYear(double[] coefficients) {
    return Series.through(years, Arrays.copyOfRange(coefficients, 2, coefficients.length));
  }

  /** The first two columns as they are, and the third in the place of each cell's year. */
  private Columns design(double[][] three) {
    double[][] columns = new double[2 + years.length][cells.size()];
    columns[0] = three[0];
    columns[1] = three[1];
    parts.forEach(part -> columns[2 + part.year()][part.cell()] = three[2][part.cell()]);
    return Columns.of(columns);
  }

  private Work work(double[] home, boolean withWages) {
    Work work =
        new Work(
            new double[cells.size()], new double[3][cells.size()], new double[3][cells.size()]);
    for (Part part : parts) {
      int x = part.experience();
      double[] terms = {x, x * x / 100.0, 1};
      double level = home[0] * terms[0] + home[1] * terms[1] + home[2 + part.year()];
      double[] z = Vectors.map(indices[x], index -> -(index + level) / spread);
      double[] works = Vectors.product(part.shares(), Vectors.map(z, NormalTable::cdf));
      double share = Vectors.sum(works);
      double slope =
          -Vectors.dot(
                  part.shares(),
                  Elementary.exp(
                      Vectors.map(z, own -> -own * own / 2 - StandardNormal.LOG_ROOT_TWO_PI)))
              / spread;
      work.shares()[part.cell()] += share;
      for (int j = 0; j < terms.length; j++) {
        work.slopes()[j][part.cell()] += slope * terms[j];
      }
      if (withWages) {
        work.ofWorkers()[0][part.cell()] += share * terms[0];
        work.ofWorkers()[1][part.cell()] += share * terms[1];
        work.ofWorkers()[2][part.cell()] +=
            Vectors.dot(works, wages[x]) + workers.b() * workers.sigma() * workers.sigma() * slope;
      }
    }
    return work;
  }

  /** From all years. */
  public static HomeProduction homeProduction(List<Group> bySchooling, double response) {
    Series prices = bySchooling.get(0).logPrices();
    return homeProduction(
        bySchooling,
        response,
        IntStream.rangeClosed(prices.first(), prices.last()).toArray(),
        new double[2 * prices.values().length]);
  }

  /**
   * ρ is quadratic in time, with an intercept for each schooling.
   *
   * @param response NaN to estimate it
   * @param noise added to the year effects of those years, one schooling after the other
   */
  public static HomeProduction homeProduction(
      List<Group> bySchooling, double response, int[] years, double[] noise) {
    int count = years.length;
    Function<ToDoubleBiFunction<Group, Integer>, double[]> stacked =
        value ->
            Vectors.generate(
                2 * count,
                row -> value.applyAsDouble(bySchooling.get(row / count), years[row % count]));
    double[] falls =
        stacked.apply((group, year) -> group.logPrices().at(years[0]) - group.logPrices().at(year));
    double[] levels =
        Vectors.plus(stacked.apply((group, year) -> group.homeLevels().at(year)), 1, noise);
    double[] time = stacked.apply((group, year) -> year - years[0]);
    Columns trend =
        Columns.of(
            Vectors.constant(2 * count, 1),
            Vectors.generate(2 * count, row -> row < count ? 0 : 1),
            time,
            Vectors.product(time, time));
    LinearFit free =
        LinearRegression.fit(
            LinearProblem.of(levels, trend.append(Columns.of(falls)), Vcov.CLASSICAL));
    double used =
        !Double.isNaN(response)
            ? response
            : free.kept().length < 5 ? Double.NaN : free.coefficients()[4];
    double[] net = Vectors.plus(levels, Double.isNaN(used) ? 0 : -used, falls);
    double[] rho =
        LinearRegression.fit(LinearProblem.of(net, trend, Vcov.CLASSICAL)).coefficients();
    double[] residuals = Vectors.plus(net, -1, trend.times(rho));
    return new HomeProduction(
        used,
        Double.isNaN(response) && !Double.isNaN(used) ? free.standardErrors()[4] : Double.NaN,
        IntStream.range(0, 2)
            .mapToObj(
                s ->
                    Series.of(
                        years[0],
                        years[count - 1] - years[0] + 1,
                        year ->
                            rho[0]
                                + s * rho[1]
                                + (year - years[0]) * (rho[2] + (year - years[0]) * rho[3])))
            .toList(),
        List.of(Arrays.copyOf(residuals, count), Arrays.copyOfRange(residuals, count, 2 * count)));
  }
}
