package roy.stages.schooling;

import java.util.Map;
import java.util.TreeMap;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.random.RandomStream;
import roy.econometrics.schooling.SimulatedMoments;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;

/** Simulated moments. The search starts from the maximum of the likelihood. */
record MatchMoments(SchoolingSpec spec, int draws) implements JointStage {
  static final String NAME = "moments";
  static final String SEED = "seed";

  @Override
  public boolean isRandom() {
    return true;
  }

  SimulatedMoments moments(SchoolingSpec.Data data, long seed) {
    return new SimulatedMoments(
        data.layout(), data.students(), data.weights(), draws, RandomStream.of(seed, 0));
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    SchoolingSpec.Data data = spec.read(context, warning -> {});
    Fitted start = Fitted.from(context);
    SimulatedMoments.Fit fit =
        moments(data, context.seed()).fit(start.parameters(), start.covariance());
    WaldTest test = fit.overidentification();
    if (test.df() > 0 && test.pValue() < 0.01) {
      context.warn(
          "The model does not fit its moments: the criterion is "
              + Numbers.fixed(test.statistic(), 1)
              + " on "
              + test.df()
              + " degrees of freedom.");
    }
    Map<String, Table> tables =
        new TreeMap<>(
            new Fitted(fit.parameters(), fit.covariance())
                .identified()
                .checked(context)
                .tables(
                    data,
                    NAME,
                    new Estimates()
                        .put("fit", "criterion", test.statistic())
                        .put("fit", "criterion_df", test.df())));
    tables.put(SEED, Table.of(Column.ofTexts(SEED, Long.toString(context.seed()))));
    return tables;
  }
}
