package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Prices;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.equilibrium.Technology;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * Step 6 (Figure 5).
 *
 * @param changeYears 0 for the outline's 30, or the years of the cells if those are more
 * @param substitution its elasticity, or NaN to estimate it
 */
record SolveEquilibrium(
    EconomySource source, CellTable table, int years, int changeYears, double substitution)
    implements Stage {
  static final String TECHNOLOGY = "technology";
  static final String ELASTICITY = "substitution";
  static final String SLOPE = "slope";
  static final String SOLVER = "solver";
  static final String RATIO = "price_ratio.";

  /** Begins the groups with the rest of what it takes to rebuild the baseline. */
  static final String PATH = "path";

  private static final int OUTLINE_CHANGE_YEARS = 30;
  private static final double TOLERANCE = 1e-10;

  @Override
  public Map<String, Table> run(StageContext context) {
    Cells cells = table.read(context.input(CellTable.CELLS));
    if (years <= cells.last() - cells.first()) {
      throw new DataException(
          "years must be at least the %d years of the cells.", cells.last() - cells.first() + 1);
    }
    Estimates earlier = EconomySource.earlier(context);
    if (changeYears > 0 && changeYears < cells.last() - cells.first()) {
      context.warn(
          "Skill-biased change stops in "
              + (cells.first() + changeYears)
              + ", within the cells. Its trend is estimated on all their years, and the baseline departs from them after that.");
    }
    return EconomySource.tables(
        solve(
            EconomySource.types(context),
            cells,
            earlier,
            years,
            evidence(cells, earlier).smoothed(),
            TOLERANCE,
            context::warn));
  }

  private Baseline.Evidence evidence(Cells cells, Estimates earlier) {
    Prices actual = source.actual(earlier);
    Series noise =
        Series.through(cells.years(), SupplySteps.noise(earlier, RATIO, cells.years().length));
    Series college = actual.skills().get(1);
    return new Baseline.Evidence(
        new Prices(
            List.of(
                actual.skills().get(0),
                new Series(college.first(), Vectors.plus(college.values(), 1, noise.values()))),
            actual.logKept()),
        changeYears == 0 ? OUTLINE_CHANGE_YEARS : changeYears,
        -1 / substitution,
        cells.years());
  }

  /** Over a path of so many years, from a guess at its prices. */
  Estimates solve(
      Types types,
      Cells cells,
      Estimates earlier,
      int length,
      Prices guess,
      double tolerance,
      Consumer<String> warnings) {
    Baseline.Evidence evidence = evidence(cells, earlier);
    List<String> sexes =
        IntStream.range(0, source.split().sexes()).mapToObj(source.split()::sex).toList();
    Baseline estimated =
        Baseline.estimate(
            source.economy(types, earlier),
            evidence,
            sexes.stream().map(sex -> Paths.get(earlier, FitCohorts.SHARE + sex)).toList(),
            length,
            guess,
            tolerance);
    Baseline.Demand demand = estimated.demand(evidence);
    Baseline baseline =
        changeYears > 0 && changeYears < estimated.technology().changeYears()
            ? estimated.withChangeFor(changeYears)
            : estimated;
    Technology technology = baseline.technology();
    Estimates rows =
        putSlope(
                new Estimates(),
                TECHNOLOGY,
                Estimate.of(demand.slope(), demand.errors()[0]),
                warnings)
            .put(TECHNOLOGY, "delta0", Estimate.of(technology.intercept(), demand.errors()[1]))
            .put(TECHNOLOGY, "delta1", Estimate.of(technology.trend(), demand.errors()[2]))
            .put(SupplySteps.RESIDUALS + RATIO, demand.residuals());
    if (Math.abs(demand.slope() - technology.slope()) > 1e-6) {
      warnings.accept(
          "No economy can be solved with a slope of "
              + Numbers.fixed(demand.slope(), 2)
              + ", so this one has "
              + (technology.slope() == 0
                  ? "skills that are perfect substitutes"
                  : "an elasticity of " + Numbers.exact(-1 / technology.slope()))
              + ". Set substitution to choose another.");
    }
    putResiduals(rows, baseline.residuals());
    BiConsumer<String, Prices> ratio =
        (name, prices) ->
            Paths.put(
                rows,
                RATIO + name,
                Series.of(
                    cells.first(),
                    cells.last() - cells.first() + 1,
                    t -> prices.at(t)[1] - prices.at(t)[0]));
    ratio.accept("actual", evidence.actual());
    ratio.accept("predicted", baseline.prices());
    Paths.put(rows, "supply_ratio.simulated", demand.supplies());
    IntStream.range(0, sexes.size())
        .forEach(
            sex ->
                Paths.put(
                    rows,
                    EconomySource.SHIFT + sexes.get(sex),
                    baseline.economy().sexes().get(sex).taste().shifts()));
    return rows.putAll(path(baseline));
  }

  /** All of a baseline but its economy. */
  static Estimates path(Baseline baseline) {
    Technology technology = baseline.technology();
    Estimates rows =
        new Estimates()
            .put(
                PATH,
                List.of("change_years", SLOPE, "delta0", "delta1"),
                new double[] {
                  technology.changeYears(),
                  technology.slope(),
                  technology.intercept(),
                  technology.trend()
                });
    Paths.put(rows, PATH + ".level", technology.level());
    Paths.put(rows, PATH + ".spending", baseline.spending());
    IntStream.range(0, 2)
        .forEach(s -> Paths.put(rows, PATH + ".skill_" + s, baseline.prices().skills().get(s)));
    return rows;
  }

  static Estimates putSlope(
      Estimates rows, String group, Estimate slope, Consumer<String> warnings) {
    if (slope.high() >= 0) {
      warnings.accept(
          "Relative prices do not clearly fall with relative supplies, so the elasticity of substitution may be infinite.");
    }
    rows.put(group, SLOPE, slope);
    return slope.value() >= 0
        ? rows
        : rows.put(
            group,
            ELASTICITY,
            inverse(new Estimate(-slope.value(), slope.error(), -slope.high(), -slope.low())));
  }

  /**
   * One over a positive estimate. Its interval is the image of the other's, and has no upper end if
   * that reaches zero.
   */
  static Estimate inverse(Estimate of) {
    return new Estimate(
        1 / of.value(),
        of.error() / (of.value() * of.value()),
        1 / of.high(),
        of.low() > 0 ? 1 / of.low() : Double.NaN);
  }

  static void putResiduals(Estimates rows, double[] residuals) {
    rows.put(SOLVER, "residual", residuals[residuals.length - 1])
        .put(SOLVER, "iterations", residuals.length);
  }

  static Baseline load(EconomySource source, StageContext context) {
    Estimates rows = EconomySource.earlier(context);
    return load(source.economy(EconomySource.types(context), rows), rows);
  }

  static Baseline load(Economy economy, Estimates rows) {
    return new Baseline(
        economy,
        new Technology(
            rows.value(PATH, SLOPE),
            rows.value(PATH, "delta0"),
            rows.value(PATH, "delta1"),
            economy.first(),
            (int) rows.value(PATH, "change_years"),
            Paths.get(rows, PATH + ".level")),
        new Prices(
            List.of(Paths.get(rows, PATH + ".skill_0"), Paths.get(rows, PATH + ".skill_1")),
            Series.constant(economy.logKept())),
        Paths.get(rows, PATH + ".spending"),
        new double[0]);
  }
}
