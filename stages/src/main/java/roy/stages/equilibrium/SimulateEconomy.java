package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.Calibration;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Prices;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.equilibrium.Workers;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Term;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/** Solves an economy, and draws an {@link EconomySurvey} from it. */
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

  /** The table of the people who make up the economy. The panel's are drawn from them. */
  static final String POPULATION = "population";

  private static final int TYPES = 200;
  private static final int ABILITY_POINTS = 4;
  private static final int HORIZON = 90;

  static SimulateEconomy read(Options options) {
    Covariates covariates = Covariates.read(options);
    List<String> columns =
        Stream.concat(covariates.names().stream(), Stream.of("experience", "age")).toList();
    Options groups = options.table("groups");
    List<TrueSex> sexes =
        (groups.has("men") ? List.of("men", "women") : List.of("all"))
            .stream().map(name -> TrueSex.read(groups.table(name), columns, covariates)).toList();
    return new SimulateEconomy(
        covariates,
        sexes,
        EconomyPlan.setting(options, options.positive("hours_elasticity", 0.25)),
        EconomyPlan.entryAge(options),
        options.positive("substitution", 1.4),
        options.number("bias_trend", 0.02),
        (int) options.integer("change_years", 30, 1, 60),
        (int) options.integer("first_year", 1972, 1, 9000),
        (int) options.integer("years", 29, EconomySurvey.FEWEST_YEARS, 60),
        options.positive("cell_size", 2000));
  }

  @Override
  public boolean isRandom() {
    return true;
  }

  Split split() {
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

  Economy economy(Table people) {
    Prices ones = Prices.constant(new double[] {0, 0, Elementary.log(1 - setting.taxRate())});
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
      double[] tastes = truth.taste().values(people);
      double[] gains = Vectors.plus(Calibration.gains(economy, sex, ones, oldest, 1)[0], 1, tastes);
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
                              c -> intercepts.at(c) - intercepts.at(firstYear)),
                          Vectors.scaled(tastes, 1 / truth.tasteDeviation()),
                          Optional.empty())));
    }
    return economy;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table all = covariates.draw(context.seed());
    Table population = all.take(IntStream.range(0, Math.min(TYPES, all.rows())).toArray());
    Baseline baseline =
        Baseline.simulate(economy(population), -1 / substitution, trend, changeYears, HORIZON);
    Table both =
        new EconomySurvey(sexes, setting, entryAge, firstYear, years, cellSize)
            .draw(
                population,
                all.column("id"),
                baseline,
                Covariates.stream(context.seed(), "economy"));
    return Map.of(
        Sample.DATA,
        both,
        Sample.LABELS,
        new Labels().toTable(),
        TRUTH,
        truth().toTable(),
        POPULATION,
        population,
        SolveEquilibrium.PATH,
        SolveEquilibrium.path(baseline).toTable());
  }

  /** Intercepts have none, since prices are part of them. */
  private Estimates truth() {
    Estimates truth =
        new Estimates()
            .put(FitHours.GROUP, FitHours.ELASTICITY, setting.hoursElasticity())
            .put(SolveEquilibrium.TECHNOLOGY, SolveEquilibrium.ELASTICITY, substitution)
            .put(SolveEquilibrium.TECHNOLOGY, SolveEquilibrium.SLOPE, -1 / substitution)
            .put(SolveEquilibrium.TECHNOLOGY, "delta1", trend);
    for (int sex = 0; sex < sexes.size(); sex++) {
      truth
          .put(SupplySteps.RESPONSE, split().sex(sex), sexes.get(sex).priceResponse())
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
