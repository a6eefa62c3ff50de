package roy.econometrics.equilibrium;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Anderson;
import roy.econometrics.optimize.LeastSquares;

/** Finds the prices, and if need be the tax, at which markets clear and the budget balances. */
final class Market {
  /** For log prices, and for the deficit as a share of earnings. */
  static final double TOLERANCE = 1e-10;

  private static final int MOST_ITERATIONS = 60;
  private static final int UNKNOWNS = 3;
  private static final double NUDGE = 1e-5;
  private static final double LONGEST_STEP = 0.3;

  /** A fixed point, with the largest residual of each iteration. */
  record Solution(Prices prices, Flows flows, Technology technology, double[] residuals) {}

  private final Households households;
  private final Series spending;
  private final int span;

  private final double tolerance;

  Market(Households households, Series spending) {
    this(households, spending, TOLERANCE);
  }

  /** With another tolerance for paths. */
  Market(Households households, Series spending, double tolerance) {
    this.tolerance = tolerance;
    this.households = households;
    this.spending = spending;
    span = households.economy.setting().workingYears();
  }

  private double[] residual(Technology technology, int year, double[] supplies, double[] prices) {
    double[] products = technology.prices(year, supplies[0], supplies[1]);
    double earnings =
        supplies[0] * Elementary.exp(prices[0]) + supplies[1] * Elementary.exp(prices[1]);
    return new double[] {
      products[0] - prices[0],
      products[1] - prices[1],
      households.reform.balanced()
          ? (supplies[2] - spending.at(year)) / earnings
          : Elementary.log(1 - households.reform.taxRate()) - prices[2]
    };
  }

  /**
   * What a year's cross-section supplies when it looks like the life of the cohort of this year.
   */
  double[] stationary(int year, Prices prices) {
    Flows life = households.addTo(new Flows(year, span), year, year, prices);
    return IntStream.range(year, year + span)
        .mapToObj(t -> life.at(t, prices))
        .reduce((a, b) -> Vectors.plus(a, 1, b))
        .orElseThrow();
  }

