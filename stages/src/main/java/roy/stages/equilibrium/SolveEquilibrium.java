package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Prices;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.equilibrium.Technology;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * Step 6 (Figure 5).
 *
 * @param substitution its elasticity, or NaN to estimate it
 */
record SolveEquilibrium(EconomySource source, int years, int changeYears, double substitution)
    implements Stage {
  static final String TECHNOLOGY = "technology";
  static final String ELASTICITY = "substitution";
  static final String SOLVER = "solver";
  static final String RATIO = "price_ratio.";

  /** The table with the rest of what it takes to rebuild the baseline. */
  static final String PATH = "path";

  @Override
  public Map<String, Table> run(StageContext context) {
    Estimates earlier = EconomySource.earlier(context);
    Baseline.Evidence evidence =
        new Baseline.Evidence(source.actual(earlier), changeYears, -1 / substitution);
    Series low = evidence.actual().skills().get(0);
    if (years < low.values().length) {
      throw new DataException(
          "years must be at least the %d years of the cells.", low.values().length);
    }
    Baseline baseline = Baseline.estimate(source.economy(context, earlier), evidence, years);
    Baseline.Demand demand = baseline.demand(evidence);
    Technology technology = baseline.technology();
    Estimates rows =
        putSlope(
                new Estimates(),
                TECHNOLOGY,
                Estimate.of(technology.slope(), demand.errors()[0]),
                context::warn)
            .put(TECHNOLOGY, "delta0", Estimate.of(technology.intercept(), demand.errors()[1]))
            .put(TECHNOLOGY, "delta1", Estimate.of(technology.trend(), demand.errors()[2]));
    putResiduals(rows, baseline.residuals());
    Map.of("actual", evidence.actual(), "predicted", baseline.prices()).entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .forEach(
            e ->
                Paths.put(
                    rows,
                    RATIO + e.getKey(),
                    Series.of(
                        low.first(),
                        low.values().length,
                        t -> e.getValue().at(t)[1] - e.getValue().at(t)[0])));
    Paths.put(rows, "supply_ratio.simulated", demand.supplies());
    Estimates path = new Estimates().put(PATH, "change_years", changeYears);
    Paths.put(path, "level", technology.level());
    Paths.put(path, "spending", baseline.spending());
    IntStream.range(0, 2)
        .forEach(s -> Paths.put(path, "skill_" + s, baseline.prices().skills().get(s)));
    return Map.of(Estimates.TABLE, rows.toTable(), PATH, path.toTable());
  }

  /**
   * The interval of the elasticity is the image of the slope's, and has no upper end if that
   * reaches zero.
   */
  static Estimates putSlope(
      Estimates rows, String group, Estimate slope, Consumer<String> warnings) {
    if (slope.high() >= 0) {
      warnings.accept(
          "Relative prices do not clearly fall with relative supplies, so the elasticity of substitution may be infinite.");
    }
    rows.put(group, "slope", slope);
    return slope.value() >= 0
        ? rows
        : rows.put(
            group,
            ELASTICITY,
            new Estimate(
                -1 / slope.value(),
                slope.error() / (slope.value() * slope.value()),
                -1 / slope.low(),
                slope.high() < 0 ? -1 / slope.high() : Double.NaN));
  }

  static void putResiduals(Estimates rows, double[] residuals) {
    rows.put(SOLVER, "residual", residuals[residuals.length - 1])
        .put(SOLVER, "iterations", residuals.length);
  }

  static Baseline load(EconomySource source, StageContext context) {
    Estimates rows = EconomySource.earlier(context);
    Economy economy = source.economy(context, rows);
    return new Baseline(
        economy,
        new Technology(
            rows.value(TECHNOLOGY, "slope"),
            rows.value(TECHNOLOGY, "delta0"),
            rows.value(TECHNOLOGY, "delta1"),
            economy.first(),
            (int) rows.value(PATH, "change_years"),
            Paths.get(rows, "level")),
        new Prices(
            List.of(Paths.get(rows, "skill_0"), Paths.get(rows, "skill_1")),
            Series.constant(economy.logKept())),
        Paths.get(rows, "spending"),
        new double[0]);
  }
}
