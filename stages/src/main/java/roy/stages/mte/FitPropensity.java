package roy.stages.mte;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.ChoiceTerms;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.ScoredChoice;
import roy.econometrics.mte.Support;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;

/**
 * The first stage: the choice equation, its average derivatives, the instruments' joint test, and
 * the support. These are the paper's Tables 3, A-3 and A-4 and Figure 3.
 *
 * @param support limits to use in place of the common support, or none
 * @param needsRange whether an estimator traces a curve, as all but the bounds do
 */
record FitPropensity(Equations equations, Link link, List<Double> support, boolean needsRange)
    implements JointStage {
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
    Estimates results =
        new Estimates()
            .put("fit", "n", sample.rows())
            .put("fit", "treated", Vectors.sum(sample.treated()));
    double[] choice =
        sample.hasPlainChoice(link)
            ? byNewton(design, results, context)
            : byScoring(design, results, context);
    double[] p = sample.propensity(link, choice).probabilities();
    describeSupport(p, sample, results, context);
    results.put(Estimator.CHOICE, choice);
    Map<String, Table> tables = new TreeMap<>(Estimator.tables(results));
    tables.put(DESCRIPTION, describe(design, p).toTable());
    return tables;
  }

  /** A derivative's standard error here takes the density as known. */
  private double[] byScoring(MteDesign design, Estimates results, StageContext context) {
    MteSample sample = design.sample;
    ScoredChoice fit = ScoredChoice.fit(sample, link, new double[0], design.sampling);
    results.putAll(
        new Estimates()
            .put("propensity", design.z.select(fit.kept()).names(), fit.estimates())
            .withCovariance(fit.covariance()));
    double[] index = sample.zTimes(fit.coefficients());
    double[] densities = Vectors.map(index, link::density);
    for (String column : equations.choice().regressorColumns()) {
      int[] own = design.z.using(List.of(column));
      if (own.length > 0
          && IntStream.of(own).allMatch(j -> Arrays.binarySearch(fit.kept(), j) >= 0)) {
        design
            .z
            .slopes(design.rows.table(), column)
            .map(slopes -> slopes.select(fit.kept()).scaleRows(densities).means(sample.weights()))
            .ifPresent(
                slopes ->
                    results.put(
                        "average_derivative",
                        column,
                        Estimate.of(
                            Vectors.dot(slopes, fit.estimates()),
                            Math.sqrt(
                                Vectors.dot(slopes, Matrices.times(fit.covariance(), slopes))))));
      }
    }
    double beyond =
        Vectors.mean(
            Vectors.map(
                index,
                own -> (own < 0 || own > 1) && Math.abs(own) < ChoiceTerms.CERTAIN / 2 ? 1 : 0),
            sample.weights());
    if (link != Link.LINEAR) {
      results.put(
          "first_stage",
          "loglik",
          Vectors.dot(
              sample.weights(),
              Elementary.log(
                  link.probabilities(
                      Vectors.product(index, Vectors.map(sample.treated(), s -> 2 * s - 1))))));
    } else if (beyond > 0.01) {
      context.warn(
          "The linear probability is below 0 or above 1 in "
              + Numbers.percent(beyond)
              + " of the rows, and is held at those limits.");
    }
    // An instrument that leaves no choice has no finite coefficient, so a linear equation tests
    // them all.
    boolean certain = sample.choiceTerms().certainty().length > 0;
    LinearFit linear =
        LinearRegression.fit(
            LinearProblem.of(sample.treated(), design.z.evaluate(design.rows.table()), Vcov.HC0)
                .sampled(sample.weights(), design.sampling.clusters())
                .absorbing(sample.choiceTerms().effects()));
    int[] kept = certain ? linear.kept() : fit.kept();
    int[] instruments =
        IntStream.of(design.z.using(equations.instruments()))
            .map(j -> Arrays.binarySearch(kept, j))
            .filter(j -> j >= 0)
            .toArray();
    if (instruments.length == 0) {
      throw new DataException(
          "No instrument is left: the fixed effects absorb %s.",
          String.join(", ", equations.instruments()));
    }
    testInstruments(
        certain
            ? WaldTest.of(linear.coefficients(), linear.covariance(), instruments)
            : WaldTest.of(fit.estimates(), fit.covariance(), instruments),
        results,
        context);
    return fit.coefficients();
  }

  private double[] byNewton(MteDesign design, Estimates results, StageContext context) {
    MteSample sample = design.sample;
    BinaryChoice choice = sample.fitChoice(link);
    double[][] onBasis = choice.coordinateCovariance(design.sampling);
    double[][] covariance = Matrices.sandwich(sample.z().transform(), onBasis);

    results.putAll(
        new Estimates()
            .put("propensity", sample.zNames(), choice.coefficients())
            .withCovariance(covariance));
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
    return choice.coefficients();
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
    Support common =
        needsRange ? Support.common(p, sample.treated()) : Support.overlap(p, sample.treated());
    Support used = support.isEmpty() ? common : new Support(support.get(0), support.get(1));
    int outside = Vectors.where(p, value -> !used.contains(value)).length;
    results
        .put("first_stage", "support_low", used.low())
        .put("first_stage", "support_high", used.high())
        .put("first_stage", "outside_support", outside);
    results.put(Estimator.SUPPORT, new double[] {used.low(), used.high()});
    int outsideCommon =
        Vectors.where(p, value -> !common.contains(value) && Math.min(value, 1 - value) > 1e-15)
            .length;
    if (needsRange && (common.width() < THIN_WIDTH || outsideCommon > THIN_SHARE * p.length)) {
      context.warn(
          "Thin common support: treated and untreated people share the propensities from "
              + range(common)
              + (outsideCommon < p.length / 1000.0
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
