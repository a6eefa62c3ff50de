package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * One iteration of the first stage (section 5.5): the weight of each case, and then the parameters.
 */
final class EmStep {
  /** Far weaker than any data, and only there so that collinear terms have a value. */
  private static final double GRADUATION_RIDGE = 1e-6;

  final Cases cases;
  private final LearningModel model;

  /** The choices of each status, and then graduation. */
  private final List<LogitStep> logits = new ArrayList<>();

  /** Of the last E-step. */
  private Filter[] filters = {};

  double[] weights = {};
  double logLikelihood;
  double outcomeLogLikelihood;

  /** With the priors. */
  double height;

  /** Of the last M-step. */
  double[] scales = {};

  List<String> dropped = List.of();

  EmStep(Cases cases) {
    this.cases = cases;
    this.model = cases.model;
    for (int s = 0; s < model.menu().statuses(); s++) {
      int status = s;
      ReducedForm form = new ReducedForm(model, status);
      LogitRows rows =
          new LogitRows(
              cases,
              model.probabilities().get(status),
              model.menu().alternatives(status).size(),
              step -> step.status() == status ? step.choice() : -1);
      logits.add(new LogitStep(rows, form::logit, form.precisions(rows.x)));
    }
    logits.add(
        new LogitStep(
            new LogitRows(
                cases,
                model.graduation(),
                2,
                step -> !step.atRisk() ? -1 : step.graduates() ? 1 : 0),
            x ->
                new ConditionalLogit(
                    model.graduation().length,
                    x.blocks(new int[] {1}, 0),
                    ConditionalLogit.noOffsets(x.rows().length, 2)),
            Vectors.map(
                BeliefPrior.precisions(cases, model.graduation()), own -> own + GRADUATION_RIDGE)));
  }

  private double[] coefficients(FirstStage parameters, int logit) {
    return logit < parameters.probabilities().length
        ? parameters.probabilities()[logit]
        : parameters.graduation();
  }

  private void set(FirstStage parameters, int logit, double[] values) {
    System.arraycopy(values, 0, coefficients(parameters, logit), 0, values.length);
  }

  /** Follows everyone's beliefs, which gives the likelihood of the outcomes. */
  void filter(FirstStage parameters) {
    Beliefs prior = Beliefs.prior(parameters.abilityCovariance(), model.sectors());
    double[] explained = cases.explained(parameters);
    logits.forEach(logit -> logit.rows.rewind());
    LogitRows graduation = logits.get(logits.size() - 1).rows;
    Filter.Visitor fill =
        (step, beliefs) -> {
          logits.get(step.status()).rows.fill(beliefs);
          if (step.atRisk()) {
            graduation.fill(beliefs);
          }
        };
    filters =
        cases.all.stream()
            .map(one -> new Filter(model, one, parameters, explained, prior, fill))
            .toArray(Filter[]::new);
  }

  Filter filterOf(int one) {
    return filters[one];
  }

  /** Equations 30 and 31. */
  void expect(FirstStage parameters) {
    filter(parameters);
    double[] logShares = Elementary.log(parameters.typeShares());
    double[] logs =
        Vectors.generate(
            filters.length,
            c ->
                filters[c].logLikelihood
                    + cases.all.get(c).logWeight()
                    + logShares[cases.all.get(c).type()]);
    outcomeLogLikelihood = normalise(logs.clone());
    height =
        IntStream.range(0, model.outcomes().size())
            .mapToDouble(e -> cases.typePriors.get(e).logDensity(parameters.coefficients()[e]))
            .sum();
    for (int l = 0; l < logits.size(); l++) {
      logits.get(l).expect(coefficients(parameters, l), logs);
      height += logits.get(l).penalty(coefficients(parameters, l));
    }
    logLikelihood = normalise(logs);
    height += logLikelihood;
    weights = logs;
  }

  /**
   * Turns each person's logarithms into shares, and gives the sum of the logarithms of their sums.
   */
  double normalise(double[] logs) {
    double sum = 0;
    for (int from = 0, to = 0; from < logs.length; from = to) {
      while (to < logs.length && cases.all.get(to).person() == cases.all.get(from).person()) {
        to++;
      }
      double[] own = Arrays.copyOfRange(logs, from, to);
      sum += Elementary.softmax(own);
      System.arraycopy(own, 0, logs, from, own.length);
    }
    return sum;
  }

  /** After {@link #filter}: new outcomes and type shares, for the present weights. */
  FirstStage maximiseOutcomes(FirstStage parameters) {
    FirstStage next = parameters.copy();
    updateOutcomes(parameters, next);
    return next;
  }

  /** Writes into {@code next}, and gives the scales. */
  private FirstStage updateOutcomes(FirstStage parameters, FirstStage next) {
    OutcomeStep step = new OutcomeStep(cases, filters, weights, parameters, next);
    dropped = step.dropped;
    Arrays.fill(next.typeShares(), 0);
    for (int c = 0; c < weights.length; c++) {
      next.typeShares()[cases.all.get(c).type()] += weights[c] / cases.people;
    }
    Arrays.setAll(
        step.scales.typeShares(), type -> Math.sqrt(next.typeShares()[type] * cases.people));
    return step.scales;
  }

  /** After {@link #filter}: the logits at their best, for the present weights. */
  FirstStage maximiseLogits(FirstStage parameters) {
    FirstStage next = parameters.copy();
    for (int l = 0; l < logits.size(); l++) {
      set(next, l, logits.get(l).maximise(coefficients(parameters, l), weights));
    }
    return next;
  }

  /**
   * After {@link #expect}. With {@code refresh}, the logits' curvature and the scales are renewed.
   */
  FirstStage maximise(FirstStage parameters, boolean refresh) {
    FirstStage next = parameters.copy();
    FirstStage units = updateOutcomes(parameters, next);
    for (int l = 0; l < logits.size(); l++) {
      set(next, l, logits.get(l).step(coefficients(parameters, l), weights, refresh));
    }
    if (refresh) {
      scales = units.flat(scale -> scale);
    }
    return next;
  }

  /** After {@link #expect}: the terms whose variance is near that of the prior. */
  List<String> weakGraduationTerms(FirstStage parameters) {
    LogitStep logit = logits.get(logits.size() - 1);
    logit.step(parameters.graduation(), weights, true);
    double[] variances = logit.variances();
    return IntStream.of(Vectors.where(variances, variance -> variance * GRADUATION_RIDGE > 1e-3))
        .mapToObj(j -> model.graduation()[j].name())
        .toList();
  }

  /**
   * The step between two points, in the standard errors that it would have if nothing were hidden.
   */
  double[] residual(FirstStage from, FirstStage to) {
    FirstStage held = to.copy();
    List<double[]> parts = new ArrayList<>();
    for (int l = 0; l < logits.size(); l++) {
      parts.add(
          logits.get(l).standardise(Vectors.plus(coefficients(to, l), -1, coefficients(from, l))));
      set(held, l, coefficients(from, l));
    }
    parts.add(Vectors.product(Vectors.plus(held.pack(), -1, from.pack()), scales));
    return Vectors.concat(parts.toArray(double[][]::new));
  }
}
