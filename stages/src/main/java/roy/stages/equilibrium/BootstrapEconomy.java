package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.distribution.Tails;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.YearlyNoise;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;
import roy.stages.formula.ModelSample;

/**
 * Bootstraps all steps together. A replicate gives each person of the panel, or each cluster, and
 * each year of the cells an exponential weight (Rubin 1981), and draws the elasticity of hours from
 * its normal distribution. A year's weight leaves that year's own effects as they are. So each
 * regression over years also gets new errors like its residuals, which hold the cells' sampling
 * noise and any shocks of the year alike.
 */
record BootstrapEconomy(Replicate task, int replicates) implements ReplicatedStage, JointStage {
  /** The table with the rows of every replicate. */
  static final String DRAWS = "draws";

  /** The group whose only value seeds the weights of the people. */
  private static final String SEED = "seed";

  /** For a chance of college, and for log prices. Both are far below any standard error. */
  private static final double SORTING_TOLERANCE = 3e-3;

  private static final double PRICE_TOLERANCE = 1e-4;

  /** How the groups begin that a replicate starts from. */
  private static final List<String> STARTS =
      List.of(
          SupplySteps.PRICE,
          SupplySteps.HOME_LEVEL,
          SupplySteps.PROFILE,
          SupplySteps.RESPONSE,
          EconomySource.WORK,
          EconomySource.REFERENCE);

