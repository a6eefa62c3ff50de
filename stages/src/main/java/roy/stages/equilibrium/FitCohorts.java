package roy.stages.equilibrium;

import java.util.Map;
import roy.data.Table;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Cohorts;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** Step 3 (Figures 2 and 3). */
record FitCohorts(CellTable cells, double bandwidth) implements Stage {
  static final String SHARE = "college_share.";
  static final String MEASURED = "measured_share.";
  static final String SIZE = "cohort_size.";

  @Override
  public Map<String, Table> run(StageContext context) {
    Table table = context.input(CellTable.CELLS);
    cells.check(table);
    int first = cells.of(table, 0, 0).stream().mapToInt(CellModel.Cell::year).min().orElseThrow();
    Estimates rows = new Estimates();
    for (int sex = 0; sex < cells.split().sexes(); sex++) {
      Cohorts cohorts =
          Cohorts.of(cells.counts(table, sex), first - cells.workingYears() + 1, bandwidth);
      Paths.put(rows, SHARE + cells.split().sex(sex), cohorts.shares());
      Paths.put(rows, MEASURED + cells.split().sex(sex), cohorts.measured());
      Paths.put(rows, SIZE + cells.split().sex(sex), cohorts.sizes());
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
