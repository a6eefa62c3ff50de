package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Reform;
import roy.stages.checks.Searches;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Plans the steps that need aggregate cells. */
final class EconomyPlan {
  private final Options options;
  private final Planner planner;
  private final WageSpec spec;
  private final Map<String, Input> inputs = new TreeMap<>();
  private int earlier;

  EconomyPlan(Options options, Planner planner, WageSpec spec) {
    this.options = options;
    this.planner = planner;
    this.spec = spec;
  }

  /** The assumptions of a model, or of a simulated source. */
  static Economy.Setting setting(Options options, double hoursElasticity) {
    int entry = entryAge(options);
    int college = (int) options.integer("college_years", 4, 1, 10);
    int working = (int) options.integer("retirement_age", 65, entry + college + 5, 100) - entry;
    options.require("tuition");
    return new Economy.Setting(
        options.number("curvature", 0.1, g -> g < 1 && g != 0, "a number below 1 that is not 0"),
        options.positive("hours_elasticity", hoursElasticity),
        options.number("discount", 0.96, d -> d > 0 && d <= 1, "a number above 0, up to 1"),
        options.number("interest", 0.05, r -> r >= 0 && r < 1, "a rate from 0 to below 1"),
        college,
        working,
        (int) options.integer("death_age", Math.max(80, entry + working), entry + working, 120)
            - entry,
        options.number("tuition", 0, t -> t >= 0, "a number that is not negative"),
        taxRate(options, 0.15),
        options.choice("expectations", Expectations.MYOPIC) == Expectations.MYOPIC);
  }

  private enum Expectations {
    MYOPIC,
    PERFECT
  }

  static int entryAge(Options options) {
    return (int) options.integer("entry_age", 18, 10, 22);
  }

  private static double taxRate(Options options, double fallback) {
    return options.number("tax_rate", fallback, t -> t >= 0 && t < 1, "a rate from 0 to below 1");
  }

  private Step pass(Step step, String table) {
    inputs.put(EconomySource.EARLIER + "." + ++earlier, step.table(table));
    return step;
  }

  private Step add(String name, Phase phase, Stage stage, Map<String, Input> own) {
    return pass(planner.estimate(name, phase, stage, own), Estimates.TABLE);
  }

