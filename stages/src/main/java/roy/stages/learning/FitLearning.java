package roy.stages.learning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.distribution.Tails;
import roy.econometrics.learning.AggregateShocks;
import roy.econometrics.learning.CaseWeights;
import roy.econometrics.learning.Em;
import roy.econometrics.learning.FirstStage;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Search;
import roy.econometrics.random.RandomStream;
import roy.stages.checks.Searches;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The first stage. Each start is a task, and the best of them is taken on to the fixed point. */
record FitLearning(Panel.Source source, int replicates) implements ReplicatedStage {
  /** By this residual the types are distinct, and are put in order. */
  private static final double ROUGH = 1;

  private static final double START_TOLERANCE = 0.04;
  private static final double TOLERANCE = 1e-5;

  private static final double RARE_TYPE = 0.02;

  record Start(Panel.Source source) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      Panel panel = source.read(context);
      return number ->
          Draws.attempt(
              () -> {
                Em em = new Em(panel.model(), panel.careers());
                FirstStage pooled = em.pooled();
                Em.Result rough =
                    em.run(
                        panel.model().types() == 1
                            ? pooled
                            : em.start(pooled, number - 1, RandomStream.of(context.seed(), number)),
                        ROUGH,
                        false);
                Em.Result result = em.run(em.ordered(rough.parameters()), START_TOLERANCE, true);
                return new ParameterRows(panel)
                    .toStore(result.parameters())
                    .put(ParameterRows.FIT, "loglik", result.penalised())
                    .put(ParameterRows.FIT, "iterations", rough.iterations() + result.iterations());
              });
    }
  }

  @Override
  public Task task() {
    return new Start(source);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Panel panel = source.read(context);
    ParameterRows rows = new ParameterRows(panel);
    Draws starts = Draws.ofStarts(context.input(REPLICATES), context::warn);
    double[] heights = starts.values(ParameterRows.FIT, "loglik");
    Estimates best = List.copyOf(starts.byReplicate().values()).get(Vectors.placeOfMax(heights));
    if (Vectors.max(heights) - Vectors.min(heights) > Search.SAME_HEIGHT) {
      context.warn(
          "The starts end at several local maxima, with penalised log-likelihoods of "
              + Arrays.stream(heights)
                  .sorted()
                  .mapToObj(h -> Numbers.fixed(h, 1))
                  .distinct()
                  .collect(Collectors.joining(", "))
              + ". The best is used; more starts may find a better one.");
    }
    Em em = new Em(panel.model(), panel.careers());
    Em.Result result = em.run(em.ordered(rows.firstStage(best)), TOLERANCE, true);
    FirstStage first = result.parameters();
    CaseWeights weights = em.weights(first);
    warn(panel, first, weights, context);
    if (result.residual() > TOLERANCE) {
      context.warn(
          "The EM ends on a flat ridge, with a residual of "
              + Numbers.significant(result.residual(), 1)
              + " standard errors: the data barely tells the types, or some abilities, apart. The bootstrap may understate the errors of what moves along it.");
    }
    Estimates estimates =
        new Estimates()
            .put(
                ParameterRows.FIT,
                "n",
                panel.careers().stream()
                    .mapToInt(career -> Em.usablePeriods(panel.model().menu(), career))
                    .sum())
            .put(ParameterRows.FIT, "people", panel.careers().size())
            .put(ParameterRows.FIT, "first_stage_loglik", result.logLikelihood())
            .put(ParameterRows.FIT, "residual", result.residual())
            .put(
                ParameterRows.FIT,
                "iterations",
                result.iterations() + best.value(ParameterRows.FIT, "iterations"))
            .put(
                "observations",
                panel.spec().signals().stream().map(LearningSpec.Signal::group).toList(),
                weights.outcomes())
            .putAll(rows.toShow(first, weights.dropped()))
            .putAll(shocks(panel, first, context));
    Table types = panel.people().select(List.of(source.columns().id()));
    double[][] shares = weights.types();
    for (int type = 0; type < shares.length; type++) {
      types = types.with(Column.ofNumbers("type_" + (type + 1), shares[type]));
    }
    return Map.of(
        Estimates.TABLE,
        estimates.toTable(),
        ParameterRows.PARAMETERS,
        rows.toStore(first).toTable(),
        ParameterRows.TYPES,
        types,
        Searches.TABLE,
        Searches.rows(Searches.TABLE, Search.of(replicates, heights, Vectors.max(heights)))
            .toTable());
  }

  private static void warn(
      Panel panel, FirstStage first, CaseWeights weights, StageContext context) {
    if (!weights.dropped().isEmpty()) {
      context.warn(
          "Dropped as collinear with other terms: " + String.join(", ", weights.dropped()) + ".");
    }
    if (Vectors.min(first.typeShares()) < RARE_TYPE) {
      context.warn(
          "One type has only "
              + Numbers.percent(Vectors.min(first.typeShares()))
              + " of the people. Try fewer types.");
    }
    double[][] covariance = first.abilityCovariance();
    double[][] root = new Semidefinite(covariance).root();
    IntStream.range(0, covariance.length)
        .filter(a -> root[a][a] * root[a][a] < 1e-4 * covariance[a][a] || covariance[a][a] < 1e-8)
        .findFirst()
        .ifPresent(
            a ->
                context.warn(
                    "The abilities' covariance is singular: the ability "
                        + panel.spec().abilities().get(a)
                        + " has no variance of its own. Its standard errors are those of an estimate on a boundary."));
    weights
        .weakGraduationTerms()
        .forEach(
            term ->
                context.warn(
                    "The graduation logit cannot pin down "
                        + term
                        + ": it is collinear with other terms, or predicts graduation perfectly."));
  }

  private static Estimates shocks(Panel panel, FirstStage first, StageContext context) {
    Estimates rows = new Estimates();
    List<AggregateShocks.Fit> fits = AggregateShocks.fit(panel.model(), first, panel.careers());
    for (int s = 0; s < fits.size(); s++) {
      AggregateShocks.Fit fit = fits.get(s);
      String sector = panel.spec().sectors().get(s);
      if (fit.pairs() < AggregateShocks.FEWEST_PAIRS) {
        context.warn(
            "The sector "
                + sector
                + " has too few years with "
                + AggregateShocks.FEWEST_WAGES
                + " wages for an AR(1), so people are taken to expect no shocks there.");
        continue;
      }
      if (Math.abs(fit.persistence()) == AggregateShocks.MOST_PERSISTENCE) {
        context.warn(
            "The year effects of "
                + sector
                + " are not stationary, so their persistence is held at "
                + Numbers.fixed(fit.persistence(), 2)
                + ". Are wages in constant prices?");
      }
      double critical = Tails.critical95(fit.pairs() - 1);
      rows.put(
          ParameterRows.SHOCKS,
          "persistence_" + sector,
          Estimate.of(fit.persistence(), fit.persistenceError(), critical));
      rows.put(
          ParameterRows.SHOCKS,
          "sd_" + sector,
          Estimate.of(
              fit.innovation(), fit.innovation() / Math.sqrt(2.0 * (fit.pairs() - 1)), critical));
    }
    return rows;
  }
}
