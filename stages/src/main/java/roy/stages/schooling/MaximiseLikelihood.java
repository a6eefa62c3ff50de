package roy.stages.schooling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.MaximumLikelihood;
import roy.econometrics.optimize.Objective;
import roy.econometrics.optimize.Search;
import roy.econometrics.schooling.HeldCosts;
import roy.econometrics.schooling.NestedLikelihood;
import roy.econometrics.schooling.StartingTastes;
import roy.econometrics.schooling.TypeMatching;
import roy.stages.checks.Searches;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;

/**
 * The nested fixed-point estimator. Each start is a task, and the highest is taken on to its
 * maximum.
 */
record MaximiseLikelihood(SchoolingSpec spec, int starts) implements ReplicatedStage, JointStage {
  static final String NAME = "likelihood";

  /**
   * The group of the table of searches that describes another maximum of nearly the same height.
   */
  static final String RIVAL = "rival";

  private static final String HEIGHT = "loglik";
  private static final double ROUGH = 1e-3;

  record Start(SchoolingSpec spec) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      SchoolingSpec.Data data = spec.read(context, warning -> {});
      Objective likelihood = held(data);
      StartingTastes starts = new StartingTastes(data.layout(), data.students());
      TypeMatching matching = new TypeMatching(data.layout(), data.students(), likelihood, ROUGH);
      return number ->
          Draws.attempt(
              () -> {
                double[] end = matching.climb(starts.start(number));
                double height = likelihood.at(end).value();
                if (!Double.isFinite(height)) {
                  throw new EstimationException(
                      "The likelihood of schooling and wages could not be evaluated at its starting point.");
                }
                return new Estimates().put(Fitted.TABLE, end).put("fit", HEIGHT, height);
              });
    }
  }

  @Override
  public int replicates() {
    return starts;
  }

  @Override
  public Task task() {
    return new Start(spec);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public boolean isRandom() {
    return false;
  }

  private static double[] weights(SchoolingSpec.Data data) {
    return Vectors.scaled(data.weights(), data.weights().length / Vectors.sum(data.weights()));
  }

  private static HeldCosts likelihood(SchoolingSpec.Data data) {
    return new HeldCosts(data.layout(), new NestedLikelihood(data.layout(), data.students()));
  }

  /** What the starts climb, and are compared by. */
  private static Objective held(SchoolingSpec.Data data) {
    HeldCosts held = likelihood(data);
    return new MaximumLikelihood(held, held.weights(weights(data))).objective();
  }

  private static double height(Estimates end) {
    return end.value("fit", HEIGHT);
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    SchoolingSpec.Data data = spec.read(context, context::warn);
    List<Estimates> ends =
        Draws.ofStarts(context.input(REPLICATES), context::warn).byReplicate().values().stream()
            .sorted(Comparator.comparingDouble(end -> -height(end)))
            .toList();
    Maximum best = highestMaximum(data, ends);
    Search search =
        Search.of(
            starts, ends.stream().mapToDouble(MaximiseLikelihood::height).toArray(), best.height());
    if (best.held()) {
      context.warn(
          data.layout().model.types() == 0
              ? "The data does not identify the second factor: sd_own_cost runs to zero or to infinity. A wide prior holds it, and it should not be read as an estimate. Try factors = 1."
              : "Some type all but always or never takes a level, so the data does not identify its cost. A wide prior holds the types' costs, which should not be read as estimates.");
    }
    if (search.beaten()) {
      context.warn(
          "The likelihood rises to "
              + Numbers.fixed(height(ends.get(0)), 2)
              + " where some parameter is infinite or not identified. The estimates are those of a lower maximum, at "
              + Numbers.fixed(best.height(), 2)
              + ".");
    }
    Map<String, Table> tables =
        new TreeMap<>(
            best.fitted()
                .checked(context)
                .tables(
                    data,
                    NAME,
                    new Estimates()
                        .put("fit", "n", data.weights().length)
                        .put("fit", HEIGHT, best.logLikelihood())));
    Estimate effect =
        Estimates.from(Objects.requireNonNull(tables.get(Estimates.TABLE)))
            .get(NAME + Fitted.RETURNS, Fitted.HEADLINE);
    tables.put(
        Searches.TABLE,
        Searches.rows(NAME, search)
            .putAll(rival(data, ends, best.height(), effect, context))
            .toTable());
    return tables;
  }

  /**
   * {@code height} is comparable with the starts', and {@code held} says whether the prior on costs
   * was kept.
   */
  private record Maximum(Fitted fitted, double logLikelihood, double height, boolean held) {}

  /**
   * A search can also end on a ridge that rises without a top. Then the next highest end is tried.
   */
  private Maximum highestMaximum(SchoolingSpec.Data data, List<Estimates> ends) {
    List<String> failures = new ArrayList<>();
    for (Estimates end : ends) {
      for (boolean held : likelihood(data).terms() > 0 ? List.of(false, true) : List.of(false)) {
        try {
          return finish(data, end, held);
        } catch (EstimationException e) {
          failures.add(String.valueOf(e.getMessage()));
        }
      }
    }
    throw new EstimationException(
        "%s If nothing moves wages without moving costs, try factors = 1 with cost_moves_with_ability = false. A terminal value needs several such terms, and fewer types may help.",
        failures.get(0));
  }

  private Maximum finish(SchoolingSpec.Data data, Estimates end, boolean held) {
    HeldCosts both = likelihood(data);
    double[] weights = held ? both.weights(weights(data)) : weights(data);
    MaximumLikelihood.Fit fit =
        new MaximumLikelihood(held ? both : both.people(), weights)
            .fit(
                data.layout()
                    .pack(data.layout().unpack(end.values(Fitted.TABLE)).withTypesInOrder()),
                "The likelihood of schooling and wages");
    double[][] covariance =
        new Sampling(!spec.weights().isEmpty(), List.of())
            .covariance(fit.information(), fit::scores, weights);
    return new Maximum(
        new Fitted(fit.parameters(), covariance).identified(),
        Vectors.dot(weights(data), both.people().at(fit.parameters()).logs()),
        Math.max(height(end), held(data).at(fit.parameters()).value()),
        held);
  }

  /**
   * Of the ends that the data does not reject, the one whose effect is farthest outside the
   * reported interval.
   */
  private static Estimates rival(
      SchoolingSpec.Data data,
      List<Estimates> ends,
      double top,
      Estimate effect,
      StageContext context) {
    Estimates rival = new Estimates();
    double farthest = effect.high() - effect.value();
    for (Estimates end : ends) {
      if (Math.abs(height(end) - top) < Search.NEARLY_AS_HIGH) {
        double own = data.returns(data.layout().unpack(end.values(Fitted.TABLE))).average()[1];
        if (Math.abs(own - effect.value()) > farthest) {
          farthest = Math.abs(own - effect.value());
          rival.put(RIVAL, Fitted.HEADLINE, own).put(RIVAL, HEIGHT, height(end));
        }
      }
    }
    if (rival.has(RIVAL)) {
      context.warn(
          "The likelihood has several maxima of about one height: "
              + Numbers.fixed(top, 2)
              + ", which is reported, and "
              + Numbers.fixed(rival.value(RIVAL, HEIGHT), 2)
              + ", where the average effect of college is "
              + Numbers.fixed(rival.value(RIVAL, Fitted.HEADLINE), 4)
              + ". The standard errors ignore the second.");
    }
    return rival;
  }
}
