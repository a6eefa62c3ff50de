package roy.stages.mte;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Support;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The first stage: the choice equation, its average derivatives, the instruments' joint test, and
 * the support. These are the paper's Tables 3, A-3 and A-4 and Figure 3.
 *
 * @param support limits to use in place of the common support, or none
 */
record FitPropensity(Equations equations, Link link, List<Double> support) implements Stage {
  /** A table of numbers for exhibits, which are not estimates of the model. */
  static final String DESCRIPTION = "description";

  static final int BINS = 25;

  private static final double WEAK = 10;
  private static final double THIN_WIDTH = 0.5;
  private static final double THIN_SHARE = 0.1;

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context, context::warn);
    MteSample sample = design.sample;
    BinaryChoice choice = sample.fitChoice(link);
    double[][] onBasis = choice.coordinateCovariance(design.sampling);
    double[][] covariance = Matrices.sandwich(sample.z().transform(), onBasis);

    Estimates results =
        new Estimates()
            .put("propensity", sample.zNames(), choice.coefficients())
            .withErrors(Matrices.standardErrors(covariance));
    results =
        new Estimates()
            .put("fit", "n", sample.rows())
            .put("fit", "treated", Vectors.sum(sample.treated()))
            .putAll(results);
    for (String column : equations.choice().regressorColumns()) {
      Optional<Columns> slopes =
          design.z.using(List.of(column)).length == 0
              ? Optional.empty()
              : design.z.slopes(design.rows.table(), column);
      if (slopes.isPresent()) {
        BinaryChoice.AverageDerivative derivative = choice.averageDerivative(slopes.get(), onBasis);
        results.put(
            "average_derivative",
            column,
            Estimate.of(derivative.estimate(), derivative.standardError()));
      }
    }
    results.put("first_stage", "loglik", choice.logLikelihood());
    testInstruments(
        WaldTest.of(choice.coefficients(), covariance, design.z.using(equations.instruments())),
        results,
        context);
    double[] p = sample.propensity(link, choice.coefficients()).probabilities();
    describeSupport(p, sample, results, context);
    results.put(Estimator.CHOICE, choice.coefficients());

    Map<String, Table> tables = new TreeMap<>(Estimator.tables(results));
    tables.put(DESCRIPTION, describe(design, p).toTable());
    return tables;
  }

  private static void testInstruments(WaldTest test, Estimates results, StageContext context) {
    results
        .put("first_stage", "instruments_chi2", test.statistic())
        .put("first_stage", "instruments_df", test.df());
    results.put("first_stage", "instruments_p", test.pValue());
    if (Double.isNaN(test.statistic())) {
      context.warn(
          "The strength of the instruments cannot be measured: their covariance is singular.");
    } else if (test.statistic() < WEAK * test.df()) {
      context.warn(
          "Weak instruments: their joint χ² is "
              + Numbers.fixed(test.statistic(), 1)
              + " on "
              + test.df()
              + " degrees of freedom, an F of "
              + Numbers.fixed(test.statistic() / test.df(), 2)
              + ", below 10. The estimates may owe more to functional form than to the instruments.");
    }
  }

  private void describeSupport(
      double[] p, MteSample sample, Estimates results, StageContext context) {
    Support common = Support.common(p, sample.treated());
    Support used = support.isEmpty() ? common : new Support(support.get(0), support.get(1));
    int outside = Vectors.where(p, value -> !used.contains(value)).length;
    results
        .put("first_stage", "support_low", used.low())
        .put("first_stage", "support_high", used.high())
        .put("first_stage", "outside_support", outside);
    results.put(Estimator.SUPPORT, new double[] {used.low(), used.high()});
    int outsideCommon = Vectors.where(p, value -> !common.contains(value)).length;
    if (common.width() < THIN_WIDTH || outsideCommon > THIN_SHARE * p.length) {
      context.warn(
          "Thin common support: treated and untreated people share the propensities from "
              + range(common)
              + (outsideCommon == 0
                  ? " only."
                  : ", and "
                      + Numbers.percent((double) outsideCommon / p.length)
                      + " of the rows lie outside them."));
    }
    if (used.low() < common.low() || used.high() > common.high()) {
      context.warn(
          "The support given, "
              + range(used)
              + ", goes beyond the common support, "
              + range(common)
              + ", so effects over it rest on extrapolation.");
    }
  }

  static String range(Support support) {
    return Numbers.fixed(support.low(), 3) + " to " + Numbers.fixed(support.high(), 3);
  }

  /** For each arm, the histogram of P, and each column's mean with its deviation as the error. */
  private Estimates describe(MteDesign design, double[] p) {
    Estimates description = new Estimates();
    for (int arm = 0; arm < 2; arm++) {
      int which = arm;
      int[] rows = Vectors.where(design.sample.treated(), s -> s == which);
      double[] weights = Vectors.take(design.sample.weights(), rows);
      double[] shares = new double[BINS];
      IntStream.range(0, rows.length)
          .forEach(i -> shares[Math.min(BINS - 1, (int) (BINS * p[rows[i]]))] += weights[i]);
      description.put("histogram" + arm, Vectors.scaled(shares, 1 / Vectors.sum(weights)));
      for (String name : equations.columns()) {
        Column column = design.rows.table().column(name);
        if (!column.isText() && !equations.choice().outcome().name().equals(name)) {
          double[] values = Vectors.take(column.numbers(), rows);
          double deviation =
              Vectors.deviation(values, weights) * Math.sqrt(rows.length / (rows.length - 1.0));
          description.put(
              "mean" + arm, name, Estimate.of(Vectors.mean(values, weights), deviation));
        }
      }
    }
    return description;
  }
}
