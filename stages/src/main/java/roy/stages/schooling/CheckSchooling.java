package roy.stages.schooling;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.schooling.PredictedLives;
import roy.econometrics.schooling.SchoolingModel;
import roy.econometrics.schooling.Solution;
import roy.econometrics.schooling.Student;
import roy.econometrics.schooling.Tastes;
import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.checks.Searches;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;
import roy.stages.report.Presentation;

/**
 * Sets the model at the maximum of its likelihood beside the data, and tries a grant that a fee
 * cancels.
 */
record CheckSchooling(SchoolingSpec spec) implements CheckStage {
  private static final int LIVES = 100_000;

  /** The placebo's grant is worth this much utility in a year, so that alone it would move many. */
  private static final double GRANT = 0.1;

  @Override
  public void check(StageContext context, Checks checks) {
    SchoolingSpec.Data data = spec.read(context, warning -> {});
    Tastes tastes = data.layout().unpack(Fitted.from(context).parameters());
    fit(data, tastes, checks);
    placebo(data, tastes, (own, grant) -> new Subsidy(0, grant).effects(data, own), checks);
    search(context, data.layout().model, checks);
  }

  /** A mean over a person's years: NaN for a year that does not count. */
  private interface Measure {
    double of(Student life, int row);
  }

  private static void fit(SchoolingSpec.Data data, Tastes tastes, Checks checks) {
    SchoolingModel model = data.layout().model;
    List<Measure> measures =
        List.of(
            (life, row) -> life.ages()[row] == data.age() ? life.wages()[row] : Double.NaN,
            (life, row) -> Elementary.exp(life.wages()[row]),
            (life, row) ->
                life.ages()[row] < model.starts().get(life.level())
                    ? Double.NaN
                    : life.working()[row] ? 1 : 0);
    int people = data.students().size();
    int copies = Math.max(4, Math.min(50, LIVES / people));
    double[][] chances = new double[3][people];
    List<Gap.Ratio> seen = blank(measures.size(), people);
    List<Gap.Ratio> predicted = blank(measures.size(), people);
    Solution solution = data.solve(tastes);
    RandomStream random = RandomStream.of(2010, 0);
    for (int i = 0; i < people; i++) {
      PredictedLives lives = PredictedLives.of(solution, data.students().get(i), copies, random);
      for (int level = 0; level < 3; level++) {
        chances[level][i] = lives.chances()[level];
      }
      for (int m = 0; m < measures.size(); m++) {
        add(seen.get(m), i, measures.get(m), List.of(data.students().get(i)));
        add(predicted.get(m), i, measures.get(m), lives.lives());
      }
    }
    for (int l = 0; l < 3; l++) {
      int level = l;
      String name = SchoolingModel.LEVELS.get(level);
      String words = " with " + (level == 0 ? "statutory school" : Presentation.words(name));
      double[] at = data.students().stream().mapToDouble(s -> s.level() == level ? 1 : 0).toArray();
      IntFunction<Gap> gap =
          m ->
              Gap.of(
                  seen.get(m).within(at), predicted.get(m).within(at), data.weights(), List.of());
      checks
          .fitOfShare(
              "share_" + name,
              "the share" + words,
              Gap.ofShare(
                  Vectors.constant(people, 1), at, chances[level], data.weights(), List.of()))
          .fit(
              "mean_log_wage_" + name,
              "the mean log wage at " + data.age() + words,
              Check.Unit.NUMBER,
              gap.apply(0),
              Check.LOG_WAGE_MATTERS)
          .fitOfMoney("mean_earnings_" + name, "the mean wage in money" + words, gap.apply(1));
      if (model.participation()) {
        checks.fitOfShare("working_" + name, "the share of years at work" + words, gap.apply(2));
      }
    }
  }

  private static List<Gap.Ratio> blank(int count, int people) {
    return Stream.generate(() -> new Gap.Ratio(new double[people], new double[people]))
        .limit(count)
        .toList();
  }

  private static void add(Gap.Ratio ratio, int person, Measure measure, List<Student> lives) {
    for (Student life : lives) {
      for (int row = 0; row < life.ages().length; row++) {
        double value = measure.of(life, row);
        if (!Double.isNaN(value)) {
          ratio.sums()[person] += value / lives.size();
          ratio.counts()[person] += 1.0 / lives.size();
        }
      }
    }
  }

  /**
   * A yearly grant for college goes through the policy's own code, while the cost of college rises
   * by a fee of the same size in each of its years.
   */
  static void placebo(
      SchoolingSpec.Data data,
      Tastes tastes,
      BiFunction<Tastes, Double, Estimates> policy,
      Checks checks) {
    SchoolingModel model = data.layout().model;
    Tastes withFee = data.layout().of(data.layout().values(tastes));
    for (int year = 0; year < model.starts().get(2) - model.starts().get(1); year++) {
      withFee.costs()[1][0] += GRANT * StrictMath.pow(model.discount(), year);
    }
    checks.placeboOfShare(
        "share_college",
        "the effect on college of a grant that a fee cancels",
        policy.apply(withFee, GRANT / tastes.moneyWeight()).value("policy", "share_college")
            - data.returns(tastes).shares()[2]);
  }

  private static void search(StageContext context, SchoolingModel model, Checks checks) {
    Estimates searches = Estimates.from(context.input(Searches.TABLE));
    checks.add(
        Check.starts(
            "starts",
            "",
            Searches.read(searches, MaximiseLikelihood.NAME),
            model.types() == 1 ? 1 : 2));
    if (searches.has(MaximiseLikelihood.RIVAL)) {
      Estimate effect =
          Estimates.from(context.input(Estimates.TABLE))
              .get(MaximiseLikelihood.NAME + Fitted.RETURNS, Fitted.HEADLINE);
      checks.add(
          Check.rival(
              "the effect of college",
              effect,
              searches.value(MaximiseLikelihood.RIVAL, Fitted.HEADLINE)));
    }
    if (context.has(Posterior.MIXING)) {
      checks.add(
          Check.mixing(
                  "r_hat",
                  "the chains",
                  Vectors.max(context.input(Posterior.MIXING).numbers("r_hat")))
              .of(SampleQuasiPosterior.NAME, "quasi-posterior"));
    }
  }
}
