package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Reform;
import roy.stages.audit.FittedTruth;
import roy.stages.checks.Searches;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Plans the steps that need aggregate cells. */
final class EconomyPlan {
  /** The groups whose estimates are the truth of the samples drawn from them. */
  private static final String KNOWN =
      String.join(
          "|",
          "(wage|home)_(?!level|share).*",
          SupplySteps.RESPONSE,
          EconomySource.TASTE + ".*",
          SolveEquilibrium.TECHNOLOGY,
          ScenarioRows.BASELINE + ScenarioRows.STEADY);

  private final Options options;
  private final Planner planner;
  private final WageSpec spec;
  private final Map<String, Input> inputs = new TreeMap<>();
  private final Map<String, Input> ofBootstrap = new TreeMap<>();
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
        hoursElasticity,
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

  /** Adds a step whose two tables all later ones read. */
  private Step add(String name, Phase phase, Stage stage, Map<String, Input> more) {
    return pass(
        pass(planner.estimate(name, phase, stage, with(more)), Estimates.TABLE),
        EconomySource.WORKING);
  }

  private Map<String, Input> with(Map<String, Input> more) {
    Map<String, Input> all = new TreeMap<>(inputs);
    all.putAll(more);
    return all;
  }

  Method.Model plan(Optional<Step> hours, Step wages) {
    Economy.Setting setting = setting(options, Double.NaN);
    Split split = spec.split();
    if (split.college().isEmpty() || spec.id().isEmpty()) {
      options.error("cells", "needs the options id and college.");
    }
    EconomySource source =
        new EconomySource(
            split,
            setting,
            BySex.read(options, "hours_elasticity", split),
            (int) options.integer("ability_points", 4, 1, 30));
    if (!options.has("hours") && !source.hoursElasticity().isComplete()) {
      options.error("cells", "needs hours, or hours_elasticity for everyone.");
    }
    Options table = options.table("cells");
    Optional<Sample> sample = planner.otherSample(table, "sample");
    Map<String, String> columns = new TreeMap<>();
    CellTable.KEYS.forEach(key -> columns.put(key, table.text(key, key)));
    CellTable.OPTIONAL.forEach(key -> table.text(key).ifPresent(name -> columns.put(key, name)));
    CellTable cells =
        new CellTable(
            split, columns, entryAge(options), setting.collegeYears(), setting.workingYears());
    sample.ifPresent(own -> planner.uses(own, table, "", cells.needed()));
    Input cellData =
        sample
            .orElse(planner.sample())
            .data()
            .only(Stream.concat(cells.needed().stream(), CellTable.OPTIONAL.stream()).toList());
    Map<String, Input> withCells = Map.of(CellTable.CELLS, cellData);

    DescribeTypes describe =
        new DescribeTypes(
            spec,
            options.text("experience", "experience"),
            options.text("year", "year"),
            (int) options.integer("types", 100, 1, 2000),
            setting.collegeYears(),
            setting.workingYears());
    planner.uses(options, "experience", List.of(describe.experience()));
    planner.uses(options, "year", options.text("year").stream().toList());
    Input panel =
        planner
            .sample()
            .data()
            .only(
                Stream.concat(
                        spec.columns().stream(), Stream.of(describe.experience(), describe.year()))
                    .toList());
    inputs.put(
        Types.TABLE,
        planner
            .add(
                "types",
                Phase.FIRST_STAGE,
                describe,
                Map.of(DescribeTypes.WAGES, wages.table(Estimates.TABLE), Sample.DATA, panel))
            .table(Types.TABLE));
    pass(wages, Estimates.TABLE);
    hours
        .filter(step -> !source.hoursElasticity().isComplete())
        .ifPresent(step -> pass(step, Estimates.TABLE));

    FitCohorts cohorts =
        new FitCohorts(
            cells,
            options.number("cohort_bandwidth", 1, h -> h >= 0, "a number that is not negative"));
    pass(planner.estimate("cohorts", Phase.FIRST_STAGE, cohorts, withCells), Estimates.TABLE);
    SupplySteps supply =
        new SupplySteps(
            source,
            cells,
            BySex.read(options, SupplySteps.RESPONSE, split),
            BySex.read(options, "taste_sd", split),
            (int) options.integer("young_age", 30, 20, 100) - cells.entryAge());
    Step prices = add("prices", Phase.FIRST_STAGE, new FitCells(supply), withCells);
    add(
        "work",
        Phase.STRUCTURAL,
        new FitTasteForWork(supply),
        Map.of(CellTable.CELLS, cellData, FitCells.SORTING, prices.table(FitCells.SORTING)));
    add("schooling", Phase.STRUCTURAL, new FitTasteForCollege(supply), withCells);
    SolveEquilibrium demand =
        new SolveEquilibrium(
            source,
            cells,
            (int) options.integer("years", 200, 10, 600),
            (int) options.integer("change_years", 0, 1, 600),
            options.is("substitution", "perfect")
                ? Double.POSITIVE_INFINITY
                : options.positive("substitution", Double.NaN));
    add("equilibrium", Phase.STRUCTURAL, demand, withCells);

    Step baseline =
        planner.estimate(
            ScenarioRows.BASELINE,
            Phase.COUNTERFACTUAL,
            new DescribeBaseline(source, cells),
            with(withCells));
    Map<String, Input> described =
        with(Map.of(EconomySource.EARLIER + "." + (earlier + 1), baseline.table(Estimates.TABLE)));
    planner.check(
        "checks",
        new CheckEconomy(source),
        with(described, Searches.TABLE, wages.table(Searches.TABLE)));
    BootstrapEconomy bootstrap =
        new BootstrapEconomy(
            new BootstrapEconomy.Replicate(describe, cohorts, supply, demand),
            (int) options.integer("bootstrap", 20, 0, 10_000));
    if (bootstrap.replicates() == 1) {
      options.error("bootstrap", "must be 0, or at least 2.");
    }
    if (bootstrap.replicates() > 0) {
      Step step =
          planner.estimate(
              "bootstrap",
              Phase.COUNTERFACTUAL,
              bootstrap,
              with(with(described, CellTable.CELLS, cellData), Sample.DATA, panel));
      ofBootstrap.putAll(
          Map.of(Sample.DATA, panel, BootstrapEconomy.DRAWS, step.table(BootstrapEconomy.DRAWS)));
    }
    if (!cellData.stage().equals(panel.stage())) {
      planner
          .audit()
          .drawFrom(
              AuditOffer.ONLY_FIT,
              "the fitted wages and the fitted economy",
              new DrawPanel(spec),
              Map.of(Estimates.TABLE, wages.table(Estimates.TABLE)))
          .drawInto(
              cellData, "the fitted economy", new DrawCells(source, cells), Map.copyOf(inputs))
          .judgeAll(FittedTruth.of(KNOWN));
    }
    for (int sex = 0; sex < split.sexes(); sex++) {
      String whose = split.sexes() == 1 ? "" : " of " + split.sex(sex);
      planner
          .audit()
          .headline(
              SupplySteps.RESPONSE, split.sex(sex), "Response of work" + whose + " to the wage")
          .headline(
              EconomySource.TASTE + split.sex(sex),
              "sd",
              "Spread of the taste" + whose + " for college");
    }
    return (policy, next) -> planPolicy(policy, next, source, baseline, bootstrap);
  }

