package roy.stages.equilibrium;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Scenario;
import roy.econometrics.equilibrium.Workers;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * Draws a panel of young people and aggregate cells from a solved economy. They stand in one table,
 * and its column {@code kind} tells them apart.
 *
 * @param cellSize the mean number of people behind a cell, which sets its sampling error
 */
record EconomySurvey(
    List<TrueSex> sexes,
    Economy.Setting setting,
    int entryAge,
    int firstYear,
    int years,
    double cellSize) {
  /**
   * The panel's people choose in these years after the first, and are seen for so many years from
   * then.
   */
  private static final int FIRST_COHORT = 3;

  private static final int COHORTS = 8;
  private static final int PANEL_YEARS = 16;

  /** The deviation of the errors in log hours and in the reported log wage. */
  private static final double MISREPORTING = 0.15;

  static final int FEWEST_YEARS = FIRST_COHORT + COHORTS + PANEL_YEARS;

  /**
   * Each of the {@code ids} goes to someone drawn from the population, whose rows are the economy's
   * types.
   */
  Table draw(Table population, Column ids, Baseline baseline, RandomStream random) {
    Table panel = panel(population, ids, baseline, random);
    Table cells = cells(baseline, random);
    List<String> names =
        Stream.concat(panel.names().stream(), cells.names().stream()).distinct().toList();
    return Table.concat(List.of(widened(panel, names), widened(cells, names)));
  }

  private static Table widened(Table part, List<String> names) {
    double[] missing = Vectors.constant(part.rows(), Double.NaN);
    return Table.of(
        names.stream()
            .map(name -> part.has(name) ? part.column(name) : Column.ofNumbers(name, missing))
            .toList());
  }

  private Table cells(Baseline baseline, RandomStream random) {
    Scenario path = baseline.path();
    double scale = cellSize / path.cell(0, 0, firstYear, 0).population();
    TableBuilder rows =
        new TableBuilder()
            .texts("kind")
            .numbers(
                "female", "college", "year", "age", "population", "working", "log_wage", "hours");
    for (int group = 0; group < 2 * sexes.size(); group++) {
      int begins = group % 2 * setting.collegeYears();
      for (int year = firstYear; year < firstYear + years; year++) {
        for (int x = 0; x < setting.workingYears() - begins; x++) {
          CellModel.Cell cell = path.cell(group / 2, group % 2, year, x);
          double noise = 1 / Math.sqrt(scale * cell.population());
          rows.row(
              "cell",
              group / 2,
              group % 2,
              year,
              entryAge + begins + x,
              cell.population() * Elementary.exp(noise * random.normal()),
              Math.max(
                  0,
                  Math.min(
                      1,
                      cell.working()
                          + noise
                              * Math.sqrt(cell.working() * (1 - cell.working()))
                              * random.normal())),
              cell.logWage() + 0.6 * noise / Math.sqrt(cell.working()) * random.normal(),
              cell.hours() * Elementary.exp(0.3 * noise * random.normal()));
        }
      }
    }
    return rows.build();
  }

  /** Hours have the true elasticity, and a level of each person's own. */
  private Table panel(Table population, Column ids, Baseline baseline, RandomStream random) {
    Scenario path = baseline.path();
    TableBuilder rows =
        new TableBuilder()
            .texts("kind")
            .numbers(
                "female",
                "college",
                "year",
                "age",
                "experience",
                "home",
                "wage",
                "hours",
                "hourly_earnings",
                "reported_wage");
    IntStream.Builder owners = IntStream.builder();
    Map<List<Integer>, double[]> chances = new HashMap<>();
    int[] types = new int[ids.size()];
    for (int person = 0; person < types.length; person++) {
      int p = random.below(population.rows());
      types[person] = p;
      int sex = person % sexes.size();
      int cohort = firstYear + FIRST_COHORT + random.below(COHORTS);
      int s =
          random.uniform()
                  < chances
                      .computeIfAbsent(List.of(sex, cohort), key -> path.chances(sex, cohort))[p]
              ? 1
              : 0;
      Economy.Group group = baseline.economy().sexes().get(sex).groups().get(s);
      Workers workers = group.workers();
      MassPoints abilities = sexes.get(sex).groups().get(s).abilities();
      double ability = abilities.points()[Variates.category(random, abilities.masses())];
      for (int age = s * setting.collegeYears(); age < PANEL_YEARS; age++) {
        int x = age - s * setting.collegeYears();
        double price = baseline.prices().at(cohort + age)[s];
        double u = workers.sigma() * random.normal();
        boolean home =
            workers.home()[x][p]
                    + group.homeLevel().at(cohort + age)
                    - sexes.get(sex).priceResponse() * price
                    + workers.alpha() * ability
                    + workers.b() * u
                    + random.normal()
                > 0;
        double wage =
            home ? Double.NaN : Elementary.exp(price + workers.wage()[x][p] + ability + u);
        double error = Elementary.exp(MISREPORTING * random.normal());
        rows.row(
            "person",
            sex,
            s,
            cohort + age,
            entryAge + age,
            x,
            home ? 1 : 0,
            wage,
            sexes.get(sex).hours()
                * error
                * Elementary.exp(
                    setting.hoursElasticity()
                        * (Elementary.log(wage)
                            - workers.wage()[5][p]
                            - ability
                            - age * Elementary.log(setting.discount() * (1 + setting.interest())))),
            wage / error,
            wage * Elementary.exp(MISREPORTING * random.normal()));
        owners.add(person);
      }
    }
    Table table = population.take(types).with(ids).take(owners.build().toArray());
    for (Column column : rows.build().columns()) {
      table = table.with(column);
    }
    return table;
  }
}
