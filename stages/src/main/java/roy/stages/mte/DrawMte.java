package roy.stages.mte;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.choice.ChoiceDraws;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MeanOutcomes;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.SwitchingParameters;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.SharedShocks;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;

/**
 * Draws choices and outcomes from one estimator's fit. The normal model gives their whole
 * distribution. The others give means alone, round which outcomes are drawn normal, with each arm's
 * residual variance.
 *
 * @param levels the columns of levels within a choice, which a person takes from someone who made
 *     the choice that is drawn
 */
record DrawMte(Equations equations, Estimator estimator, List<String> levels)
    implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    MteSample sample = design.sample;
    Estimates parameters = Estimates.from(context.input(Estimator.PARAMETERS));
    MeanOutcomes means = FittedOutcomes.of(estimator, design, parameters);
    List<Groups> clusters = design.sampling.clusters();
    ChoiceDraws choices = ChoiceDraws.binary(means.propensity(), sample.treated(), clusters);
    double[] residuals = Vectors.plus(sample.outcome(), -1, means.given(sample.treated()));
    int[][] arms =
        IntStream.range(0, 2)
            .mapToObj(arm -> Vectors.where(sample.treated(), s -> s == arm))
            .toArray(int[][]::new);
    double[] spreads =
        Vectors.generate(
            2,
            arm -> Vectors.norm(Vectors.take(residuals, arms[arm])) / Math.sqrt(arms[arm].length));
    SharedShocks noise =
        SharedShocks.of(residuals, Vectors.map(sample.treated(), s -> spreads[(int) s]), clusters);
    List<Outcome> outcomes =
        estimator instanceof NormalEstimator
            ? normal(
                sample,
                Vectors.plus(sample.outcome(), -1, estimator.net(sample, parameters).outcome()),
                NormalEstimator.maximum(parameters, 0))
            : List.of(
                new Outcome(means.untreated(), 0, spreads[0]),
                new Outcome(means.treated(), 0, spreads[1]));
    Table all = context.input(Sample.DATA);
    int[] rows = design.rows.rows();
    UnaryOperator<double[]> spread =
        values -> Vectors.with(Vectors.constant(all.rows(), Double.NaN), rows, values);
    return number -> {
      RandomStream random = RandomStream.of(context.seed(), number);
      double[] v = choices.shocks(random);
      double[] treated = choices.dummies(v);
      double[] own = noise.draw(random);
      double[] outcome =
          Vectors.generate(v.length, i -> outcomes.get((int) treated[i]).at(i, v[i], own[i]));
      Table table = all;
      if (!levels.isEmpty()) {
        int[] donors =
            Arrays.stream(treated)
                .mapToInt(s -> arms[(int) s][random.below(arms[(int) s].length)])
                .toArray();
        Vectors.addTo(
            outcome,
            1,
            Vectors.take(context.input(MteDesign.LEVELS).numbers(MteDesign.LEVEL_EFFECT), donors));
        int[] sources = IntStream.range(0, all.rows()).toArray();
        IntStream.range(0, rows.length).forEach(i -> sources[rows[i]] = rows[donors[i]]);
        for (String level : levels) {
          table = table.with(all.column(level).take(sources));
        }
      }
      return table
          .with(equations.choice().outcome().standIn(spread.apply(treated)))
          .with(equations.outcome().outcome().standIn(spread.apply(outcome)));
    };
  }

  /**
   * One arm's outcome: a mean, a multiple of the resistance V, and a multiple of a shock of its
   * own.
   */
  private record Outcome(double[] means, double ofResistance, double ofShock) {
    double at(int person, double resistance, double shock) {
      return means[person] + ofResistance * resistance + ofShock * shock;
    }
  }

  private static List<Outcome> normal(
      MteSample sample, double[] common, SwitchingParameters parameters) {
    return Stream.of(parameters.untreated(), parameters.treated())
        .map(
            arm ->
                new Outcome(
                    Vectors.plus(sample.xTimes(arm.coefficients()), 1, common),
                    arm.covariance(),
                    arm.sigma() * Math.sqrt(1 - arm.rho() * arm.rho())))
        .toList();
  }
}
