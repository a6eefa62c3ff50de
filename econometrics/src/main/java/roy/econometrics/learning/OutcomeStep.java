package roy.econometrics.learning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.List;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import java.util.stream.Stream;
import roy.econometrics.linalg.Vectors;

/**
 * The M-step of grades, wages and abilities (section 5.2). Abilities are a matrix times standard
 * normals, and that matrix is fitted too (Liu, Rubin and Wu 1998). The paper's step crawls when two
 * abilities are almost perfectly correlated, and this one does not.
 */
final class OutcomeStep {
  private final Cases cases;
  private final LearningModel model;
  private final FirstStage old;
  private final FirstStage next;
  private final Filter[] filters;
  private final Beliefs[] posteriors;
  private final double[] weights;
  private final int size;

  /** In the regression of an ability, the standard normals come first, then each equation's years and terms. */
  private final int[] starts;

  private final double[][][] grams;
  private final double[][] loadings;

  /** The root of each parameter's information, had the abilities been seen. */
  final FirstStage scales;

  /** The terms that are collinear with others, and held at zero. */
  final List<String> dropped = new ArrayList<>();

  /** Writes its results into {@code next}. */
  OutcomeStep(Cases cases, Filter[] filters, double[] weights, FirstStage old, FirstStage next) {
    this.cases = cases;
    this.model = cases.model;
    this.filters = filters;
    this.weights = weights;
    this.old = old;
    this.next = next;
    size = model.abilities();
    scales = old.copy();
    posteriors = Stream.of(filters).map(filter -> filter.standardised(old.root())).toArray(Beliefs[]::new);
    starts = new int[model.outcomes().size()];
    int[] widths = new int[size];
    for (int e = 0; e < starts.length; e++) {
      starts[e] = size + widths[model.outcomes().get(e).ability()];
      widths[model.outcomes().get(e).ability()] += years(e) + model.outcomes().get(e).terms().length;
    }
    grams = IntStream.of(widths).mapToObj(width -> new double[size + width + 1][size + width + 1]).toArray(double[][][]::new);
    loadings = new double[size][];
    accumulate();
    IntStream.range(0, size).forEach(this::regress);
    indicesAndVariances();
    abilities();
  }

  private int years(int equation) {
    return equation < model.sectors() ? model.years() : 0;
  }

  private double value(Cases.Signal signal, int one) {
    return Double.isNaN(signal.value()) ? filters[one].imputed : signal.value();
  }

  /** The lower triangles, with the outcome in the last row. */
  private void accumulate() {
    int[] places = IntStream.range(0, Stream.of(grams).mapToInt(gram -> gram.length).max().orElse(0)).toArray();
    double[] row = new double[places.length];
    double[] totals = new double[size];
    for (int c = 0; c < weights.length; c++) {
      System.arraycopy(posteriors[c].mean, 0, row, 0, size);
      Arrays.fill(totals, 0);
      for (Cases.Step step : cases.all.get(c).steps()) {
        for (Cases.Signal signal : step.signals()) {
          int e = signal.equation();
          int ability = model.outcomes().get(e).ability();
          int count = size;
          if (signal.year() != Menu.NONE) {
            places[count] = starts[e] + signal.year();
            row[count++] = 1;
          }
          for (int j = 0; j < signal.places().length; j++) {
            places[count] = starts[e] + years(e) + signal.places()[j];
            row[count++] = signal.terms()[j];
          }
          places[count] = grams[ability].length - 1;
          row[count++] = signal.indexed() ? (value(signal, c) - old.indices()[e][0]) / old.indices()[e][1] : value(signal, c);
          double weight = weights[c] / old.noise(e, signal.variance(), signal.indexed());
          totals[ability] += weight;
          for (int j = size; j < count; j++) {
            double[] target = grams[ability][places[j]];
            double weighted = weight * row[j];
            for (int k = 0; k <= j; k++) {
              target[places[k]] += weighted * row[k];
            }
          }
        }
      }
      for (int ability = 0; ability < size; ability++) {
        addSecondMoments(grams[ability], totals[ability], posteriors[c]);
      }
    }
  }

  private void addSecondMoments(double[][] target, double weight, Beliefs posterior) {
    for (int a = 0; a < size && weight > 0; a++) {
      for (int b = 0; b < size; b++) {
        target[a][b] += weight * (posterior.covariance(a, b) + posterior.mean[a] * posterior.mean[b]);
      }
    }
  }

