package roy.stages.equilibrium;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The three steps on aggregate cells that end step 2 (Figure 1).
 *
 * @param priceResponse 1 / σε, or NaN to estimate it
 */
record FitCells(CellTable cells, double priceResponse) implements Stage {
  static final String COHORTS = "cohorts";
  static final String PRICE = "log_price.";
  static final String HOME_LEVEL = "home_level.";
  static final String PROFILE = "profile_";
  static final String RESPONSE = "price_response";

  /** Below this, productivity at home varies so much that its mean swamps all earnings. */
  private static final double LEAST_RESPONSE = 0.2;

  @Override
  public Map<String, Table> run(StageContext context) {
    Table table = context.input(CellTable.CELLS);
    cells.check(table);
    Estimates wages = Estimates.from(context.input(DescribeTypes.WAGES));
    Estimates cohorts = Estimates.from(context.input(COHORTS));
    Estimates rows = new Estimates();
    for (int sex = 0; sex < cells.split().sexes(); sex++) {
      List<CellModel.Group> groups = new ArrayList<>();
      for (int s = 0; s < 2; s++) {
        String name = cells.split().name(sex, s);
        // The fewer of a cohort go to college, the more select they are.
        Series shares = Paths.get(cohorts, FitCohorts.SHARE + cells.split().sex(sex));
        DoubleFunction<double[]> composition =
            DescribeTypes.composition(context.input(DescribeTypes.TYPES), name, s);
        int begins = s * cells.collegeYears();
        CellModel.Group group =
            CellModel.fit(
                DescribeTypes.workers(
                    context.input(DescribeTypes.TYPES),
                    DescribeTypes.CELLS,
                    name,
                    wages,
                    Integer.MAX_VALUE),
                cells.of(table, sex, s),
                cell -> composition.apply(shares.at(cell.year() - cell.experience() - begins)));
        groups.add(group);
        rows.put(
            PROFILE + name,
            List.of(
                "wage_experience",
                "wage_experience_squared",
                "home_experience",
                "home_experience_squared",
                "rmse_working",
                "rmse_log_wage"),
            Vectors.concat(group.wageProfile(), group.homeProfile(), group.fit()));
        Paths.put(rows, PRICE + name, group.logPrices());
      }
      CellModel.HomeProduction home = CellModel.homeProduction(groups, priceResponse);
      if (!(home.priceResponse() >= LEAST_RESPONSE)) {
        throw new EstimationException(
            "For %s, work does not rise enough with the wage to give home production a scale: the response is %.2f. Set price_response.",
            cells.split().sex(sex), home.priceResponse());
      }
      if (home.priceResponse() < 2 * home.error()) {
        context.warn(
            "For "
                + cells.split().sex(sex)
                + ", the response of work to the wage is less than twice its standard error. Welfare rests on it; consider setting price_response.");
      }
      rows.put(RESPONSE, cells.split().sex(sex), Estimate.of(home.priceResponse(), home.error()));
      for (int s = 0; s < 2; s++) {
        Paths.put(rows, HOME_LEVEL + cells.split().name(sex, s), home.levels().get(s));
      }
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
