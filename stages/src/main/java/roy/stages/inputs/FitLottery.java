package roy.stages.inputs;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Tails;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.InstrumentRows;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;

/** Intention to treat, effects on compliers, balance and attrition. */
record FitLottery(
    List<String> outcomes,
    String offer,
    String treatment,
    List<String> strata,
    List<String> controls,
    List<String> balance,
    SurveyDesign survey)
    implements SampleEstimator {
  @Override
  public List<String> required() {
    return Stream.concat(Stream.of(offer), strata.stream()).toList();
  }

  @Override
  public List<String> optional() {
    return Stream.of(
            outcomes,
            controls,
            balance,
            treatment.isEmpty() ? List.<String>of() : List.of(treatment))
        .flatMap(List::stream)
        .toList();
  }

  /** The rows of one regression. */
  final class Part {
    final ModelSample sample;
    final double[] offered;
    final Columns x;

    Part(
        ModelSample all, List<String> columns, List<String> regressors, Consumer<String> warnings) {
      sample =
          ModelSample.of(
              all.table(),
              Stream.concat(columns.stream(), regressors.stream()).toList(),
              survey,
              warnings);
      offered = values(offer);
      if (Arrays.stream(offered).anyMatch(value -> value != 0 && value != 1)) {
        throw new DataException(
            "%s must be 0 or 1. For several arms, name the value of the control arm with control.",
            offer);
      }
      x =
          Design.of(
                  regressors.stream().map(Rows::quoted).map(Formula::parseTerm).toList(),
                  List.of(),
                  true,
                  sample.table())
              .evaluate(sample.table());
    }

    double[] values(String column) {
      return ModelSample.numbers(sample.table(), column);
    }

    LinearProblem problem(double[] y, Columns regressors) {
      return LinearProblem.of(y, regressors, Vcov.HC1)
          .sampled(sample.weights(), sample.clusters(warning -> {}))
          .absorbing(List.of(strata()));
    }

    Groups strata() {
      return strata.isEmpty() ? new Groups(new int[offered.length], 1) : sample.groups(strata);
    }

    Estimate difference(double[] y) {
      return Rows.coefficient(LinearRegression.fit(problem(y, Columns.of(offered).append(x))), 0);
    }

    LinearFit instrumented(double[] y, double[] taken) {
      return LinearRegression.fit(
          problem(y, x).instrumenting(Columns.of(taken), Columns.of(offered)));
    }

    double meanWithout(double[] y) {
      return Vectors.mean(
          y, Vectors.product(sample.weights(), Vectors.map(offered, won -> 1 - won)));
    }
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample all, Consumer<String> warnings) {
    all.clusters(warnings);
    return (weights, later) -> {
      Estimates rows = new Estimates();
      Part everyone = new Part(all, List.of(), List.of(), later);
      for (String outcome : outcomes) {
        effects(
            rows,
            outcome,
            part(all, outcome, warning -> later.accept("For " + outcome + ", " + warning)),
            later);
        attrition(rows, outcome, everyone, later);
      }
      for (String column : balance) {
        Part part = new Part(all, List.of(column), List.of(), warning -> {});
        rows.put("balance_mean", column, part.meanWithout(part.values(column)))
            .put("balance", column, part.difference(part.values(column)));
      }
      if (!balance.isEmpty()) {
        Part part = new Part(all, List.of(), balance, warning -> {});
        LinearFit fit = LinearRegression.fit(part.problem(part.offered, part.x));
        WaldTest test =
            WaldTest.of(
                fit.coefficients(),
                fit.covariance(),
                IntStream.range(0, fit.kept().length).toArray());
        double p =
            test.df() == 0
                ? Double.NaN
                : Tails.f(test.statistic() / test.df(), test.df(), fit.testDf());
        rows.put(InstrumentRows.TESTS, "balance_p", p);
        if (p < 0.05) {
          later.accept(
              "The covariates predict the offer (p = "
                  + Numbers.fixed(p, 3)
                  + "), so it may not be random within the strata.");
        }
      }
      return rows;
    };
  }

  /** The rows of one outcome's regression. */
  Part part(ModelSample all, String outcome, Consumer<String> warnings) {
    return new Part(
        all,
        treatment.isEmpty() ? List.of(outcome) : List.of(outcome, treatment),
        controls,
        warnings);
  }

  /** Those of a regression without controls. */
  Part plainPart(ModelSample all, List<String> columns) {
    return new Part(all, columns, List.of(), warning -> {});
  }

  FitLottery withOffer(String column) {
    return new FitLottery(outcomes, column, treatment, strata, controls, balance, survey);
  }

  private void effects(Estimates rows, String outcome, Part part, Consumer<String> warnings) {
    double[] y = part.values(outcome);
    Estimate itt = part.difference(y);
    if (!itt.exists()) {
      throw new EstimationException(
          "Among the rows with %s, the offer does not vary within any stratum.", outcome);
    }
    rows.put("control_mean", outcome, part.meanWithout(y))
        .put("itt", outcome, itt)
        .put("rows", outcome, y.length);
    if (!treatment.isEmpty()) {
      double[] taken = part.values(treatment);
      LinearFit fit = part.instrumented(y, taken);
      rows.put("first_stage", outcome, part.difference(taken))
          .put("complier_effect", outcome, Rows.coefficient(fit, part.x.width()));
      if (fit.firstStages().stream().anyMatch(stage -> stage.f() < 10)) {
        warnings.accept(
            "Weak instrument for " + outcome + ": the offer's first-stage F is below 10.");
      }
      if (Arrays.stream(taken).allMatch(value -> value == 0 || value == 1)) {
        // Abadie (2002).
        double[] untreated = Vectors.map(taken, value -> 1 - value);
        rows.put(
            "complier_control_mean",
            outcome,
            Rows.coefficient(
                part.instrumented(Vectors.product(y, untreated), untreated), part.x.width()));
      }
    }
  }

  private void attrition(Estimates rows, String outcome, Part everyone, Consumer<String> warnings) {
    double[] y = everyone.values(outcome);
    double[] missing = Vectors.map(y, value -> Double.isNaN(value) ? 1 : 0);
    if (Vectors.sum(missing) == 0) {
      return;
    }
    Estimate gap = everyone.difference(missing);
    rows.put("attrition_mean", outcome, everyone.meanWithout(missing))
        .put("attrition", outcome, gap);
    if (gap.low() > 0 || gap.high() < 0) {
      warnings.accept(
          "Whether " + outcome + " is missing depends on the offer, so its effects may be biased.");
    }
    trim(rows, outcome, everyone, missing);
  }

  /**
   * Lee's (2009) bounds. Each arm is weighted by the other's share of its stratum, so both have the
   * mix of strata that the regression has. Outcomes are net of their stratum's level, which makes
   * the bounds narrower.
   */
  private void trim(Estimates rows, String outcome, Part everyone, double[] missing) {
    Groups cells = everyone.strata();
    double[] weights = everyone.sample.weights();
    double[] odds = means(cells, everyone.offered, weights);
    double[] raw = everyone.values(outcome);
    double[] present = Vectors.product(weights, Vectors.map(missing, gone -> 1 - gone));
    double[] untreated =
        Vectors.map(
            Vectors.plus(raw, -rows.value("itt", outcome), everyone.offered),
            value -> Double.isNaN(value) ? 0 : value);
    double[] y = Vectors.plus(raw, -1, means(cells, untreated, present));
    List<double[]> arms =
        IntStream.range(0, 2)
            .mapToObj(
                arm ->
                    Vectors.generate(
                        y.length,
                        i ->
                            everyone.offered[i] == arm
                                ? weights[i] * (arm == 1 ? 1 - odds[i] : odds[i])
                                : 0))
            .toList();
    double[] seen = arms.stream().mapToDouble(arm -> 1 - Vectors.mean(missing, arm)).toArray();

    ToDoubleBiFunction<Integer, Integer> lowest =
        (arm, sign) ->
            sign
                * lowestMean(Vectors.scaled(y, sign), arms.get(arm), Vectors.min(seen) / seen[arm]);
    rows.put("trimmed_lower", outcome, lowest.applyAsDouble(1, 1) - lowest.applyAsDouble(0, -1))
        .put("trimmed_upper", outcome, lowest.applyAsDouble(1, -1) - lowest.applyAsDouble(0, 1));
  }

  /** By row, that of its group. */
  private static double[] means(Groups groups, double[] values, double[] weights) {
    return Vectors.take(
        Vectors.product(
            groups.sums(values, weights), Vectors.map(groups.sums(weights), total -> 1 / total)),
        groups.codes());
  }

  /** The mean of the lowest share of the values that are there. */
  private static double lowestMean(double[] values, double[] weights, double share) {
    int[] present = Vectors.where(values, value -> !Double.isNaN(value));
    int[] order =
        IntStream.of(Vectors.order(Vectors.take(values, present))).map(k -> present[k]).toArray();
    double[] reached = Vectors.cumulative(Vectors.take(weights, order));
    double limit = share * reached[reached.length - 1];
    return Vectors.mean(
        Vectors.take(values, order),
        Vectors.generate(
            order.length,
            k -> Math.min(limit, reached[k]) - Math.min(limit, k == 0 ? 0 : reached[k - 1])));
  }
}