  /** The year effects take the place of the intercept, which then gets their mean. */
  private void regress(int ability) {
    double[][] gram = grams[ability];
    Semidefinite solver = new Semidefinite(Arrays.copyOf(gram, gram.length - 1));
    double[] solution = solver.solve(Arrays.copyOf(gram[gram.length - 1], gram.length - 1));
    loadings[ability] = Arrays.copyOf(solution, size);
    Arrays.setAll(scales.root()[ability], b -> Math.sqrt(gram[b][b]));
    for (int e = 0; e < starts.length; e++) {
      Outcome outcome = model.outcomes().get(e);
      if (outcome.ability() == ability) {
        int start = starts[e];
        int first = start + years(e);
        for (int j = 0; j < outcome.terms().length; j++) {
          next.coefficients()[e][j] = solution[first + j];
          scales.coefficients()[e][j] = Math.sqrt(gram[first + j][first + j]);
          if (j > 0 && !solver.keeps(first + j)) {
            dropped.add(outcome.terms()[j].name() + " in " + outcome.name());
          }
        }
        if (years(e) > 0) {
          double[] counts = Vectors.generate(years(e), year -> gram[start + year][start + year]);
          double mean = Vectors.mean(Arrays.copyOfRange(solution, start, first), counts);
          next.coefficients()[e][0] += mean;
          next.yearEffects()[e] = Vectors.generate(years(e), year -> counts[year] > 0 ? solution[start + year] - mean : 0);
          scales.yearEffects()[e] = Vectors.map(counts, Math::sqrt);
        }
      }
    }
  }

  /** Equations 24 and 26, from the moments of (1, index, outcome) by variance and kind of year. */
  private void indicesAndVariances() {
    double[][][][] moments = model.outcomes().stream().map(o -> new double[o.variances()][2][6]).toArray(double[][][][]::new);
    double[] means = new double[size];
    double[] spreads = new double[size];
    for (int c = 0; c < weights.length; c++) {
      for (int ability = 0; ability < size; ability++) {
        means[ability] = Vectors.dot(loadings[ability], posteriors[c].mean);
        spreads[ability] = posteriors[c].variance(loadings[ability]);
      }
      for (Cases.Step step : cases.all.get(c).steps()) {
        for (Cases.Signal signal : step.signals()) {
          int ability = model.outcomes().get(signal.equation()).ability();
          double index = signal.explained(next) + means[ability];
          double y = value(signal, c);
          double[] sums = moments[signal.equation()][signal.variance()][signal.indexed() ? 1 : 0];
          sums[0] += weights[c];
          sums[1] += weights[c] * index;
          sums[2] += weights[c] * (index * index + spreads[ability]);
          sums[3] += weights[c] * y;
          sums[4] += weights[c] * y * index;
          sums[5] += weights[c] * y * y;
        }
      }
    }
    for (int e = 0; e < moments.length; e++) {
      double[] pooled = new double[6];
      for (int v = 0; v < moments[e].length; v++) {
        Vectors.addTo(pooled, 1 / old.variances()[e][v], moments[e][v][1]);
      }
      if (pooled[0] > 0) {
        next.indices()[e] = new Semidefinite(new double[][] {{pooled[0]}, {pooled[1], pooled[2]}}).solve(new double[] {pooled[3], pooled[4]});
      }
      scales.indices()[e] = new double[] {Math.sqrt(pooled[0]), Math.sqrt(pooled[2])};
      for (int v = 0; v < moments[e].length; v++) {
        double count = moments[e][v][0][0] + moments[e][v][1][0];
        next.variances()[e][v] = (squares(moments[e][v][0], 0, 1) + squares(moments[e][v][1], next.indices()[e][0], next.indices()[e][1])) / count;
        scales.variances()[e][v] = Math.sqrt(count / 2);
      }
    }
  }

  private static double squares(double[] sums, double shift, double stretch) {
    return sums[5] - 2 * (shift * sums[3] + stretch * sums[4]) + shift * (shift * sums[0] + 2 * stretch * sums[1]) + stretch * stretch * sums[2];
  }

  /** Equation 20. Columns keep their signs, so that the step is smooth where one passes zero. */
  private void abilities() {
    double[][] moments = new double[size][size];
    for (int c = 0; c < weights.length; c++) {
      addSecondMoments(moments, weights[c] / cases.people, posteriors[c]);
    }
    double[][] root = new Semidefinite(Matrices.sandwich(loadings, moments)).root();
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        next.root()[a][b] = old.root()[b][b] < 0 ? -root[a][b] : root[a][b];
      }
    }
  }
}