  record Replicate(
      DescribeTypes types, FitCohorts cohorts, SupplySteps supply, SolveEquilibrium demand)
      implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      WageSpec spec = types.spec();
      ModelSample all = spec.sample(context, warning -> {});
      BiFunction<Estimates, double[], Types> describe = types.prepare(all);
      double[] groupOfRow = spec.split().groups(all.table());
      List<String> names = spec.split().names();
      List<WageGroup> groups =
          IntStream.range(0, names.size())
              .mapToObj(g -> new WageGroup(spec, spec.group(all, g), names.get(g), warning -> {}))
              .toList();
      Cells cells = supply.table().read(context.input(CellTable.CELLS));
      Estimates point = EconomySource.earlier(context);
      Baseline baseline = SolveEquilibrium.load(supply.source(), context);
      // Nobody who works in the cells' years looks further ahead than this.
      int length =
          Math.min(
              demand.years(),
              Math.max(cells.last() - cells.first(), baseline.technology().changeYears())
                  + supply.table().workingYears());
      return number ->
          Draws.attempt(
              () -> {
                RandomStream random = RandomStream.of(context.seed(), number);
                Estimates rows = new Estimates().put(SEED, SEED, random.below(Integer.MAX_VALUE));
                double[] weights = weights(all, rows);
                for (int g = 0; g < groups.size(); g++) {
                  int group = g;
                  rows.putAll(
                      groups
                          .get(g)
                          .refit(
                              point,
                              Vectors.take(
                                  weights, Vectors.where(groupOfRow, own -> own == group))));
                }
                Estimate hours = point.get(FitHours.GROUP, FitHours.ELASTICITY);
                rows.put(
                    FitHours.GROUP,
                    FitHours.ELASTICITY,
                    Math.max(hours.value() / 10, hours.value() + hours.error() * random.normal()));
                Cells drawn = cells.resampled(supply.table().entryAge(), random);
                rows.putAll(cohorts.fit(drawn)).putAll(noise(point, random));
                point.groups().stream()
                    .filter(group -> STARTS.stream().anyMatch(group::startsWith))
                    .forEach(group -> rows.put(group, point.terms(group), point.values(group)));
                Types people = describe.apply(rows, weights);
                SupplySteps.Agreed agreed = supply.solve(people, drawn, rows, SORTING_TOLERANCE);
                rows.putAll(agreed.prices()).putAll(agreed.tastes());
                rows.putAll(
                    demand.solve(
                        people,
                        drawn,
                        rows,
                        length,
                        baseline.prices(),
                        PRICE_TOLERANCE,
                        warning -> {}));
                return rows.putAll(
                    ScenarioRows.steady(
                        ScenarioRows.BASELINE,
                        spec.split(),
                        SolveEquilibrium.load(supply.source().economy(people, rows), rows)
                            .steadyState()));
              });
    }

    /** By row of the panel. */
    private double[] weights(ModelSample all, Estimates replicate) {
      Groups units =
          all.survey().cluster().isEmpty()
              ? types.spec().people(all)
              : all.groups(all.survey().cluster().subList(0, 1));
      RandomStream random = RandomStream.of((long) replicate.value(SEED, SEED), 0);
      return Vectors.product(
          all.weights(),
          Vectors.take(
              Vectors.generate(units.count(), unit -> Variates.gamma(random, 1)), units.codes()));
    }

    /** Both schoolings share the five parameters of staying home. */
    private static Estimates noise(Estimates point, RandomStream random) {
      Estimates noise = new Estimates();
      point.groups().stream()
          .filter(group -> group.startsWith(SupplySteps.RESIDUALS))
          .sorted()
          .forEach(
              group -> {
                String regression = group.substring(SupplySteps.RESIDUALS.length());
                double parameters =
                    regression.equals(SolveEquilibrium.RATIO)
                        ? 3
                        : regression.startsWith(SupplySteps.HOME_LEVEL) ? 2.5 : 2;
                noise.put(
                    SupplySteps.NOISE + regression,
                    YearlyNoise.like(point.values(group), parameters, random));
              });
      return noise;
    }

    /** Rebuilds a replicate's baseline from its rows. */
    Function<Estimates, Baseline> baselines(StageContext context) {
      ModelSample all = types.spec().sample(context, warning -> {});
      BiFunction<Estimates, double[], Types> describe = types.prepare(all);
      return rows ->
          SolveEquilibrium.load(
              supply.source().economy(describe.apply(rows, weights(all, rows)), rows), rows);
    }
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Draws draws = Draws.from(context.input(REPLICATES), context::warn);
    Estimates point = EconomySource.earlier(context);
    List<String> repeated =
        List.of(
            SupplySteps.RESPONSE,
            SupplySteps.PROFILE + ".*",
            EconomySource.WORK,
            EconomySource.TASTE + ".*",
            SolveEquilibrium.TECHNOLOGY,
            ScenarioRows.BASELINE + ScenarioRows.STEADY);
    Estimates rows =
        withIntervals(
            draws,
            point,
            (group, term) ->
                repeated.stream().anyMatch(group::matches) && !term.startsWith("rmse"));
    Estimate slope = rows.get(SolveEquilibrium.TECHNOLOGY, SolveEquilibrium.SLOPE);
    if (slope.exists()) {
      // Step 6 has warned already if its own interval reaches zero.
      boolean warned = point.get(SolveEquilibrium.TECHNOLOGY, SolveEquilibrium.SLOPE).high() >= 0;
      SolveEquilibrium.putSlope(
          rows, SolveEquilibrium.TECHNOLOGY, slope, warned ? warning -> {} : context::warn);
    }
    rows.groups().stream()
        .filter(group -> rows.get(group, SupplySteps.TASTE_SLOPE).exists())
        .forEach(
            group ->
                rows.put(
                    group,
                    "sd",
                    SolveEquilibrium.inverse(rows.get(group, SupplySteps.TASTE_SLOPE))));
    return rows.put(FitWages.FIT, "bootstrap", draws.byReplicate().size())
        .tablesWith(Map.of(DRAWS, context.input(REPLICATES)));
  }

  /**
   * Those of some estimates that vary over the replicates. Replicates are few, so the intervals are
   * Student's.
   */
  static Estimates withIntervals(Draws draws, Estimates point, BiPredicate<String, String> wanted) {
    double critical = Tails.critical95(Math.max(1, draws.byReplicate().size() - 1));
    Estimates rows = new Estimates();
    point.forEach(
        (group, term, estimate) -> {
          if (wanted.test(group, term)
              && draws.error(group, term) > 1e-12 * Math.abs(estimate.value())) {
            rows.put(
                group, term, Estimate.of(estimate.value(), draws.error(group, term), critical));
          }
        });
    return draws.relate(rows);
  }
}
