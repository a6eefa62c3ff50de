package roy.econometrics.learning;
import roy.econometrics.optimize.Anderson;
import java.util.ArrayList;
import roy.econometrics.optimize.Bfgs;
import java.util.function.BiFunction;
import roy.econometrics.linalg.Columns;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.EstimationException;
import java.util.stream.IntStream;
import java.util.List;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.optimize.Objectives;
import java.util.stream.Stream;
import roy.econometrics.linalg.Vectors;

/**
 * The reduced form that agrees with some flow utilities: when people expect it of their future
 * selves, it is the best fit to what they choose. A simulation needs that fixed point.
 */
public final class ConsistentProbabilities {
  private static final int ROUNDS = 3;
  private static final int MOST_ITERATIONS = 150;
  private static final int MEMORY = 60;

  /** For the root mean square by which a step moves the probabilities. Early rounds are looser. */
  private static final double TOLERANCE = 4e-4;

  /** The parameters with their reduced form, and the size of the last step. */
  public record Result(LearningParameters parameters, double residual) {}

  private record Visit(double[] traits, double[] state, Beliefs beliefs) {}

  private final LearningParameters given;
  private final LearningModel model;

  private ConsistentProbabilities(LearningParameters given) {
    this.given = given;
    this.model = given.model();
  }

  /** Each round simulates the states that people reach, and finds the fixed point on those. */
  public static Result find(LearningParameters given, List<Lives.Draw> draws, int periods) {
    ConsistentProbabilities search = new ConsistentProbabilities(given);
    Result result = new Result(given, Double.NaN);
    for (int round = 0; round < ROUNDS; round++) {
      Lives lives = new Lives(result.parameters());
      Lives.Rule rule = round == 0 ? new FlowUtility(given.model()).myopic(given) : lives.structural();
      boolean last = round == ROUNDS - 1;
      List<Visit> visits = new ArrayList<>();
      for (Lives.Draw draw : draws.subList(0, last ? draws.size() : (draws.size() + 2) / 3)) {
        Lives.Life life = lives.live(draw, periods, rule);
        IntStream.range(0, periods).forEach(t -> visits.add(new Visit(draw.person().traits(), life.states().get(t), life.beliefs().get(t))));
      }
      result = search.iterate(visits, result.parameters().first().probabilities(), rule, last ? TOLERANCE : round == 0 ? 10 * TOLERANCE : 3*TOLERANCE);
    }
    return result;
  }

  private LearningParameters with(double[][] probabilities) {
    FirstStage first = given.first().copy();
    System.arraycopy(probabilities, 0, first.probabilities(), 0, probabilities.length);
    return new LearningParameters(model, first, given.shocks(), given.utilities());
  }

  /** Graduates come first, since their choices do not depend on those of the others. */
  private Result iterate(List<Visit> visits, double[][] start, Lives.Rule firstRule, double tolerance) {
    double[][] coefficients = Matrices.copy(start);
    double worst = 0;
    for (int s = coefficients.length - 1; s >= 0; s--) {
      int status = s;
      List<Visit> own = visits.stream().filter(visit -> Menu.status(visit.state()) == status).toList();
      worst = Math.max(worst, own.isEmpty() ? 0 : iterate(own, status, coefficients, firstRule, tolerance));
    }
    return new Result(with(coefficients), worst);
  }

  private double iterate(List<Visit> visits, int status, double[][] coefficients, Lives.Rule firstRule, double tolerance) {
    ReducedForm form = new ReducedForm(model, status);
    Columns x = Columns.of(visits.size(), Stream.of(model.probabilities().get(status))
        .map(term -> visits.stream().mapToDouble(v -> term.value(v.traits(), v.state(), v.beliefs().mean)).toArray()).toList());
    ConditionalLogit logit = form.logit(x);
    double[] ones = Vectors.constant(visits.size(), 1);
    BiFunction<Lives.Rule, double[], double[]> fit = (rule, from) -> Bfgs.approach(
        Objectives.sum(List.of(logit.likelihood(shares(visits, rule), ones), Objectives.ridge(form.precisions(x)))), from, 1e-8);
    coefficients[status] = fit.apply(firstRule, coefficients[status]);
    Anderson anderson = new Anderson(MEMORY);
    double size = Double.NaN;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] image = fit.apply(new Lives(with(coefficients)).structural(), coefficients[status]);
      double[] residual = Vectors.plus(stacked(logit, image), -1, stacked(logit, coefficients[status]));
      size = Vectors.norm(residual) / Math.sqrt(residual.length);
      if (Boolean.getBoolean("em")) System.err.println("ccp " + status + " " + visits.size() + " " + iteration + " " + size);
if (size < tolerance) {
        return size;
      }
      coefficients[status] = anderson.next(image, residual);
    }
    throw new EstimationException("No choice probabilities were found that agree with these flow utilities; a step still moves them by %.2g. Try a lower discount factor.", size);
  }

  private static double[] stacked(ConditionalLogit logit, double[] coefficients) {
    return Vectors.concat(logit.at(coefficients).values().list().toArray(double[][]::new));
  }

  private static Columns shares(List<Visit> visits, Lives.Rule rule) {
    double[][] rows = visits.stream().map(v -> rule.values(v.traits(), v.state(), v.beliefs())).toArray(double[][]::new);
    Stream.of(rows).forEach(Elementary::softmax);
    return Columns.of(Matrices.transpose(rows));
  }
}