  private static Map<String, Input> with(Map<String, Input> some, String name, Input more) {
    Map<String, Input> all = new TreeMap<>(some);
    all.put(name, more);
    return all;
  }

  private void planPolicy(
      Options policy,
      Planner next,
      EconomySource source,
      Step baseline,
      BootstrapEconomy bootstrap) {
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
    Step general =
        next.estimate(
            ScenarioRows.GENERAL,
            Phase.COUNTERFACTUAL,
            new EvaluateReform(source, reform, ScenarioRows.GENERAL),
            inputs);
    next.estimate(
        ScenarioRows.PARTIAL,
        Phase.COUNTERFACTUAL,
        new EvaluateReform(source, reform, ScenarioRows.PARTIAL),
        with(inputs, ScenarioRows.GENERAL, general.table(Estimates.TABLE)));
    if (EvaluateReform.scenarios(reform).contains(ScenarioRows.UNFUNDED)) {
      next.estimate(
          ScenarioRows.UNFUNDED,
          Phase.COUNTERFACTUAL,
          new EvaluateReform(source, reform, ScenarioRows.UNFUNDED),
          inputs);
    }
    if (bootstrap.replicates() > 0) {
      Map<String, Input> own = new TreeMap<>(ofBootstrap);
      own.putAll(Input.numbered(Estimates.TABLE, next.audit().tables(Estimates.TABLE)));
      next.estimate(
          "bootstrap",
          Phase.COUNTERFACTUAL,
          new BootstrapReform(bootstrap.task(), reform, bootstrap.replicates()),
          own);
    }
    planner
        .sample()
        .simulatedBy(SimulateEconomy.class)
        .ifPresent(
            step ->
                next.truth(
                    next.add(
                            "truth",
                            Phase.COUNTERFACTUAL,
                            new TrueReform((SimulateEconomy) step.stage(), reform),
                            Map.of(
                                SimulateEconomy.POPULATION,
                                step.table(SimulateEconomy.POPULATION),
                                SolveEquilibrium.PATH,
                                step.table(SolveEquilibrium.PATH)))
                        .table(Estimates.TABLE)));
    next.cite(baseline.name());
    next.audit()
        .headline(
            ScenarioRows.CHANGE + ScenarioRows.GENERAL,
            "enrolment",
            "Long-run effect on enrolment in general equilibrium")
        .headline(
            ScenarioRows.CHANGE + ScenarioRows.PARTIAL,
            "enrolment",
            "Long-run effect on enrolment in partial equilibrium")
        .judgeAll(FittedTruth.of(ScenarioRows.CHANGE + ".*"));
    next.present(
        "Policy: " + next.name(),
        subject -> new ReformExhibits(subject, source.split(), reform),
        Input.numbered(
            ScenarioRows.BASELINE,
            planner.audit().tables(Estimates.TABLE).stream()
                .dropWhile(input -> !input.stage().equals(baseline.name()))
                .toList()));
  }
}
