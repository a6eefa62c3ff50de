package roy.stages.equilibrium;

import java.util.Map;
import roy.data.Table;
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
    return Map.of(Estimates.TABLE, fit(cells.read(context.input(CellTable.CELLS))).toTable());
  }

  Estimates fit(Cells seen) {
    Estimates rows = new Estimates();
    for (int sex = 0; sex < cells.split().sexes(); sex++) {
      int own = sex;
      Cohorts cohorts =
          cells
              .split()
              .naming(
                  cells.split().sex(sex),
                  () ->
                      Cohorts.of(
                          seen.counts().get(own),
                          seen.first() - cells.workingYears() + 1,
                          bandwidth));
      Paths.put(rows, SHARE + cells.split().sex(sex), cohorts.shares());
      Paths.put(rows, MEASURED + cells.split().sex(sex), cohorts.measured());
      Paths.put(rows, SIZE + cells.split().sex(sex), cohorts.sizesTo(seen.last()));
    }
    return rows;
  }
}
