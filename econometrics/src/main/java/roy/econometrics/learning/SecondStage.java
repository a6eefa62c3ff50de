package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Bfgs;
import roy.econometrics.optimize.Newton;
import roy.econometrics.optimize.Objective;
import roy.econometrics.optimize.Objectives;

/** The flow utilities, by a weighted logit with an offset (section 5.4). */
public final class SecondStage {
  /** A case with less weight changes no printed digit. */
  private static final double NEGLIGIBLE = 1e-9;

  /** At a maximum, Newton's last step is far below this. */
  private static final double RUNAWAY = 0.05;

  /**
   * The estimates.
   *
   * @param dropped the parameters that are collinear with others, and held at zero
   * @param infinite those that predict some choices perfectly
   */
  public record Fit(double[] utilities, double logLikelihood, int[] dropped, int[] infinite) {}

  /** A state, and the weight of each choice made in it. */
  private record Observation(FiniteDependence.Row row, double[] counts) {}

  private final LearningModel model;
  private final FlowUtility utility;
  private final FiniteDependence dependence;
  private final List<List<Observation>> byStatus = new ArrayList<>();

  /** The utilities of {@code parameters} are not used. */
  public SecondStage(LearningParameters parameters, CaseWeights weights) {
    this(parameters, parameters.probabilities(), weights.cases, weights.weights);
  }

  SecondStage(
      LearningParameters parameters,
      ChoiceProbabilities probabilities,
      Cases cases,
      double[] weights) {
    model = parameters.model();
    utility = new FlowUtility(model);
    dependence = new FiniteDependence(parameters, probabilities);
    IntStream.range(0, model.menu().statuses()).forEach(status -> byStatus.add(new ArrayList<>()));
    for (Choices.Seen seen : Choices.of(parameters, cases, weights, NEGLIGIBLE)) {
      Situation now = seen.situation();
      byStatus
          .get(Menu.status(now.state()))
          .add(
              new Observation(
                  dependence.row(now.traits(), now.state(), now.beliefs()), seen.counts()));
    }
  }

  Objective likelihood() {
    return Objectives.sum(IntStream.range(0, byStatus.size()).mapToObj(this::likelihood).toList());
  }

  private Objective likelihood(int status) {
    List<Observation> rows = byStatus.get(status);
    List<Menu.Alternative> choices = model.menu().alternatives(status);
    int[] all = IntStream.range(0, choices.size()).toArray();
    List<ConditionalLogit.Block> blocks = new ArrayList<>();
    for (int component : dependence.components(status)) {
      int[] having =
          IntStream.of(all)
              .filter(
                  a ->
                      IntStream.of(utility.components(choices.get(a)))
                          .anyMatch(c -> c == component))
              .toArray();
      blocks.add(
          new ConditionalLogit.Block(
              columns(rows, o -> o.row().own(), places(component)), having, places(component)));
    }
    Columns wages = columns(rows, o -> o.row().wages(), all);
    Columns constant = Columns.of(Vectors.constant(rows.size(), 1 - model.discount()));
    int baseJob = dependence.base(status).job();
    for (int a : all) {
      int[] only = {a};
      if (choices.get(a).job() != Menu.NONE || baseJob != Menu.NONE) {
        blocks.add(
            new ConditionalLogit.Block(wages.select(a), only, new int[] {utility.wagePlace()}));
      }
      if (utility.combinations().contains(choices.get(a))) {
        blocks.add(
            new ConditionalLogit.Block(
                constant, only, new int[] {utility.combinationPlace(choices.get(a))}));
      }
      if (baseJob != Menu.NONE) {
        int[] places = places(model.slots().schools() + baseJob);
        blocks.add(
            new ConditionalLogit.Block(
                columns(rows, o -> o.row().base()[a], places), only, places));
      }
    }
    double[] weights = rows.stream().mapToDouble(o -> Vectors.sum(o.counts())).toArray();
    return new ConditionalLogit(utility.size(), blocks, columns(rows, o -> o.row().offsets(), all))
        .likelihood(
            columns(rows, Observation::counts, all).scaleRows(Vectors.map(weights, w -> 1 / w)),
            weights);
  }

  private int[] places(int component) {
    return IntStream.range(utility.start(component), utility.start(component + 1)).toArray();
  }

  private static Columns columns(
      List<Observation> rows, Function<Observation, double[]> part, int[] places) {
    return Columns.ofRows(
        rows.stream().map(row -> Vectors.take(part.apply(row), places)).toList(), places.length);
  }

  public Fit fit(double[] start) {
    Objective likelihood = likelihood();
    Semidefinite rank = new Semidefinite(likelihood.at(start).information());
    int[] free = rank.kept();
    double[] zeros = new double[start.length];
    Newton.Result result =
        Bfgs.maximize(Objectives.over(likelihood, free, zeros), Vectors.take(start, free));
    if (!result.converged()) {
      throw new EstimationException(
          "The likelihood of the flow utilities %s. Try fewer terms.",
          result.outcome().description());
    }
    return new Fit(
        Vectors.with(zeros, free, result.parameters()),
        result.value(),
        IntStream.range(0, start.length).filter(j -> !rank.keeps(j)).toArray(),
        Vectors.where(
            Vectors.with(zeros, free, result.lastStep()), step -> Math.abs(step) > RUNAWAY));
  }
}