  Method.Model plan(Optional<Step> hours, Step wages) {
    Economy.Setting setting = setting(options, Double.NaN);
    if (spec.split().college().isEmpty() || spec.id().isEmpty()) {
      options.error("cells", "needs the options id and college.");
    }
    if (!options.has("hours") && !options.has("hours_elasticity")) {
      options.error("cells", "needs hours, or hours_elasticity.");
    }
    Options table = options.table("cells");
    Optional<Sample> sample = planner.otherSample(table, "sample");
    Map<String, String> columns = new TreeMap<>();
    CellTable.KEYS.forEach(key -> columns.put(key, table.text(key, key)));
    CellTable cells =
        new CellTable(
            spec.split(),
            columns,
            entryAge(options),
            setting.collegeYears(),
            setting.workingYears());
    sample.ifPresent(own -> planner.uses(own, table, "", cells.needed()));
    Input cellData = sample.orElse(planner.sample()).data().only(cells.needed());
    DescribeTypes describe =
        new DescribeTypes(
            spec,
            options.text("experience", "experience"),
            options.text("year", "year"),
            (int) options.integer("types", 100, 1, 2000),
            setting.workingYears());
    planner.uses(options, "experience", List.of(describe.experience()));

    Input types =
        planner
            .add(
                "types",
                Phase.FIRST_STAGE,
                describe,
                Map.of(
                    DescribeTypes.WAGES,
                    wages.table(Estimates.TABLE),
                    Sample.DATA,
                    planner
                        .sample()
                        .data()
                        .only(
                            Stream.concat(spec.columns().stream(), Stream.of(describe.experience()))
                                .toList())))
            .table(DescribeTypes.TYPES);
    inputs.put(DescribeTypes.TYPES, types);
    pass(wages, Estimates.TABLE);
    hours
        .filter(step -> Double.isNaN(setting.hoursElasticity()))
        .ifPresent(step -> pass(step, Estimates.TABLE));
    Step cohorts =
        add(
            "cohorts",
            Phase.FIRST_STAGE,
            new FitCohorts(
                cells,
                options.number(
                    "cohort_bandwidth", 1, h -> h >= 0, "a number that is not negative")),
            Map.of(CellTable.CELLS, cellData));
    add(
        "prices",
        Phase.FIRST_STAGE,
        new FitCells(cells, options.positive("price_response", Double.NaN)),
        Map.of(
            FitCells.COHORTS,
            cohorts.table(Estimates.TABLE),
            CellTable.CELLS,
            cellData,
            DescribeTypes.TYPES,
            types,
            DescribeTypes.WAGES,
            wages.table(Estimates.TABLE)));
    EconomySource source =
        new EconomySource(spec.split(), setting, (int) options.integer("ability_points", 4, 1, 30));
    Map<String, Input> withCells = new TreeMap<>(inputs);
    withCells.put(CellTable.CELLS, cellData);
    add(
        "work",
        Phase.STRUCTURAL,
        new FitTasteForWork(
            source, cells, (int) options.integer("young_age", 30, 20, 100) - cells.entryAge()),
        withCells);
    add(
        "schooling",
        Phase.STRUCTURAL,
        new FitTasteForCollege(source, options.positive("taste_sd", Double.NaN)),
        inputs);
    double substitution =
        options.is("substitution", "perfect")
            ? Double.POSITIVE_INFINITY
            : options.positive("substitution", Double.NaN);
    pass(
        add(
            "equilibrium",
            Phase.STRUCTURAL,
            new SolveEquilibrium(
                source,
                (int) options.integer("years", 200, 10, 600),
                (int) options.integer("change_years", 30, 1, 600),
                substitution),
            inputs),
        SolveEquilibrium.PATH);
    Step baseline =
        planner.estimate(
            ScenarioRows.BASELINE, Phase.COUNTERFACTUAL, new DescribeBaseline(source), inputs);
    Map<String, Input> checked = new TreeMap<>(inputs);
    checked.put(CellTable.CELLS, cellData);
    checked.put(Searches.TABLE, wages.table(Searches.TABLE));
    planner.check("checks", new CheckEconomy(source, cells), checked);
    return (policy, next) -> planPolicy(policy, next, source, baseline);
  }

  private void planPolicy(Options policy, Planner next, EconomySource source, Step baseline) {
    Reform reform =
        new Reform(
            (int) policy.integer("start", 0, 1, 9999),
            policy.number("subsidy", 0),
            policy.number(
                "progressivity", 0, p -> p >= 0 && p < 0.9, "a number from 0 to below 0.9"),
            policy.number("spending", 0, s -> s >= -1, "a share that is not below -1"),
            taxRate(policy, source.setting().taxRate()),
            policy.flag("balanced", !policy.has("tax_rate")));
    if (!reform.balanced()) {
      policy.noEffect("spending", "the budget is not balanced");
    } else if (policy.has("tax_rate")) {
      policy.error(
          "tax_rate", "cannot be set when the tax balances the budget. Use spending to move it.");
    }
    next.estimate(
        ScenarioRows.PARTIAL,
        Phase.COUNTERFACTUAL,
        new EvaluateReform(source, reform, false),
        inputs);
    next.estimate(
        ScenarioRows.GENERAL,
        Phase.COUNTERFACTUAL,
        new EvaluateReform(source, reform, true),
        inputs);
    next.cite(baseline.name());
    next.audit()
        .headline("general_steady_state", "enrolment", "Long-run enrolment in general equilibrium")
        .headline("partial_steady_state", "enrolment", "Long-run enrolment in partial equilibrium");
    next.present(
        "Policy: " + next.name(),
        subject -> new ReformExhibits(subject, source.split(), reform),
        Map.of(ScenarioRows.BASELINE, baseline.table(Estimates.TABLE)));
  }
}