  /** The prices that last, once nothing changes any more after {@code year}. */
  double[] steadyState(Technology technology, int year, double[] start) {
    UnaryOperator<double[]> residual =
        at -> residual(technology, year, stationary(year, Prices.constant(at)), at);
    double[] x = start;
    List<Double> path = new ArrayList<>();
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      LeastSquares.Residuals found =
          LeastSquares.differenced(residual, x, Vectors.constant(UNKNOWNS, NUDGE));
      path.add(largest(found.values()));
      if (largest(found.values()) < TOLERANCE) {
        return x;
      }
      x =
          Vectors.plus(
              x,
              -1,
              limited(
                  Matrices.solve(
                      Matrices.transpose(found.slopes().list().toArray(double[][]::new)),
                      found.values()),
                  LONGEST_STEP / 3));
    }
    throw failure("steady state", path);
  }

  private static double largest(double[] values) {
    return Vectors.max(Vectors.map(values, Math::abs));
  }

  private static double[] limited(double[] step, double longest) {
    return Vectors.scaled(step, Math.min(1, longest / largest(step)));
  }

  private static EstimationException failure(String what, List<Double> path) {
    return new EstimationException(
        "No %s was found. The largest residual went: %s. Enrolment may respond too strongly, or no tax may raise enough.",
        what,
        IntStream.range(0, path.size())
            .filter(k -> k < 5 || k % 10 == 9 || k == path.size() - 1)
            .mapToObj(k -> String.format(Locale.ROOT, "%.1e", path.get(k)))
            .collect(Collectors.joining(", ")));
  }

  /**
   * Newton's method with the Jacobian of the steady state, which depends only on the distance
   * between two years (Auclert, Bardóczy, Rognlie and Straub 2021). Anderson's method makes up for
   * the rest.
   *
   * @param guess also gives the prices before a reform. Before a baseline they are those of its
   *     first year.
   * @param technology as a function of the supplies and their prices, so that it can be estimated
   *     on the way
   */
  Solution transition(
      int first, int years, Prices guess, BiFunction<Flows, Prices, Technology> technology) {
    double[] x =
        Vectors.concat(
            IntStream.range(first, first + years).mapToObj(guess::at).toArray(double[][]::new));
    Anderson anderson = new Anderson(MOST_ITERATIONS);
    UnaryOperator<double[]> newton = UnaryOperator.identity();
    List<Double> path = new ArrayList<>();
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      Prices prices = prices(x, first, guess);
      Flows flows = households.flows(first, years, prices);
      Technology now = technology.apply(flows, prices);
      double[] residual =
          Vectors.concat(
              IntStream.range(first, first + years)
                  .mapToObj(t -> residual(now, t, flows.at(t, prices), prices.at(t)))
                  .toArray(double[][]::new));
      path.add(largest(residual));
      if (largest(residual) < tolerance) {
        return new Solution(
            prices, flows, now, path.stream().mapToDouble(value -> value).toArray());
      }
      if (!Double.isFinite(Vectors.sum(residual))) {
        break;
      }
      if (iteration == 0) {
        int late = first + years + 2 * span;
        newton =
            Matrices.solver(jacobian(now, late, steadyState(now, late, prices.at(late)), years));
      }
      double[] step = newton.apply(residual);
      if (largest(step) > LONGEST_STEP) {
        anderson.reset();
      }
      x =
          anderson.next(
              Vectors.plus(x, -1, limited(step, LONGEST_STEP)), limited(step, LONGEST_STEP));
    }
    throw failure("equilibrium path", path);
  }

  private Prices prices(double[] x, int first, Prices earlier) {
    int from = Math.min(first, households.economy.first()) - 1;
    List<Series> all =
        IntStream.range(0, UNKNOWNS)
            .mapToObj(
                k ->
                    Series.of(
                        from,
                        first + x.length / UNKNOWNS - from,
                        t ->
                            t < first && households.reform.start() >= first
                                ? earlier.at(t)[k]
                                : x[UNKNOWNS * Math.max(0, t - first) + k]))
            .toList();
    return new Prices(all.subList(0, 2), all.get(2));
  }

  private double[][] jacobian(Technology technology, int year, double[] steady, int years) {
    Prices flat = Prices.constant(steady);
    Function<Prices, Flows> near =
        prices -> households.addTo(new Flows(year - span, 2 * span), year - span + 1, year, prices);
    Flows base = near.apply(flat);
    double[] level = base.at(year, flat);
    double[] before = residual(technology, year, level, steady);
    double[][] jacobian = new double[UNKNOWNS * years][UNKNOWNS * years];
    for (int k = 0; k < UNKNOWNS; k++) {
      int moved = k;
      List<Series> all =
          IntStream.range(0, UNKNOWNS)
              .mapToObj(
                  j ->
                      new Series(
                          year - 1,
                          new double[] {
                            steady[j], steady[j] + (j == moved ? NUDGE : 0), steady[j]
                          }))
              .toList();
      Prices nudged = new Prices(all.subList(0, 2), all.get(2));
      Flows flows = near.apply(nudged);
      for (int lag = 1 - span; lag < span; lag++) {
        double[] supplies =
            Vectors.plus(
                level,
                1,
                Vectors.plus(flows.at(year + lag, nudged), -1, base.at(year + lag, flat)));
        double[] change =
            Vectors.plus(residual(technology, year, supplies, nudged.at(year + lag)), -1, before);
        for (int t = Math.max(0, lag); t < years; t++) {
          for (int j = 0; j < UNKNOWNS; j++) {
            // The last year's prices also hold for all later ones.
            jacobian[UNKNOWNS * t + j][UNKNOWNS * Math.min(years - 1, t - lag) + k] +=
                change[j] / NUDGE;
          }
        }
      }
    }
    return jacobian;
  }
}
