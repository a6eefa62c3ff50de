package roy.stages.equilibrium;

import java.util.Map;
import roy.data.Table;
import roy.econometrics.equilibrium.Calibration;
import roy.econometrics.equilibrium.Economy;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * Step 5 (Figure 4).
 *
 * @param deviation in utility, or NaN to estimate it
 */
record FitTasteForCollege(EconomySource source, double deviation) implements Stage {
  static final String PREDICTED = "predicted_share.";

  @Override
  public Map<String, Table> run(StageContext context) {
    Estimates earlier = EconomySource.earlier(context);
    Economy economy = source.economy(context, earlier);
    Estimates rows = new Estimates();
    for (int sex = 0; sex < source.split().sexes(); sex++) {
      String name = source.split().sex(sex);
      Calibration.Schooling fit =
          Calibration.tasteForCollege(
              economy,
              sex,
              source.actual(earlier),
              Paths.get(earlier, FitCohorts.SHARE + name),
              deviation);
      rows.put(EconomySource.TASTE + name, "mean", Estimate.of(fit.taste().mean(), fit.errors()[0]))
          .put(
              EconomySource.TASTE + name,
              "sd",
              Estimate.of(fit.taste().deviation(), fit.errors()[1]));
      if (fit.taste().deviation() < 2 * fit.errors()[1]) {
        context.warn(
            "For "
                + name
                + ", the deviation of the taste for college is less than twice its standard error. Every effect on enrolment rests on it.");
      }
      Paths.put(rows, PREDICTED + name, fit.predicted());
      Paths.put(rows, EconomySource.SHIFT + name, fit.taste().shifts());
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
