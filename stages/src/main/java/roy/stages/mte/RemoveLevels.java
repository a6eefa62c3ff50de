package roy.stages.mte;

import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MteSample;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;

/**
 * Takes out of the outcome the effects of levels within a choice, such as dropping out of high
 * school or leaving college without a degree: the last column of the paper's Table 6(a). Returns
 * then compare the levels at which these columns are zero.
 *
 * <p>The columns are taken as exogenous within each arm, given X and a cubic in the propensity.
 */
record RemoveLevels(Equations equations, Link link) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    MteSample sample = design.sample;
    Table levels = context.input(MteDesign.LEVELS).take(design.rows.rows());
    Columns controls =
        Columns.of(
            sample.rows(),
            levels.names().stream()
                .map(name -> Formula.parseTerm("`" + name + "`").values(levels))
                .toList());
    double[] p =
        design
            .propensity(link, Estimates.from(context.input(Estimator.PARAMETERS)))
            .probabilities();
    Columns selection =
        sample
            .x()
            .columns()
            .append(sample.common().controls())
            .append(
                Columns.of(
                    p, Vectors.product(p, p), Vectors.map(p, value -> value * value * value)));
    double[] effect = new double[sample.rows()];
    Estimates coefficients = new Estimates();
    for (int arm = 0; arm < 2; arm++) {
      int which = arm;
      int[] rows = Vectors.where(sample.treated(), s -> s == which);
      LinearFit fit =
          LinearRegression.fit(
              LinearProblem.of(
                      Vectors.take(sample.outcome(), rows),
                      selection.append(controls).take(rows),
                      Vcov.HC1)
                  .sampled(
                      Vectors.take(sample.weights(), rows),
                      design.sampling.clusters().stream().map(groups -> groups.take(rows)).toList())
                  .absorbing(
                      sample.common().effects().stream().map(set -> set.take(rows)).toList()));
      for (int j = 0; j < fit.kept().length; j++) {
        int control = fit.kept()[j] - selection.width();
        if (control >= 0) {
          double b = fit.coefficients()[j];
          coefficients.put(
              arm == 1 ? "levels_treated" : "levels_untreated",
              levels.names().get(control),
              Estimate.of(b, fit.standardErrors()[j]));
          IntStream.of(rows).forEach(row -> effect[row] += b * controls.get(control)[row]);
        }
      }
    }
    for (String name : levels.names()) {
      if (coefficients.groups().stream()
          .noneMatch(group -> coefficients.get(group, name).exists())) {
        context.warn(
            "The level control "
                + name
                + " has no effect, because it varies within neither choice.");
      }
    }
    return Map.of(
        MteDesign.LEVELS,
        Table.of(Column.ofNumbers(MteDesign.LEVEL_EFFECT, effect)),
        Estimates.TABLE,
        coefficients.toTable());
  }
}
