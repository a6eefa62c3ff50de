package roy.stages.schooling;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.AnchoredWalk;
import roy.econometrics.random.RandomStream;
import roy.econometrics.schooling.SimulatedMoments;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;
import roy.stages.estimates.Posterior;

/** Chernozhukov and Hong (2003): chains on exp(−Q / 2), with the draws of the simulated moments. */
record SampleQuasiPosterior(Chain task, int replicates) implements ReplicatedStage, JointStage {
  static final String NAME = "quasi_posterior";

  /**
   * The prior is normal round the moments' estimate, and so many times as wide. It only keeps the
   * posterior proper.
   */
  private static final double PRIOR_WIDTH = 10;

  private static final int THIN = 5;

  record Chain(MatchMoments moments, int iterations) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      SchoolingSpec.Data data = moments.spec().read(context, warning -> {});
      SimulatedMoments criterion =
          moments.moments(
              data, Long.parseLong(context.input(MatchMoments.SEED).text(MatchMoments.SEED, 0)));
      Fitted centre = Fitted.from(context);
      Semidefinite prior =
          new Semidefinite(Matrices.scaled(centre.covariance(), PRIOR_WIDTH * PRIOR_WIDTH));
      ToDoubleFunction<double[]> logDensity =
          at -> {
            double[] gaps = criterion.gaps(at);
            double[] away = Vectors.plus(at, -1, centre.parameters());
            return -(Vectors.dot(gaps, gaps) + Vectors.dot(away, prior.solve(away))) / 2;
          };
      return number -> {
        List<double[]> chain =
            AnchoredWalk.run(
                logDensity,
                centre.parameters(),
                centre.covariance(),
                iterations / 5,
                iterations,
                RandomStream.of(context.seed(), number));
        return Posterior.rows(
            IntStream.range(0, iterations / THIN)
                .mapToObj(
                    k -> Fitted.describe(data, data.layout().unpack(chain.get(k * THIN)), NAME))
                .toList());
      };
    }
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Posterior posterior = new Posterior(context.input(REPLICATES));
    Table mixing = posterior.mixing(context::warn);
    Estimates rows = posterior.summary();
    Posterior.putExtremes(mixing, "fit", rows);
    return rows.tablesWith(Map.of(Posterior.MIXING, mixing));
  }
}
