package roy.stages.learning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.learning.AggregateShocks;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.FirstStage;
import roy.econometrics.learning.LearningModel;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.MissingShares;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;
import roy.stages.simulate.Covariates;

/**
 * Draws a panel from the solved model.
 *
 * @param cohorts the number of years over which people start, in equal numbers
 * @param missing the shares of grades, majors and wages that are missing at random
 */
record SimulateLearning(
    Covariates covariates,
    LearningSpec spec,
    SolverOptions solver,
    Map<String, Map<String, Double>> parameters,
    int periods,
    int firstYear,
    int cohorts,
    Map<String, Double> missing)
    implements Stage {
  static final String TRUTH = "truth";
  private static final int DEFAULT_AGE = 18;

  private static final PanelColumns COLUMNS =
      new PanelColumns(
          "id", "year", "age", "school", "work", "grade", "wage", "graduated", Map.of());

  @Override
  public boolean isRandom() {
    return true;
  }

  /**
   * Whether a model has the same structure and all the terms, so that it estimates these
   * parameters.
   */
  boolean isNestedIn(LearningSpec model) {
    return model.types() == spec.types()
        && model.signals().equals(spec.signals())
        && model.schools().equals(spec.schools())
        && model.jobs().equals(spec.jobs())
        && model.foresight().discount() == spec.foresight().discount()
        && spec.terms().keySet().stream()
            .allMatch(
                equation ->
                    equation.endsWith("probabilities")
                        || model.termsOf(equation).containsAll(spec.termsOf(equation)));
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table people = covariates.draw(context.seed());
    ModelBuilder builder = new ModelBuilder(spec, people, periods + cohorts - 1);
    ParameterRows rows = new ParameterRows(spec, builder.model, builder.centres(), firstYear);
    Estimates given = new Estimates();
    parameters.forEach(
        (group, terms) -> terms.forEach((term, value) -> given.put(group, term, value)));
    FirstStage first = rows.firstStage(given);
    LearningParameters bare =
        new LearningParameters(
            builder.model,
            first,
            shocks(
                rows.statedShocks(given, first.yearEffects()),
                Covariates.stream(context.seed(), "shocks")),
            rows.utilities(given));
    List<Career> starts =
        IntStream.range(0, people.rows())
            .mapToObj(
                p ->
                    new Career(
                        builder.traitsOf(p),
                        spec.slots()
                            .start(people.has("age") ? people.numbers("age")[p] : DEFAULT_AGE),
                        p % cohorts,
                        List.of()))
            .toList();
    Lives lives = new Lives(bare);
    // Its points differ from those at which the estimated model is solved.
    Lives.Rule rule = solver.of(builder.model, starts, periods, context.seed()).solve(bare);
    RandomStream random = Covariates.stream(context.seed(), "missing");
    List<Career> careers =
        IntStream.range(0, starts.size())
            .mapToObj(
                p ->
                    lives
                        .live(lives.draw(starts.get(p), context.seed(), p), periods, rule)
                        .career())
            .map(
                career ->
                    new MissingShares(
                            missing.getOrDefault("grade", 0.0),
                            missing.getOrDefault("wage", 0.0),
                            missing.getOrDefault("major", 0.0))
                        .hide(builder.model.menu(), career, random))
            .toList();
    Estimates both =
        rows.ofUtilities(bare.utilities())
            .put(
                ParameterRows.SHOCKS,
                given.terms(ParameterRows.SHOCKS),
                given.values(ParameterRows.SHOCKS));
    Estimates stored = rows.toStore(first).putAll(both);
    Estimates truth =
        rows.toShow(centred(builder.model, first.copy(), careers), List.of()).putAll(both);
    return Map.of(
        Sample.DATA,
        CareerTable.of(spec, COLUMNS, people, careers, firstYear, Column::ofNumbers),
        Sample.LABELS,
        new Labels().toTable(),
        TRUTH,
        truth.toTable(),
        ParameterRows.PARAMETERS,
        stored.toTable());
  }

  /**
   * Draws the year effects, which the first stage shares. Their mean is taken out, so that the
   * intercepts are the wages of an average year.
   */
  private static AggregateShocks shocks(AggregateShocks process, RandomStream random) {
    for (int sector = 0; sector < process.byYear().length; sector++) {
      double[] effects = process.byYear()[sector];
      double persistence = process.persistence()[sector];
      double innovation = process.innovation()[sector];
      effects[0] = innovation / Math.sqrt(1 - persistence * persistence) * random.normal();
      for (int year = 1; year < effects.length; year++) {
        effects[year] = persistence * effects[year - 1] + innovation * random.normal();
      }
      double mean = Vectors.sum(effects) / effects.length;
      Arrays.setAll(effects, year -> effects[year] - mean);
    }
    return process;
  }

  /** As in the estimates, the mean year effect is moved to the intercept. */
  private static FirstStage centred(LearningModel model, FirstStage first, List<Career> careers) {
    int[][] counts = AggregateShocks.countWages(model, careers);
    for (int s = 0; s < counts.length; s++) {
      double[] effects = first.yearEffects()[s];
      double mean = Vectors.mean(effects, IntStream.of(counts[s]).asDoubleStream().toArray());
      first.coefficients()[s][0] += mean;
      Arrays.setAll(effects, year -> effects[year] - mean);
    }
    return first;
  }
}
