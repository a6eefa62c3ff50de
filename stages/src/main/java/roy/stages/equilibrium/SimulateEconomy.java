package roy.stages.equilibrium;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.Calibration;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Prices;
import roy.econometrics.equilibrium.Scenario;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.equilibrium.Workers;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Term;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/**
 * Solves an economy, and draws from it a panel of young people and aggregate cells. They stand in
 * one table, and its column {@code kind} tells them apart.
 *
 * @param cellSize the mean number of people behind a cell, which sets its sampling error
 */
record SimulateEconomy(
    Covariates covariates,
    List<TrueSex> sexes,
    Economy.Setting setting,
    int entryAge,
    double substitution,
    double trend,
    int changeYears,
    int firstYear,
    int years,
    double cellSize)
    implements Stage {
  static final String TRUTH = "truth";
  private static final int TYPES = 100;
  private static final int ABILITY_POINTS = 4;
  private static final int HORIZON = 90;

  /**
   * The panel's people choose in these years after the first, and are seen for so many years from
   * then.
   */
  private static final int FIRST_COHORT = 3;

  private static final int COHORTS = 8;
  private static final int PANEL_YEARS = 16;

  /** The deviation of the errors in log hours and in the reported log wage. */
  private static final double MISREPORTING = 0.15;

  static SimulateEconomy read(Options options) {
    Covariates covariates = Covariates.read(options);
    List<String> columns =
        Stream.concat(covariates.names().stream(), Stream.of("experience", "age")).toList();
    Options groups = options.table("groups");
    List<TrueSex> sexes =
        (groups.has("men") ? List.of("men", "women") : List.of("all"))
            .stream().map(name -> TrueSex.read(groups.table(name), columns)).toList();
    return new SimulateEconomy(
        covariates,
        sexes,
        EconomyPlan.setting(options, 0.25),
        EconomyPlan.entryAge(options),
        options.positive("substitution", 1.4),
        options.number("bias_trend", 0.02),
        (int) options.integer("change_years", 30, 1, 60),
        (int) options.integer("first_year", 1972, 1, 9000),
        (int) options.integer("years", 29, FIRST_COHORT + COHORTS + PANEL_YEARS, 60),
        options.positive("cell_size", 2000));
  }

  @Override
  public boolean isRandom() {
    return true;
  }

  private Split split() {
    return new Split(sexes.size() == 2 ? "female" : "", "college");
  }

  /** By experience and person. */
  private double[][] indices(LinearIndex index, Table people, int schooling) {
    return IntStream.range(0, setting.workingYears())
        .mapToObj(
            x ->
                index.values(
                    people
                        .with(Column.ofNumbers("experience", Vectors.constant(people.rows(), x)))
                        .with(
                            Column.ofNumbers(
                                "age",
                                Vectors.constant(
                                    people.rows(),
                                    entryAge + schooling * setting.collegeYears() + x)))))
        .toArray(double[][]::new);
  }

  private Economy economy(Table people, Prices ones) {
    int oldest = firstYear - setting.workingYears() + 1;
    List<Economy.Sex> all =
        sexes.stream()
            .map(
                sex ->
                    new Economy.Sex(
                        IntStream.range(0, 2)
                            .mapToObj(
                                s -> {
                                  TrueSex.Group group = sex.groups().get(s);
                                  return new Economy.Group(
                                      new Workers(
                                          indices(group.wage(), people, s),
                                          indices(group.home(), people, s),
                                          group.abilities().reducedTo(ABILITY_POINTS),
                                          group.alpha(),
                                          group.b(),
                                          group.sigma()),
                                      Series.constant(0),
                                      Series.of(
                                          firstYear,
                                          years,
                                          t ->
                                              (t - firstYear)
                                                  * (sex.homeTrend().get(0)
                                                      + (t - firstYear) * sex.homeTrend().get(1))));
                                })
                            .toList(),
                        sex.priceResponse(),
                        TrueSex.through(sex.sizes(), oldest, firstYear + years - oldest),
                        0,
                        new Economy.Taste(0, 1, Series.constant(0))))
            .toList();
    Economy economy = new Economy(setting, all, firstYear, 2, 2000);
    for (int sex = 0; sex < sexes.size(); sex++) {
      TrueSex truth = sexes.get(sex);
      List<CellModel.Cell> young =
          IntStream.range(0, 10)
              .mapToObj(x -> new CellModel.Cell(firstYear, x, 1, 1, 0, truth.hours()))
              .toList();
      double work = Calibration.tasteForWork(economy, sex, ones, List.of(young, young));
      economy = economy.with(sex, all.get(sex).with(work, all.get(sex).taste()));
      double[] gains = Calibration.gains(economy, sex, ones, oldest, 1)[0];
      Series shares = TrueSex.through(truth.earlierShares(), oldest, setting.workingYears());
      Series intercepts =
          Series.of(
              oldest,
              setting.workingYears(),
              c -> Calibration.intercept(gains, 1 / truth.tasteDeviation(), shares.at(c)));
      economy =
          economy.with(
              sex,
              all.get(sex)
                  .with(
                      work,
                      new Economy.Taste(
                          intercepts.at(firstYear) * truth.tasteDeviation(),
                          truth.tasteDeviation(),
                          Series.of(
                              oldest,
                              setting.workingYears(),
                              c -> intercepts.at(c) - intercepts.at(firstYear)))));
    }
    return economy;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table people = covariates.draw(context.seed());
    Prices ones = Prices.constant(new double[] {0, 0, Elementary.log(1 - setting.taxRate())});
    Baseline baseline =
        Baseline.simulate(
            economy(
                people.take(IntStream.range(0, Math.min(TYPES, people.rows())).toArray()), ones),
            -1 / substitution,
            trend,
            changeYears,
            HORIZON);
    RandomStream random = Covariates.stream(context.seed(), "economy");
    Table panel = panel(people, baseline, random);
    Table cells = cells(baseline, random);
    List<String> names =
        Stream.concat(panel.names().stream(), cells.names().stream()).distinct().toList();
    Table both =
        Table.concat(
            Stream.of(panel, cells)
                .map(
                    part ->
                        Table.of(
                            names.stream()
                                .map(
                                    name ->
                                        part.has(name)
                                            ? part.column(name)
                                            : Column.ofNumbers(
                                                name, Vectors.constant(part.rows(), Double.NaN)))
                                .toList()))
                .toList());
    return Map.of(
        Sample.DATA, both, Sample.LABELS, new Labels().toTable(), TRUTH, truth().toTable());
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
  private Table panel(Table people, Baseline baseline, RandomStream random) {
    Economy everyone = withEveryone(baseline.economy(), people);
    Scenario path =
        new Baseline(
                everyone,
                baseline.technology(),
                baseline.prices(),
                baseline.spending(),
                new double[0])
            .path();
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
    for (int p = 0; p < people.rows(); p++) {
      int sex = p % sexes.size();
      int cohort = firstYear + FIRST_COHORT + random.below(COHORTS);
      int s =
          random.uniform()
                  < chances
                      .computeIfAbsent(List.of(sex, cohort), key -> path.chances(sex, cohort))[p]
              ? 1
              : 0;
      Economy.Group group = everyone.sexes().get(sex).groups().get(s);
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
        owners.add(p);
      }
    }
    Table table = people.take(owners.build().toArray());
    for (Column column : rows.build().columns()) {
      table = table.with(column);
    }
    return table;
  }

  /** The same economy, with each person of the panel as a type. */
  private Economy withEveryone(Economy economy, Table people) {
    return new Economy(
        setting,
        IntStream.range(0, sexes.size())
            .mapToObj(
                sex -> {
                  Economy.Sex own = economy.sexes().get(sex);
                  return new Economy.Sex(
                      IntStream.range(0, 2)
                          .mapToObj(
                              s -> {
                                Workers few = own.groups().get(s).workers();
                                TrueSex.Group truth = sexes.get(sex).groups().get(s);
                                return new Economy.Group(
                                    new Workers(
                                        indices(truth.wage(), people, s),
                                        indices(truth.home(), people, s),
                                        few.abilities(),
                                        few.alpha(),
                                        few.b(),
                                        few.sigma()),
                                    Series.constant(0),
                                    own.groups().get(s).homeLevel());
                              })
                          .toList(),
                      own.priceResponse(),
                      own.sizes(),
                      own.logTasteForWork(),
                      own.taste());
                })
            .toList(),
        firstYear,
        economy.referenceLogWage(),
        economy.referenceHours());
  }

  /** Intercepts have none, since prices are part of them. */
  private Estimates truth() {
    Estimates truth =
        new Estimates()
            .put(FitHours.GROUP, FitHours.ELASTICITY, setting.hoursElasticity())
            .put(SolveEquilibrium.TECHNOLOGY, SolveEquilibrium.ELASTICITY, substitution)
            .put(SolveEquilibrium.TECHNOLOGY, "delta1", trend);
    for (int sex = 0; sex < sexes.size(); sex++) {
      truth
          .put(FitCells.RESPONSE, split().sex(sex), sexes.get(sex).priceResponse())
          .put(EconomySource.TASTE + split().sex(sex), "sd", sexes.get(sex).tasteDeviation());
      for (int s = 0; s < 2; s++) {
        TrueSex.Group group = sexes.get(sex).groups().get(s);
        String wage = FitWages.WAGE + split().name(sex, s);
        String home = FitWages.HOME + split().name(sex, s);
        BiConsumer<String, LinearIndex> put =
            (name, index) ->
                index
                    .coefficients()
                    .forEach(
                        (term, value) ->
                            truth.put(
                                name, term, term.equals(Term.INTERCEPT) ? Double.NaN : value));
        put.accept(wage, group.wage());
        put.accept(home, group.home());
        truth
            .put(wage, FitWages.SIGMA, group.sigma())
            .put(wage, "sd_ability", group.abilities().deviation())
            .put(home, FitWages.B, group.b())
            .put(home, FitWages.ALPHA, group.alpha());
      }
    }
    return truth;
  }
}
