package roy.stages.factor;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import roy.data.Table;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Population;
import roy.econometrics.factor.PotentialOutcomes;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.Mixing;
import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;

/**
 * Sets the population behind the counterfactuals beside the sample, over draws of the posterior.
 * Its placebo is the policy that the input {@code changed.1} holds, which leaves the choice's
 * columns as they are.
 */
record CheckFactor(Counterfactual setting) implements CheckStage {
  static final int DRAWS = 40;
  private static final int PLACEBO_DRAWS = 2;

  /** A mean at one level, of each person's value in the data and of each copy's in the model. */
  private record Mean(
      String term,
      String label,
      int level,
      double[] values,
      Function<PotentialOutcomes, double[]> ofModel,
      boolean share) {}

  @Override
  public void check(StageContext context, Checks checks) {
    FactorDesign design = new FactorDesign(setting.spec(), context);
    List<FactorParameters> draws = design.draws(context, DRAWS);
    fit(design, draws, context, checks);
    AssessFit.check(Estimates.from(context.input(Estimates.TABLE)), checks);
    Function<FactorParameters, Estimates> policy =
        EvaluatePolicy.effects(setting, List.of(Double.NaN), design, context);
    checks.placeboOfShare(
        "enrolment_change",
        "the effect on enrolment of leaving the instruments as they are",
        draws.stream()
                .limit(PLACEBO_DRAWS)
                .mapToDouble(
                    draw -> policy.apply(draw).value(EvaluatePolicy.POLICY, "enrolment_change"))
                .sum()
            / Math.min(PLACEBO_DRAWS, draws.size()));
    Posterior chains = new Posterior(context.input(SampleChains.DRAWS));
    List<Table> mixing = context.numbered(Posterior.MIXING);
    for (int k = 0; k < mixing.size(); k++) {
      if (mixing.get(k).rows() > 0) {
        String whose = k == 0 ? "parameters" : "counterfactuals";
        checks.add(
            Check.mixing(
                "r_hat_" + whose,
                "the " + whose,
                Vectors.max(mixing.get(k).numbers("r_hat")),
                k == 0
                    ? Mixing.MOST_R_HAT
                    : Mixing.mostRHat(chains.chains(), setting.drawsOfEach(chains))));
      }
    }
  }

  private void fit(
      FactorDesign design, List<FactorParameters> draws, StageContext context, Checks checks) {
    Population population = setting.population(design, context);
    double[] weights = design.data.weights();
    int[] levels = design.data.levels();
    List<Mean> means = means(design);
    List<double[]> seen =
        means.stream().map(mean -> population.spread(asSeen(mean.values(), levels))).toList();
    double[] shares = new double[design.model.levels()];
    double[] predicted = new double[means.size()];
    for (FactorParameters draw : draws) {
      PotentialOutcomes people = population.at(draw);
      Vectors.addTo(
          shares,
          1.0 / draws.size(),
          Vectors.generate(
              shares.length,
              level -> Vectors.sum(people.choosing(level)) / Vectors.sum(people.everyone())));
      Vectors.addTo(
          predicted,
          1.0 / draws.size(),
          Vectors.generate(
              predicted.length,
              m ->
                  Vectors.mean(
                      means.get(m).ofModel().apply(people),
                      Vectors.product(people.choosing(means.get(m).level()), seen.get(m)))));
    }
    for (int l = 0; l < shares.length; l++) {
      int level = l;
      checks.fitOfShare(
          "share_" + level,
          "the share with " + label(level),
          Gap.of(
              Gap.Ratio.among(
                  Vectors.constant(levels.length, 1),
                  Vectors.generate(levels.length, i -> levels[i] == level ? 1 : 0)),
              shares[level],
              weights));
    }
    for (int m = 0; m < means.size(); m++) {
      Mean mean = means.get(m);
      double[] among =
          Vectors.generate(
              levels.length,
              i -> levels[i] == mean.level() && !Double.isNaN(mean.values()[i]) ? 1 : 0);
      Gap gap = Gap.of(Gap.Ratio.among(among, mean.values()), predicted[m], weights);
      int[] rows = Vectors.where(among, own -> own == 1);
      if (mean.share()) {
        checks.fitOfShare(mean.term(), mean.label(), gap);
      } else {
        checks.fit(
            mean.term(),
            mean.label(),
            Check.Unit.NUMBER,
            gap,
            Check.SPREAD_MATTERS
                * Vectors.deviation(
                    Vectors.take(mean.values(), rows), Vectors.take(weights, rows)));
      }
    }
  }

  private List<Mean> means(FactorDesign design) {
    List<Mean> means = new ArrayList<>();
    for (int l = 0; l < design.model.levels(); l++) {
      int level = l;
      for (Variable outcome : setting.spec().outcomes()) {
        int place = setting.spec().place(outcome.name());
        means.add(
            new Mean(
                "mean_" + outcome.name() + "_" + level,
                "the mean of " + outcome.name() + " with " + label(level),
                level,
                design.data.values()[place],
                people -> people.outcome(level, place),
                outcome.isDiscrete()));
      }
    }
    return means;
  }

  /**
   * Weights for the covariates of those who have a value, which leave out how often each level has
   * one.
   */
  static double[] asSeen(double[] values, int[] levels) {
    double[] present = Vectors.map(values, value -> Double.isNaN(value) ? 0 : 1);
    Groups byLevel = Groups.by(levels.length, i -> levels[i]);
    double[] have = byLevel.sums(present);
    double[] all = byLevel.sums(Vectors.constant(levels.length, 1));
    return Vectors.generate(
        levels.length,
        i -> present[i] == 0 ? 0 : all[byLevel.codes()[i]] / have[byLevel.codes()[i]]);
  }

  private String label(int level) {
    return setting.spec().schooling().orElseThrow().label(level);
  }
}
