package roy.stages.equilibrium;

import java.util.Map;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** Step 5 (Figure 4). */
record FitTasteForCollege(SupplySteps steps) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Split split = steps.source().split();
    Estimates rows =
        steps.schooling(
            EconomySource.types(context),
            steps.table().read(context.input(CellTable.CELLS)),
            EconomySource.earlier(context),
            sorting -> {});
    for (int sex = 0; sex < split.sexes(); sex++) {
      Estimate slope = rows.get(EconomySource.TASTE + split.sex(sex), SupplySteps.TASTE_SLOPE);
      if (!(slope.value() > 0)) {
        throw new EstimationException(
            "For %s, college shares do not rise with the gain from college, so its taste has no standard deviation. %s",
            split.sex(sex), BySex.remedy("taste_sd", split, sex));
      }
      if (slope.value() < 2 * slope.error()) {
        context.warn(
            "For "
                + split.sex(sex)
                + ", college shares do not clearly rise with the gain from college. Every effect on enrolment rests on that.");
      }
    }
    return EconomySource.tables(rows);
  }
}
