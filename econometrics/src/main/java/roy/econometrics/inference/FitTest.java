package roy.econometrics.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.distribution.Rounding;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * Pearson's χ² test of a sample against a much larger one drawn from a model.
 *
 * <p>The first variable is cut at the model's quantiles, and each slice of it by the next, so that
 * the model expects about as many people in every cell. If a variable is rounded, its cuts move to
 * where the rounding changes. With weights, each cell's variance is multiplied by its design effect
 * (Rao and Scott 1981).
 */
public record FitTest(double statistic, int df) {
  private static final int MOST_CELLS = 25;
  private static final int PEOPLE_PER_CELL = 20;

  /** A cell's design effect is drawn towards the sample's, as if by so many people. */
  private static final double TYPICAL_PEOPLE = 5;

  /** Some people's variables, and their weights. */
  public record Sample(Columns values, double[] weights) {
    public static Sample unweighted(Columns values) {
      return new Sample(values, Vectors.constant(values.rows(), 1));
    }

    private Sample between(int variable, double from, double to) {
      int[] rows = Vectors.where(values.get(variable), value -> value >= from && value < to);
      return new Sample(values.take(rows), Vectors.take(weights, rows));
    }

    private double total() {
      return Vectors.sum(weights);
    }

    private double squares() {
      return Vectors.dot(weights, weights);
    }
  }

  /** {@code heaping} is the variance that uneven rounding adds, over the square of the count. */
  private record Cell(Sample actual, Sample simulated, double heaping) {
    Cell between(int variable, double from, double to, Rounding rounding) {
      return new Cell(
          actual.between(variable, from, to),
          simulated.between(variable, from, to),
          heaping + rounding.relativeVariance(from, to));
    }
  }

  /**
   * Against a model that was not fitted to the sample. The statistic is NaN for too small a sample.
   */
  public static FitTest of(Columns actual, Columns simulated) {
    return of(Sample.unweighted(actual), Sample.unweighted(simulated), false);
  }

  /**
   * Against a model whose means and covariances were fitted to it. Each of those takes as much of a
   * degree of freedom as the cells hold of it (Chernoff and Lehmann 1954).
   */
  public static FitTest ofFitted(Sample actual, Sample simulated) {
    return of(actual, simulated, true);
  }

  private static FitTest of(Sample actual, Sample simulated, boolean fitted) {
    int width = actual.values().width();
    double effect = actual.squares() / actual.total();
    double wanted =
        Math.min(MOST_CELLS, Math.floor(actual.total() / effect / PEOPLE_PER_CELL + 1e-9));
    int bins = (int) (StrictMath.pow(wanted, 1.0 / width) + 1e-9);
    if (bins < 2 || simulated.values().rows() < actual.values().rows()) {
      return new FitTest(Double.NaN, 0);
    }
    List<Rounding> roundings = actual.values().list().stream().map(Rounding::of).toList();
    Sample model = fitted ? beforeRounding(simulated, roundings) : simulated;
    List<Cell> cells = List.of(new Cell(actual, model, 0));
    for (int v = 0; v < width; v++) {
      int variable = v;
      cells =
          cells.stream()
              .flatMap(cell -> split(cell, variable, bins, roundings.get(variable)))
              .toList();
    }
    double[] gaps = new double[cells.size()];
    double[] expected = new double[gaps.length];
    double[] variances = new double[gaps.length];
    for (int c = 0; c < gaps.length; c++) {
      Sample own = cells.get(c).actual();
      expected[c] = cells.get(c).simulated().total() * actual.total() / model.total();
      gaps[c] = own.total() - expected[c];
      variances[c] =
          expected[c]
                  * (own.squares() + TYPICAL_PEOPLE * actual.squares() / actual.weights().length)
                  / (own.total() + TYPICAL_PEOPLE * actual.total() / actual.weights().length)
              + expected[c] * expected[c] * cells.get(c).heaping();
    }
    // The weighted total is itself an estimate, and takes up what it can.
    double[] precisions = Vectors.map(variances, variance -> 1 / variance);
    double[] leaning = Vectors.product(expected, precisions);
    double[] net =
        Vectors.plus(gaps, -Vectors.dot(gaps, leaning) / Vectors.dot(expected, leaning), expected);
    double statistic =
        Vectors.dot(net, Vectors.product(net, precisions))
            / (1 + (double) actual.values().rows() / model.values().rows());
    return new FitTest(
        statistic,
        Math.max(0, cells.size() - 1 - (fitted ? (int) Math.round(momentsHeld(cells, model)) : 0)));
  }

  /** A variance fitted to rounded values holds that of the rounding already (Sheppard 1898). */
  private static Sample beforeRounding(Sample model, List<Rounding> roundings) {
    List<double[]> narrowed = new ArrayList<>();
    for (double[] values : model.values().list()) {
      double mean = Vectors.mean(values, model.weights());
      double ratio =
          roundings.get(narrowed.size()).step() / Vectors.deviation(values, model.weights());
      double factor = Math.sqrt(Math.max(0.5, 1 - ratio * ratio / 12));
      narrowed.add(
          ratio == 0 ? values : Vectors.map(values, value -> mean + factor * (value - mean)));
    }
    return new Sample(Columns.of(model.values().rows(), narrowed), model.weights());
  }

  /** A cut that would leave a cell with under a third of its due is left out. */
  private static Stream<Cell> split(Cell cell, int variable, int bins, Rounding rounding) {
    Sample model = cell.simulated();
    double least = model.total() / bins / 3;
    List<Cell> parts = new ArrayList<>();
    double from = Double.NEGATIVE_INFINITY;
    double left = model.total();
    for (double quantile :
        Quantiles.weighted(
            model.values().get(variable),
            model.weights(),
            Vectors.generate(bins - 1, j -> (j + 1.0) / bins))) {
      double to = rounding.boundaryNear(quantile);
      Cell part = cell.between(variable, from, to, rounding);
      double held = part.simulated().total();
      if (held >= least && left - held >= least) {
        parts.add(part);
        left -= held;
        from = to;
      }
    }
    parts.add(cell.between(variable, from, Double.POSITIVE_INFINITY, rounding));
    return parts.stream();
  }

  /**
   * The sum, over an orthonormal set of the first and second moments, of the share of each that the
   * cells explain.
   */
  private static double momentsHeld(List<Cell> cells, Sample model) {
    double[] centre = model.values().means(model.weights());
    List<double[][]> grams =
        cells.stream()
            .map(cell -> powers(cell.simulated().values(), centre).gram(cell.simulated().weights()))
            .toList();
    Semidefinite all =
        new Semidefinite(grams.stream().reduce((a, b) -> Matrices.plus(a, 1, b)).orElseThrow());
    return Vectors.sum(
            grams.stream()
                .mapToDouble(gram -> Vectors.dot(gram[0], all.solve(gram[0])) / gram[0][0])
                .toArray())
        - 1;
  }

  /** One, the variables and their products. */
  private static Columns powers(Columns values, double[] centre) {
    List<double[]> first = new ArrayList<>(List.of(Vectors.constant(values.rows(), 1)));
    IntStream.range(0, centre.length)
        .forEach(v -> first.add(Vectors.map(values.get(v), value -> value - centre[v])));
    List<double[]> all = new ArrayList<>();
    for (int a = 0; a < first.size(); a++) {
      for (int b = 0; b <= a; b++) {
        all.add(Vectors.product(first.get(a), first.get(b)));
      }
    }
    return Columns.of(values.rows(), all);
  }

  public double pValue() {
    return df == 0 ? Double.NaN : Tails.chiSquared(statistic, df);
  }
}
