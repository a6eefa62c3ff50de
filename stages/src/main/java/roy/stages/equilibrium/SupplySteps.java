package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import roy.data.DataException;
import roy.econometrics.EstimationException;
import roy.econometrics.equilibrium.Calibration;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.equilibrium.Sorting;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The steps on the cells up to the tastes. They depend on each other through who goes to college:
 * prices are purged of that selection, and it follows the gains at those prices.
 *
 * @param youngYears young workers are those up to this many years past the choice of schooling
 */
record SupplySteps(
    EconomySource source,
    CellTable table,
    BySex priceResponse,
    BySex tasteDeviation,
    int youngYears)
    implements Serializable {
  static final String PRICE = "log_price.";
  static final String HOME_LEVEL = "home_level.";
  static final String PROFILE = "profile_";
  static final String RESPONSE = "price_response";
  static final String PREDICTED = "predicted_share.";

  /**
   * The term of one over the taste's deviation, whose estimate is nearer to normal and may be
   * negative.
   */
  static final String TASTE_SLOPE = "inverse_sd";

  /**
   * Begins the groups of each regression's residuals over the years, and of the noise that a
   * replicate adds there.
   */
  static final String RESIDUALS = "residuals.";

  static final String NOISE = "noise.";

  /** Below this, productivity at home varies so much that its mean swamps all earnings. */
  static final double LEAST_RESPONSE = 0.2;

  private static final int MOST_ROUNDS = 30;

  /** What the steps give once they agree. */
  record Agreed(List<Sorting> sorting, Estimates prices, Estimates tastes) {}

  private Split split() {
    return source.split();
  }

  /**
   * It starts from the prices and the taste for work among the earlier rows, if they have any. The
   * tolerance is for any type's chance of college.
   */
  Agreed solve(Types types, Cells cells, Estimates earlier, double tolerance) {
    List<Sorting> sorting = new ArrayList<>();
    if (earlier.has(EconomySource.WORK)) {
      schooling(types, cells, earlier, sorting::add);
    }
    for (int sex = sorting.size(); sex < split().sexes(); sex++) {
      sorting.add(
          Sorting.fixed(
              types.leans().get(sex),
              Paths.get(earlier, FitCohorts.SHARE + split().sex(sex)),
              Paths.get(earlier, FitCohorts.SIZE + split().sex(sex))));
    }
    Estimates rows = new Estimates().putAll(earlier);
    for (int round = 1; ; round++) {
      Estimates prices = prices(types, cells, rows, sorting);
      Estimates tastes = work(types, cells, rows.putAll(prices), sorting);
      List<Sorting> next = new ArrayList<>();
      rows.putAll(tastes.putAll(schooling(types, cells, rows.putAll(tastes), next::add)));
      List<Sorting> before = sorting;

      double[] moved =
          Vectors.generate(next.size(), sex -> next.get(sex).distanceTo(before.get(sex)));
      // A response that is too small is the likelier cause of any failure, and its caller refuses
      // it.
      if (Vectors.max(moved) < tolerance
          || (round == MOST_ROUNDS && !(Vectors.min(prices.values(RESPONSE)) >= LEAST_RESPONSE))) {
        return new Agreed(sorting, prices, tastes);
      }
      if (round == MOST_ROUNDS) {
        int sex = Vectors.placeOfMax(moved);
        throw new EstimationException(
            "For %s, prices and the choice of college do not settle on each other. The response of work to the wage is %.2f, and a small one does that. %s",
            split().sex(sex),
            prices.value(RESPONSE, split().sex(sex)),
            BySex.remedy(
                Double.isNaN(priceResponse.of(sex)) || !Double.isNaN(tasteDeviation.of(sex))
                    ? RESPONSE
                    : "taste_sd",
                split(),
                sex));
      }
      sorting = next;
    }
  }

  /**
   * The three steps that end step 2 (Figure 1). A response that is too small is given as it is, and
   * the least is used.
   */
  private Estimates prices(Types types, Cells cells, Estimates earlier, List<Sorting> sorting) {
    Estimates rows = new Estimates();
    for (int sex = 0; sex < split().sexes(); sex++) {
      int own = sex;
      List<CellModel.Group> groups =
          IntStream.range(0, 2)
              .mapToObj(
                  s ->
                      split()
                          .naming(
                              split().name(own, s),
                              () ->
                                  CellModel.fit(
                                      source.workers(types, earlier, own, s),
                                      cells.of(own, s),
                                      cell ->
                                          sorting
                                              .get(own)
                                              .people(
                                                  cell.year()
                                                      - cell.experience()
                                                      - s * table.collegeYears(),
                                                  s))))
              .toList();
      double[] noise =
          Vectors.concat(
              IntStream.range(0, 2)
                  .mapToObj(
                      s -> noise(earlier, HOME_LEVEL + split().name(own, s), cells.years().length))
                  .toArray(double[][]::new));
      CellModel.HomeProduction found =
          CellModel.homeProduction(groups, priceResponse.of(sex), cells.years(), noise);
      CellModel.HomeProduction used =
          found.priceResponse() >= LEAST_RESPONSE
              ? found
              : CellModel.homeProduction(groups, LEAST_RESPONSE, cells.years(), noise);
      rows.put(RESPONSE, split().sex(sex), Estimate.of(found.priceResponse(), found.error()));
      for (int s = 0; s < 2; s++) {
        String name = split().name(sex, s);
        CellModel.Group group = groups.get(s);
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
        Paths.put(rows, HOME_LEVEL + name, used.levels().get(s));
        rows.put(RESIDUALS + HOME_LEVEL + name, found.residuals().get(s));
      }
    }
    return rows;
  }

  static double[] noise(Estimates rows, String regression, int years) {
    return rows.has(NOISE + regression) ? rows.values(NOISE + regression) : new double[years];
  }

  /** Step 4. */
  Estimates work(Types types, Cells cells, Estimates earlier, List<Sorting> sorting) {
    Predicate<CellModel.Cell> hasHours = cell -> cell.hasWage() && cell.hours() > 0;
    List<CellModel.Cell> all =
        cells.byGroup().stream().flatMap(List::stream).filter(hasHours).toList();
    double[] workers =
        all.stream().mapToDouble(cell -> cell.population() * cell.working()).toArray();
    Estimates rows =
        new Estimates()
            .put(
                EconomySource.REFERENCE,
                "log_wage",
                Vectors.mean(all.stream().mapToDouble(CellModel.Cell::logWage).toArray(), workers))
            .put(
                EconomySource.REFERENCE,
                "hours",
                Vectors.mean(all.stream().mapToDouble(CellModel.Cell::hours).toArray(), workers));
    Economy economy = source.economy(types, new Estimates().putAll(earlier).putAll(rows));
    for (int sex = 0; sex < split().sexes(); sex++) {
      int own = sex;
      List<List<CellModel.Cell>> young =
          IntStream.range(0, 2)
              .mapToObj(
                  s ->
                      cells.of(own, s).stream()
                          .filter(hasHours)
                          .filter(
                              cell ->
                                  cell.experience() + cell.width() / 2 + s * table.collegeYears()
                                      <= youngYears)
                          .toList())
              .toList();
      if (young.stream().allMatch(List::isEmpty)) {
        throw new DataException(
            "No cell of %s up to age %d has hours. Raise young_age.",
            split().sex(sex), table.entryAge() + youngYears);
      }
      rows.put(
          EconomySource.WORK,
          split().sex(sex),
          split()
              .<Double>naming(
                  split().sex(sex),
                  () ->
                      Calibration.tasteForWork(
                          economy, own, source.actual(earlier), young, sorting.get(own))));
    }
    return rows;
  }

  /** Step 5 (Figure 4). It also gives each sex's sorting under the taste found. */
  Estimates schooling(Types types, Cells cells, Estimates earlier, Consumer<Sorting> sorting) {
    Economy economy = source.economy(types, earlier);
    Estimates rows = new Estimates();
    for (int sex = 0; sex < split().sexes(); sex++) {
      int own = sex;
      String name = split().sex(sex);
      Series shares = Paths.get(earlier, FitCohorts.SHARE + name);
      Series measured = Paths.get(earlier, FitCohorts.MEASURED + name);
      int count = Math.max(0, Math.min(cells.last(), measured.last()) - cells.first() + 1);
      double[] noise = noise(earlier, PREDICTED + name, count);
      Series observed =
          Series.of(cells.first(), count, c -> measured.at(c) + noise[c - cells.first()]);
      double[][] gains =
          split()
              .naming(
                  name,
                  () ->
                      Calibration.gains(
                          economy,
                          own,
                          source.actual(earlier),
                          shares.first(),
                          Math.max(cells.last(), shares.last()) - shares.first() + 1));
      Calibration.Schooling fit =
          split()
              .naming(
                  name,
                  () ->
                      Calibration.tasteForCollege(
                          gains,
                          types.leaning(own, table.collegeYears()),
                          shares,
                          observed,
                          tasteDeviation.of(own)));
      Economy.Taste taste = fit.taste();
      rows.put(EconomySource.TASTE + name, "mean", Estimate.of(taste.mean(), fit.errors()[0]))
          .put(EconomySource.TASTE + name, "sd", Estimate.of(taste.deviation(), fit.errors()[1]))
          .put(EconomySource.TASTE + name, TASTE_SLOPE, Estimate.of(fit.slope(), fit.slopeError()))
          .put(
              EconomySource.TASTE + name,
              "sd_by_traits",
              taste.deviation() * Vectors.norm(taste.leans()) / Math.sqrt(taste.leans().length))
          .put(EconomySource.LEAN + name, taste.leans())
          .put(
              RESIDUALS + PREDICTED + name,
              Vectors.plus(observed.values(), -1, fit.predicted().values()));
      Paths.put(rows, PREDICTED + name, fit.predicted());
      Paths.put(rows, EconomySource.SHIFT + name, taste.shifts());
      sorting.accept(
          Sorting.byTaste(taste, shares.first(), gains, economy.sexes().get(sex).sizes()));
    }
    return rows;
  }
}
