package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * Equation 15 at the points of one period and status, and its regression on their basis. The
 * previous choice only adds to each alternative's utility, so every point gives the value after
 * each of them.
 */
final class BackwardStep {
  /** Their derivatives stay in the cache while every function takes its products with them. */
  private static final int POINTS_AT_ONCE = 16;

  private final ValueFunction value;
  private final List<Situation> points;
  private final LearningModel model;
  private final int status;

  /** How many derivatives are followed. */
  private final int width;

  /** By point and alternative, without what the previous choice adds. */
  private final double[][] values;

  private final double[][][] slopes;

  /** {@code value} must have the later periods. */
  BackwardStep(ValueFunction value, List<Situation> points, int width) {
    this.value = value;
    this.points = points;
    this.width = width;
    model = value.parameters.model();
    status = Menu.status(points.get(0).state());
    slopes =
        new double[points.size()][width == 0 ? 0 : model.menu().alternatives(status).size()][width];
    values =
        IntStream.range(0, points.size())
            .mapToObj(n -> value.withoutSwitching(points.get(n), slopes[n]))
            .toArray(double[][]::new);
  }

  ValueFunction.Layer layer(StateVariables variables) {
    ValueBasis basis =
        new ValueBasis(model, value.horizon, variables.varying(points), points, advantages());
    List<double[]> rows =
        points.stream()
            .map(
                point -> {
                  double[] row = new double[basis.size];
                  basis.expect(
                      point.traits(),
                      point.state(),
                      point.beliefs().mean,
                      point.beliefs(),
                      List.of(),
                      row);
                  return row;
                })
            .toList();
    Ridge regression = new Ridge(Columns.ofRows(rows, basis.size).range(0, basis.size - 1));
    List<Menu.Alternative> previous = model.menu().leadingTo(status);
    double[][] targets = new double[previous.size()][points.size()];
    // By function, its products with the derivatives after each previous choice. The constant's are
    // their sums.
    double[][] products = new double[basis.size][previous.size() * width];
    for (int from = 0; from < points.size(); from += POINTS_AT_ONCE) {
      double[][] derivatives =
          IntStream.range(from, Math.min(points.size(), from + POINTS_AT_ONCE))
              .mapToObj(n -> emax(n, previous, targets))
              .toArray(double[][]::new);
      double[] factors = new double[derivatives.length];
      for (int k = 0; k < basis.size && width > 0; k++) {
        for (int n = 0; n < factors.length; n++) {
          factors[n] = rows.get(from + n)[k];
        }
        Vectors.addMultiples(products[k], factors, derivatives);
      }
    }
    return new ValueFunction.Layer(
        basis,
        Stream.of(targets).map(regression::fit).toArray(double[][]::new),
        IntStream.range(0, previous.size())
            .mapToObj(p -> slopes(regression, products, p * width))
            .toArray(double[][][]::new));
  }

  /**
   * Enters a point's value after each previous choice, for each unit of annuity, and gives its
   * derivatives.
   */
  private double[] emax(int n, List<Menu.Alternative> previous, double[][] targets) {
    Situation point = points.get(n);
    UtilityTerms utility = value.utility(status);
    double scale = 1 / value.annuity(point.state());
    double[] derivatives = new double[previous.size() * width];
    double[] mean = new double[width];
    for (int p = 0; p < previous.size(); p++) {
      Situation after =
          new Situation(
              point.traits(),
              model.menu().withPrevious(point.state(), previous.get(p)),
              point.beliefs());
      double[] chances = Vectors.plus(values[n], 1, utility.switching(after));
      targets[p][n] = scale * Elementary.softmax(chances);
      if (width > 0) {
        Vectors.combine(mean, Vectors.scaled(chances, scale), slopes[n]);
        System.arraycopy(mean, 0, derivatives, p * width, width);
        for (int a = 0; a < chances.length; a++) {
          utility.addSwitching(derivatives, p * width, scale * chances[a], a, after);
        }
      }
    }
    return derivatives;
  }

  private double[][] slopes(Ridge regression, double[][] products, int from) {
    int constant = products.length - 1;
    double[][] byFunction = new double[products.length][width];
    for (int j = 0; j < width; j++) {
      int at = from + j;
      double sum = products[constant][at];
      if (sum != 0) {
        double[] fit =
            regression.solve(
                Vectors.generate(constant, k -> products[k][at] - regression.means[k] * sum),
                sum / points.size());
        for (int k = 0; k < fit.length; k++) {
          byFunction[k][j] = fit[k];
        }
      }
    }
    return byFunction;
  }

  /**
   * By school or job and by point, the log odds of the alternatives that have it against those that
   * do not.
   */
  private Map<Integer, double[]> advantages() {
    FlowUtility utility = new FlowUtility(model);
    List<Menu.Alternative> choices = model.menu().alternatives(status);
    Map<Integer, List<Integer>> having = new TreeMap<>();
    for (int a = 0; a < choices.size(); a++) {
      for (int component : utility.components(choices.get(a))) {
        having.computeIfAbsent(component, key -> new ArrayList<>()).add(a);
      }
    }
    Map<Integer, double[]> advantages = new TreeMap<>();
    having.forEach(
        (component, own) -> {
          int[] with = own.stream().mapToInt(a -> a).toArray();
          int[] without =
              IntStream.range(0, choices.size()).filter(a -> !own.contains(a)).toArray();
          advantages.put(
              component,
              Vectors.generate(
                  values.length,
                  n ->
                      Elementary.softmax(Vectors.take(values[n], with))
                          - Elementary.softmax(Vectors.take(values[n], without))));
        });
    return advantages;
  }
}
