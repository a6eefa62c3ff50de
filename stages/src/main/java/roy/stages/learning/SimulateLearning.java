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
import roy.econometrics.learning.ConsistentProbabilities;
import roy.econometrics.learning.FirstStage;
import roy.econometrics.learning.LearningModel;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.MissingShares;
import roy.econometrics.learning.Slots;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;
import roy.stages.simulate.Covariates;

/**
 * Draws a panel of people whose choices agree with their flow utilities.
 *
 * @param cohorts the number of years over which people start, in equal numbers
 * @param missing the shares of grades, majors and wages that are missing at random
 */
record SimulateLearning(
    Covariates covariates,
    LearningSpec spec,
    Map<String, Map<String, Double>> parameters,
    int periods,
    int firstYear,
    int cohorts,
    Map<String, Double> missing)
    implements Stage {
  static final String TRUTH = "truth";
  private static final int DEFAULT_AGE = 18;

  /** How many lives the choice probabilities are fitted to. */
  private static final int LIVES = 1500;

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
    ParameterRows rows = new ParameterRows(spec, builder.model, firstYear);
    Estimates given = new Estimates();
    parameters.forEach(
        (group, terms) -> terms.forEach((term, value) -> given.put(group, term, value)));
    FirstStage first = rows.firstStage(given);
    LearningParameters bare =
        new LearningParameters(
            builder.model,
            first,
            shocks(given, first, Covariates.stream(context.seed(), "shocks")),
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
    ConsistentProbabilities.Result consistent =
        ConsistentProbabilities.find(
            bare,
            IntStream.range(0, LIVES)
                .mapToObj(k -> lives.draw(starts.get(k % starts.size()), ~context.seed(), k))
                .toList(),
            periods);
    Lives.Rule rule = new Lives(consistent.parameters()).structural();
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
    Estimates truth =
        rows.toShow(centred(builder.model, first, careers), List.of())
            .putAll(rows.ofUtilities(bare.utilities()))
            .put(
                ParameterRows.SHOCKS,
                given.terms(ParameterRows.SHOCKS),
                given.values(ParameterRows.SHOCKS))
            .put("simulation", "residual", consistent.residual());
    return Map.of(
        Sample.DATA,
        table(people, careers),
        Sample.LABELS,
        new Labels().toTable(),
        TRUTH,
        truth.toTable());
  }

  /** Draws the year effects into the first stage. */
  private AggregateShocks shocks(Estimates given, FirstStage first, RandomStream random) {
    double[] persistence =
        spec.sectors().stream()
            .mapToDouble(sector -> given.value(ParameterRows.SHOCKS, "persistence_" + sector))
            .toArray();
    double[] innovation =
        spec.sectors().stream()
            .mapToDouble(sector -> given.value(ParameterRows.SHOCKS, "sd_" + sector))
            .toArray();
    for (int s = 0; s < persistence.length; s++) {
      double[] effects = first.yearEffects()[s];
      for (int year = 1; year < effects.length; year++) {
        effects[year] = persistence[s] * effects[year - 1] + innovation[s] * random.normal();
      }
    }
    return new AggregateShocks(persistence, innovation, Matrices.copy(first.yearEffects()));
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

  private Table table(Table people, List<Career> careers) {
    int size = careers.size() * periods;
    List<Career.Period> all =
        careers.stream().flatMap(career -> career.periods().stream()).toList();
    return people
        .take(IntStream.range(0, size).map(row -> row / periods).toArray())
        .with(
            Column.ofNumbers(
                "year",
                Vectors.generate(
                    size,
                    row -> firstYear + careers.get(row / periods).firstYear() + row % periods)))
        .with(
            Column.ofNumbers(
                "age",
                Vectors.generate(
                    size, row -> careers.get(row / periods).start()[Slots.AGE] + row % periods)))
        .with(
            Column.ofTexts(
                "school",
                all.stream()
                    .map(
                        p ->
                            p.choice().school() == Menu.NONE
                                ? "none"
                                : p.majorUnknown()
                                    ? spec.schools().get(p.choice().school()).college()
                                    : spec.schools().get(p.choice().school()).name())
                    .toArray(String[]::new)))
        .with(
            Column.ofTexts(
                "work",
                all.stream()
                    .map(
                        p ->
                            p.choice().job() == Menu.NONE
                                ? "none"
                                : spec.jobs().get(p.choice().job()).name())
                    .toArray(String[]::new)))
        .with(Column.ofNumbers("grade", all.stream().mapToDouble(Career.Period::grade).toArray()))
        .with(Column.ofNumbers("wage", all.stream().mapToDouble(Career.Period::wage).toArray()))
        .with(
            Column.ofNumbers(
                "graduated", all.stream().mapToDouble(p -> p.graduates() ? 1 : 0).toArray()));
  }
}
