package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Scenario;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Means;

/** Step 7 without a policy, and that baseline beside the cells. */
record DescribeBaseline(EconomySource source, CellTable table) implements Stage {
  /** Before a measure: its path in the cells, and in the baseline over those same cells. */
  static final String CELLS = "cells.";

  static final String FITTED = "fitted.";
  static final List<String> MEASURES = List.of("premium", "log_wage", "working", "hours");

  /**
   * By group, for the cohort of the cells' last year: home production's share of income, and of its
   * years of working age.
   */
  static final String HOME_SHARE = "home_share";

  static final String YEARS_AT_HOME = "years_at_home";

  @Override
  public Map<String, Table> run(StageContext context) {
    Baseline baseline = SolveEquilibrium.load(source, context);
    Cells cells = table.read(context.input(CellTable.CELLS));
    Scenario path = baseline.path();
    Scenario steady = baseline.steadyState();
    Split split = source.split();
    Estimates rows = ScenarioRows.steady(ScenarioRows.BASELINE, split, steady);
    ScenarioRows.put(rows, ScenarioRows.BASELINE, split, path, steady, context::warn);
    Means data = new Means();
    Means model = new Means();
    for (int group = 0; group < cells.byGroup().size(); group++) {
      int sex = group / 2;
      int s = group % 2;
      for (CellModel.Cell seen : cells.of(sex, s)) {
        add(data, seen, seen, s);
        add(model, path.cell(sex, s, seen.year(), seen.experience(), seen.width()), seen, s);
      }
      rows.put(HOME_SHARE, split.name(sex, s), path.homeShare(sex, s, cells.last()))
          .put(
              YEARS_AT_HOME,
              split.name(sex, s),
              1
                  - path.cell(
                          sex, s, cells.last(), 0, table.workingYears() - s * table.collegeYears())
                      .working());
    }
    for (int year : cells.years()) {
      put(rows, CELLS, data, Integer.toString(year));
      put(rows, FITTED, model, Integer.toString(year));
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }

  /** What the data's cell has, and each side with its own number of people. */
  private static void add(Means means, CellModel.Cell cell, CellModel.Cell seen, int schooling) {
    String year = Integer.toString(cell.year());
    double workers = cell.population() * cell.working();
    if (seen.working() >= 0) {
      means.add("working", year, cell.working(), cell.population());
    }
    if (seen.hasWage()) {
      means.add("log_wage", year, cell.logWage(), workers);
      means.add("schooling_" + schooling, year, cell.logWage(), workers);
    }
    if (seen.working() > 0 && seen.hours() > 0) {
      means.add("hours", year, cell.hours(), workers);
    }
  }

  private static void put(Estimates rows, String prefix, Means means, String year) {
    MEASURES.forEach(
        measure ->
            rows.put(
                prefix + measure,
                year,
                measure.equals("premium")
                    ? means.mean("schooling_1", year) - means.mean("schooling_0", year)
                    : means.mean(measure, year)));
  }
}
