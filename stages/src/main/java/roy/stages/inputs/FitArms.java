package roy.stages.inputs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Tails;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearRegression;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;
import roy.stages.report.Presentation;

/**
 * An offer with several arms. Their differences from the control arm come from one regression.
 * Effects on compliers and Lee's bounds set each arm against the control alone.
 */
record FitArms(FitLottery lottery, String control) implements SampleEstimator {
  private static final String OFFERED = "in this arm";
  private static final int MOST_ARMS = 20;

  @Override
  public List<String> required() {
    return lottery.required();
  }

  @Override
  public List<String> optional() {
    return lottery.optional();
  }

  @Override
  public SurveyDesign survey() {
    return lottery.survey();
  }

  /** Those besides the control. */
  List<String> arms(ModelSample all) {
    List<String> arms =
        new ArrayList<>(
            Levels.of(all.table().column(lottery.offer())).require(2, MOST_ARMS).names());
    if (!arms.remove(control)) {
      throw new DataException(
          "No row has the control arm, %s = %s.%s",
          lottery.offer(), control, Spelling.hint(control, arms));
    }
    return arms;
  }

  static String suffix(String arm) {
    return "_" + arm.replace('.', '_');
  }

  private double[] dummy(Table table, Predicate<String> arm) {
    return Vectors.generate(
        table.rows(), row -> arm.test(table.text(lottery.offer(), row)) ? 1 : 0);
  }

  /** The lottery of two arms that reads {@link #pair}. */
  FitLottery ofPair() {
    return lottery.withOffer(OFFERED);
  }

  ModelSample pair(ModelSample all, String arm) {
    return all.over(all.table().with(Column.ofNumbers(OFFERED, dummy(all.table(), arm::equals))))
        .take(
            Vectors.where(
                dummy(all.table(), own -> own.equals(arm) || own.equals(control)),
                kept -> kept == 1));
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample all, Consumer<String> warnings) {
    List<String> arms = arms(all);
    all.clusters(warnings);
    ModelSample pooled =
        all.over(
            all.table()
                .with(Column.ofNumbers(OFFERED, dummy(all.table(), own -> !own.equals(control)))));
    return (weights, later) -> {
      Estimates rows = new Estimates();
      for (String outcome : lottery.outcomes()) {
        FitLottery.Part part =
            ofPair()
                .part(pooled, outcome, warning -> later.accept("For " + outcome + ", " + warning));
        compare(
            rows.put("control_mean", outcome, part.meanWithout(part.values(outcome)))
                .put("rows", outcome, part.offered.length),
            "itt",
            outcome,
            part,
            part.values(outcome),
            arms);
        FitLottery.Part everyone = ofPair().plainPart(pooled, List.of());
        double[] missing =
            Vectors.map(everyone.values(outcome), value -> Double.isNaN(value) ? 1 : 0);
        if (Vectors.sum(missing) > 0) {
          compare(
              rows.put("attrition_mean", outcome, everyone.meanWithout(missing)),
              "attrition",
              outcome,
              everyone,
              missing,
              arms);
        }
      }
      for (String column : lottery.balance()) {
        FitLottery.Part part = ofPair().plainPart(pooled, List.of(column));
        compare(
            rows.put("balance_mean", column, part.meanWithout(part.values(column))),
            "balance",
            column,
            part,
            part.values(column),
            arms);
      }
      for (String arm : arms) {
        ModelSample pair = pair(all, arm);
        ofPair()
            .prepare(pair, warning -> {})
            .apply(
                pair.weights(),
                warning -> {
                  if (!warning.contains("dropped")) {
                    later.accept("In the arm " + arm + ": " + warning);
                  }
                })
            .forEach(
                (group, term, estimate) -> {
                  if (group.matches("first_stage|complier_.*|trimmed_.*")) {
                    rows.put(group + suffix(arm), term, estimate);
                  }
                  if (group.equals("itt")
                      && Math.abs(estimate.value() - rows.value(group + suffix(arm), term))
                          > estimate.error() / 2) {
                    later.accept(
                        "Against the control alone, the arm "
                            + arm
                            + " changes "
                            + term
                            + " by "
                            + Presentation.inWords(estimate)
                            + ". The joint regression mixes in other arms' effects when the odds differ by stratum (Goldsmith-Pinkham, Hull and Kolesár 2024).");
                  }
                });
      }
      return rows;
    };
  }

  /** Each arm's difference from the control, and the test that all are zero. */
  private void compare(
      Estimates rows,
      String group,
      String term,
      FitLottery.Part part,
      double[] y,
      List<String> arms) {
    LinearFit fit =
        LinearRegression.fit(
            part.problem(
                y,
                Columns.of(
                        y.length,
                        arms.stream().map(arm -> dummy(part.sample.table(), arm::equals)).toList())
                    .append(part.x)));
    if (fit.kept().length < arms.size() || fit.kept()[arms.size() - 1] != arms.size() - 1) {
      throw new EstimationException(
          "Among the rows with %s, an arm cannot be compared with the control within the strata.",
          term);
    }
    int[] own = IntStream.range(0, arms.size()).toArray();
    IntStream.of(own)
        .forEach(k -> rows.put(group + suffix(arms.get(k)), term, Rows.coefficient(fit, k)));
    rows.covariances()
        .add(
            arms.stream().map(arm -> new Key(group + suffix(arm), term)).toList(),
            Matrices.select(fit.covariance(), own));
    rows.put(
        "joint_" + group + "_p",
        term,
        Tails.f(
            WaldTest.of(fit.coefficients(), fit.covariance(), own).statistic() / own.length,
            own.length,
            fit.testDf()));
  }
}
