package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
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

  /**
   * In the regression of an ability, the standard normals come first, then each equation's years
   * and terms.
   */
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
    posteriors =
        Stream.of(filters).map(filter -> filter.standardised(old.root())).toArray(Beliefs[]::new);
    starts = new int[model.outcomes().size()];
    int[] widths = new int[size];
    for (int e = 0; e < starts.length; e++) {
      starts[e] = size + widths[model.outcomes().get(e).ability()];
      widths[model.outcomes().get(e).ability()] +=
          years(e) + model.outcomes().get(e).terms().length;
    }
    grams =
        IntStream.of(widths)
            .mapToObj(width -> new double[size + width + 1][size + width + 1])
            .toArray(double[][][]::new);
    loadings = new double[size][];
    accumulate();
    for (int e = 0; e < starts.length; e++) {
      cases
          .typePriors
          .get(e)
          .addTo(
              grams[model.outcomes().get(e).ability()],
              starts[e] + years(e),
              old.coefficients()[e]);
    }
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

  private double unindexed(Cases.Signal signal, int one) {
    double[] index = old.indices()[signal.equation()];
    return signal.indexed() ? (value(signal, one) - index[0]) / index[1] : value(signal, one);
  }

  /**
   * The lower triangles, with the outcome in the last row. The cases of a run have the same terms.
   */
  private void accumulate() {
    double[] totals = new double[size];
    double[] means = new double[size];
    double[][] moments = new double[size][size];
    for (int[] run : cases.runs) {
      double weight = 0;
      Arrays.fill(totals, 0);
      Arrays.fill(means, 0);
      for (double[] row : moments) {
        Arrays.fill(row, 0);
      }
      for (int c : run) {
        weight += weights[c];
        Vectors.addTo(means, weights[c], posteriors[c].mean);
        addSecondMoments(moments, weights[c], posteriors[c]);
      }
      for (Cases.Signal signal : cases.signalsOf(run)) {
        int ability = model.outcomes().get(signal.equation()).ability();
        double precision = 1 / old.noise(signal.equation(), signal.variance(), signal.indexed());
        double[] last = grams[ability][grams[ability].length - 1];
        double outcome = 0;
        for (int c : run) {
          double own = weights[c] * unindexed(signal, c);
          outcome += own;
          for (int a = 0; a < size; a++) {
            last[a] += precision * own * posteriors[c].mean[a];
          }
        }
        totals[ability] += precision;
        addTerms(grams[ability], signal, precision, weight, means, outcome);
      }
      for (int ability = 0; ability < size; ability++) {
        for (int a = 0; a < size && totals[ability] > 0; a++) {
          for (int b = 0; b < size; b++) {
            grams[ability][a][b] += totals[ability] * moments[a][b];
          }
        }
      }
    }
  }

  /**
   * The products of a signal's year and terms with themselves, and with the run's weighted sums.
   */
  private void addTerms(
      double[][] gram,
      Cases.Signal signal,
      double precision,
      double weight,
      double[] means,
      double outcome) {
    int first = starts[signal.equation()] + years(signal.equation());
    int year = signal.year() == Menu.NONE ? -1 : starts[signal.equation()] + signal.year();
    int[] places = cases.places;
    double[] terms = cases.terms;
    int from = signal.from();
    for (int j = year < 0 ? from : from - 1; j < signal.to(); j++) {
      int place = j < from ? year : first + places[j];
      double scaled = precision * (j < from ? 1 : terms[j]);
      double[] target = gram[place];
      for (int a = 0; a < size; a++) {
        target[a] += scaled * means[a];
      }
      gram[gram.length - 1][place] += scaled * outcome;
      scaled *= weight;
      if (year >= 0) {
        target[year] += scaled;
      }
      for (int k = from; k <= j; k++) {
        target[first + places[k]] += scaled * terms[k];
      }
    }
  }

  private void addSecondMoments(double[][] target, double weight, Beliefs posterior) {
    for (int a = 0; a < size && weight > 0; a++) {
      for (int b = 0; b < size; b++) {
        target[a][b] +=
            weight * (posterior.covariance(a, b) + posterior.mean[a] * posterior.mean[b]);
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
          next.yearEffects()[e] =
              Vectors.generate(
                  years(e), year -> counts[year] > 0 ? solution[start + year] - mean : 0);
          scales.yearEffects()[e] = Vectors.map(counts, Math::sqrt);
        }
      }
    }
  }

  /** Equations 24 and 26, from the moments of (1, index, outcome) by variance and kind of year. */
  private void indicesAndVariances() {
    double[][][][] moments =
        model.outcomes().stream()
            .map(o -> new double[o.variances()][2][6])
            .toArray(double[][][][]::new);
    double[] explained = cases.explained(next);
    double[][] means = new double[size][Cases.MOST_NODES];
    double[] firsts = new double[size];
    double[] seconds = new double[size];
    for (int[] run : cases.runs) {
      Arrays.fill(firsts, 0);
      Arrays.fill(seconds, 0);
      double weight = 0;
      for (int k = 0; k < run.length; k++) {
        weight += weights[run[k]];
        for (int ability = 0; ability < size; ability++) {
          double mean = Vectors.dot(loadings[ability], posteriors[run[k]].mean);
          means[ability][k] = mean;
          firsts[ability] += weights[run[k]] * mean;
          seconds[ability] +=
              weights[run[k]] * (mean * mean + posteriors[run[0]].variance(loadings[ability]));
        }
      }
      for (Cases.Signal signal : cases.signalsOf(run)) {
        int ability = model.outcomes().get(signal.equation()).ability();
        double known = explained[signal.number()];
        double[] sums = moments[signal.equation()][signal.variance()][signal.indexed() ? 1 : 0];
        sums[0] += weight;
        sums[1] += weight * known + firsts[ability];
        sums[2] += known * (weight * known + 2 * firsts[ability]) + seconds[ability];
        for (int k = 0; k < run.length; k++) {
          double y = value(signal, run[k]);
          sums[3] += weights[run[k]] * y;
          sums[4] += weights[run[k]] * y * (known + means[ability][k]);
          sums[5] += weights[run[k]] * y * y;
        }
      }
    }
    for (int e = 0; e < moments.length; e++) {
      double[] pooled = new double[6];
      for (int v = 0; v < moments[e].length; v++) {
        Vectors.addTo(pooled, 1 / old.variances()[e][v], moments[e][v][1]);
      }
      if (pooled[0] > 0) {
        next.indices()[e] =
            new Semidefinite(new double[][] {{pooled[0]}, {pooled[1], pooled[2]}})
                .solve(new double[] {pooled[3], pooled[4]});
      }
      scales.indices()[e] = new double[] {Math.sqrt(pooled[0]), Math.sqrt(pooled[2])};
      for (int v = 0; v < moments[e].length; v++) {
        double count = moments[e][v][0][0] + moments[e][v][1][0];
        next.variances()[e][v] =
            (squares(moments[e][v][0], 0, 1)
                    + squares(moments[e][v][1], next.indices()[e][0], next.indices()[e][1]))
                / count;
        scales.variances()[e][v] = Math.sqrt(count / 2);
      }
    }
  }

  private static double squares(double[] sums, double shift, double stretch) {
    return sums[5]
        - 2 * (shift * sums[3] + stretch * sums[4])
        + shift * (shift * sums[0] + 2 * stretch * sums[1])
        + stretch * stretch * sums[2];
  }

  /**
   * Equation 20. The root is not made triangular, since that is not smooth near a singular
   * covariance.
   */
  private void abilities() {
    double[][] moments = new double[size][size];
    for (int c = 0; c < weights.length; c++) {
      addSecondMoments(moments, weights[c] / cases.people, posteriors[c]);
    }
    System.arraycopy(
        Matrices.times(loadings, new Semidefinite(moments).root()), 0, next.root(), 0, size);
  }
}
