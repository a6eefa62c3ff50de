package roy.stages.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.factor.Choice;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;

/**
 * The parameters of a factor model under the names of estimates.csv, and the way back.
 *
 * @param pool the covariates. The rows are for those as the data has them, and not centred.
 */
record ParameterRows(FactorModel model, CovariatePool pool) {
  static final String FACTOR_VARIANCES = "factor_variances";
  static final String SKEWNESS = "skewness";
  static final String LOADINGS = "loadings";
  static final String SHOCK_VARIANCES = "shock_variances";
  static final String TOTAL_VARIANCES = "total_variances";
  static final String SHARES = "variance_shares";
  static final String COEFFICIENTS = "coefficients.";
  static final String CUTS = "cuts.";
  static final String MEANS = "factor_means.";
  static final String COST = "cost";
  static final String GAIN = "gain";

  /** The components can swap their numbers between draws, so they are stored but not reported. */
  static final String MIXTURE = "mixture.";

  static String threshold(int number) {
    return "threshold_" + number;
  }

  Estimates describe(FactorParameters centred) {
    FactorParameters parameters = centred.forCovariatesRaisedBy(pool.centres);
    Estimates rows = new Estimates();
    for (int k = 0; k < model.factors().size(); k++) {
      String name = model.factors().get(k).name();
      NormalMixture factor = parameters.factor(k);
      rows.put(FACTOR_VARIANCES, name, factor.variance());
      rows.put(SKEWNESS, name, factor.components() == 1 ? 0 : factor.skewness());
      putMixture(name, factor, rows);
      rows.put(MEANS + name, names(model.mean(k)), parameters.meanCoefficients(k));
    }
    for (int e = 0; e < model.equations().size(); e++) {
      Equation equation = model.equation(e);
      // With a cost, the choice is in the units of the outcomes, as in the paper's Table 3b.
      double scale = e == model.index() && model.hasCost() ? parameters.costDeviation() : 1;
      putRow(
          equation.name(),
          Vectors.scaled(parameters.loadings(e), scale),
          scale * scale * parameters.variance(e),
          parameters,
          rows);
      for (int slot = 0; slot < equation.covariates().length; slot++) {
        rows.put(
            COEFFICIENTS + equation.name(),
            pool.names.get(equation.covariates()[slot]),
            scale * parameters.coefficient(e, slot));
      }
      if (equation.response().cuts() > 1) {
        rows.put(CUTS + equation.name(), cutNames(equation), parameters.cuts(e));
      }
    }
    model.choice().ifPresent(choice -> describeChoice(choice, parameters, rows));
    return rows;
  }

  private List<String> names(int[] places) {
    return IntStream.of(places).mapToObj(pool.names::get).toList();
  }

  /** A cut is named by the category that begins there. */
  private static List<String> cutNames(Equation equation) {
    return equation.response().categories().stream().skip(1).map(Numbers::exact).toList();
  }

  static void putMixture(String name, NormalMixture factor, Estimates rows) {
    rows.put(MIXTURE + name, Vectors.concat(factor.weights(), factor.means(), factor.variances()));
  }

  private void describeChoice(Choice choice, FactorParameters parameters, Estimates rows) {
    int next = 0;
    for (int s = 0; s < choice.thresholds().length; s++) {
      for (int j : choice.thresholds()[s]) {
        rows.put(COEFFICIENTS + threshold(s + 1), pool.names.get(j), parameters.threshold(next++));
      }
    }
    if (choice.levels() == 2 && model.equations().stream().anyMatch(e -> e.weight() != 0)) {
      putRow(
          GAIN,
          Vectors.plus(parameters.totalLoadings(1), -1, parameters.totalLoadings(0)),
          parameters.totalShockVariance(0) + parameters.totalShockVariance(1),
          parameters,
          rows);
    }
    if (model.hasCost()) {
      putRow(
          COST,
          parameters.costLoadings(),
          parameters.costDeviation() * parameters.costDeviation(),
          parameters,
          rows);
      for (int slot = 0; slot < choice.covariates().length; slot++) {
        rows.put(
            COEFFICIENTS + COST,
            pool.names.get(choice.covariates()[slot]),
            parameters.costCoefficient(slot));
      }
    }
  }

  private void putRow(
      String name, double[] loadings, double shock, FactorParameters parameters, Estimates rows) {
    double[] parts =
        Vectors.generate(
            loadings.length, k -> loadings[k] * loadings[k] * parameters.factor(k).variance());
    double total = shock + Vectors.sum(parts);
    rows.put(SHOCK_VARIANCES, name, shock).put(TOTAL_VARIANCES, name, total);
    for (int k = 0; k < loadings.length; k++) {
      rows.put(LOADINGS, loading(name, k), loadings[k])
          .put(SHARES, loading(name, k), parts[k] / total);
    }
  }

  private String loading(String equation, int factor) {
    return equation + ":" + model.factors().get(factor).name();
  }

  /** A coefficient or loading that the rows lack is zero. */
  FactorParameters read(Estimates rows) {
    double deviation =
        model.index() < 0 ? 1 : Math.sqrt(rows.value(SHOCK_VARIANCES, FactorModel.CHOICE));
    double[][] slopes = new double[model.equations().size()][];
    for (int e = 0; e < slopes.length; e++) {
      Equation equation = model.equation(e);
      slopes[e] =
          Vectors.scaled(
              Vectors.concat(
                  coefficients(rows, COEFFICIENTS + equation.name(), equation.covariates()),
                  Vectors.generate(
                      model.factors().size(),
                      k -> orZero(rows.value(LOADINGS, loading(equation.name(), k))))),
              e == model.index() ? 1 / deviation : 1);
    }
    int[][] thresholds = model.choice().map(Choice::thresholds).orElse(new int[0][]);
    return new FactorParameters(
            model,
            slopes,
            Vectors.generate(
                slopes.length,
                e ->
                    model.equation(e).binary()
                        ? 1
                        : rows.value(SHOCK_VARIANCES, model.equation(e).name())),
            model.factors().stream()
                .map(factor -> mixture(rows, factor.name()))
                .toArray(NormalMixture[]::new),
            Vectors.concat(
                IntStream.range(0, thresholds.length)
                    .mapToObj(
                        s -> coefficients(rows, COEFFICIENTS + threshold(s + 1), thresholds[s]))
                    .toArray(double[][]::new)),
            model.hasCost() ? 1 / deviation : 1,
            model.equations().stream()
                .map(
                    e ->
                        cutNames(e).stream()
                            .mapToDouble(cut -> orZero(rows.value(CUTS + e.name(), cut)))
                            .toArray())
                .toArray(double[][]::new),
            IntStream.range(0, model.factors().size())
                .mapToObj(
                    k -> coefficients(rows, MEANS + model.factors().get(k).name(), model.mean(k)))
                .toArray(double[][]::new))
        .forCovariatesRaisedBy(Vectors.scaled(pool.centres, -1));
  }

  static NormalMixture mixture(Estimates rows, String factor) {
    double[] all = rows.values(MIXTURE + factor);
    int size = all.length / 3;
    return new NormalMixture(
        Arrays.copyOf(all, size),
        Arrays.copyOfRange(all, size, 2 * size),
        Arrays.copyOfRange(all, 2 * size, 3 * size));
  }

  private double[] coefficients(Estimates rows, String group, int[] places) {
    return Vectors.generate(
        places.length, j -> orZero(rows.value(group, pool.names.get(places[j]))));
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
