package roy.stages.choice;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.choice.Link;
import roy.econometrics.choice.MultinomialLogit;
import roy.econometrics.choice.OrderedProbit;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.MaximumLikelihood;
import roy.econometrics.optimize.Newton;
import roy.stages.estimates.Estimates;

/**
 * A fitted choice, in the form that all kinds share.
 *
 * @param probabilities by level, for any regressors and parameters
 */
record ChoiceModel(
    Estimates coefficients,
    double[][] covariance,
    double logLikelihood,
    BiFunction<Columns, double[], Columns> probabilities) {
  static final String COEFFICIENTS = "coefficients";

  /** At a maximum, Newton's last step moves no index by nearly this much. */
  private static final double RUNAWAY = 0.05;

  enum Kind {
    LOGIT,
    PROBIT,
    ORDERED_PROBIT,
    MULTINOMIAL_LOGIT,
    CONDITIONAL_LOGIT
  }

  /** What each kind is fitted to. The regressors begin with the intercept. */
  record Data(
      Columns x,
      List<String> terms,
      int[] chosen,
      List<String> levels,
      double[] weights,
      Sampling sampling) {}

  static ChoiceModel binary(Link link, Data data) {
    Basis basis = Basis.of(data.x());
    BinaryChoice fit =
        BinaryChoice.fit(
            link,
            IntStream.of(data.chosen()).asDoubleStream().toArray(),
            basis,
            data.terms(),
            data.weights(),
            new double[basis.rank()]);
    return new ChoiceModel(
        new Estimates().put(COEFFICIENTS, data.terms(), fit.coefficients()),
        Matrices.sandwich(basis.transform(), fit.coordinateCovariance(data.sampling())),
        fit.logLikelihood(),
        (x, at) -> Columns.of(new double[x.rows()], link.probabilities(x.times(at))));
  }

  static ChoiceModel ordered(Data data) {
    int width = data.x().width();
    MaximumLikelihood.Fit fit =
        OrderedProbit.fit(
            data.x().range(1, width), data.chosen(), data.levels().size(), data.weights());
    List<String> names =
        Stream.concat(
                data.terms().stream().skip(1),
                IntStream.range(1, data.levels().size())
                    .mapToObj(j -> data.levels().get(j - 1) + "|" + data.levels().get(j)))
            .toList();
    double[][] covariance =
        data.sampling().covariance(fit.information(), fit::scores, data.weights());
    double[] errors =
        Matrices.standardErrors(Cholesky.of(fit.information()).orElseThrow().inverse());
    IntStream.range(1, width)
        .filter(j -> errors[j - 1] * Vectors.deviation(data.x().get(j), data.weights()) > 30)
        .findFirst()
        .ifPresent(
            j -> {
              throw separation(data.terms().get(j));
            });
    return new ChoiceModel(
        new Estimates().put(COEFFICIENTS, names, fit.parameters()),
        covariance,
        fit.value(),
        (x, at) -> OrderedProbit.probabilities(x.range(1, width), at));
  }

  private static EstimationException separation(String term) {
    return new EstimationException(
        "Perfect separation: %s rules out a choice for some rows, so the likelihood has no maximum. Remove the term, or merge categories.",
        term);
  }

  /** The parameters are those of the regressors, once or for each level in turn. */
  static void requireMaximum(Newton.Result fit, Columns x, List<String> terms, String what) {
    double[] moves =
        Vectors.generate(
            fit.parameters().length,
            p ->
                Math.abs(fit.lastStep()[p])
                    * (Vectors.max(x.get(p % x.width())) - Vectors.min(x.get(p % x.width()))));
    if (moves.length > 0 && Vectors.max(moves) > RUNAWAY) {
      throw separation(terms.get(Vectors.placeOfMax(moves) % x.width()));
    }
    if (!fit.converged()) {
      throw new EstimationException("%s %s.", what, fit.outcome().description());
    }
  }

  static ChoiceModel multinomial(Data data) {
    int count = data.levels().size();
    int width = data.x().width();
    ConditionalLogit logit = ConditionalLogit.multinomial(data.x(), count);
    Columns shares = ConditionalLogit.shares(data.chosen(), count);
    Newton.Result fit =
        Newton.maximize(
            logit.likelihood(shares, data.weights()),
            MultinomialLogit.maximize(data.x(), data.chosen(), count, data.weights()));
    requireMaximum(fit, data.x(), data.terms(), "The multinomial logit");
    Estimates rows = new Estimates();
    IntStream.range(1, count)
        .forEach(
            a ->
                rows.put(
                    COEFFICIENTS + "_" + data.levels().get(a),
                    data.terms(),
                    Arrays.copyOfRange(fit.parameters(), (a - 1) * width, a * width)));
    ConditionalLogit.Probabilities at = logit.at(fit.parameters());
    return new ChoiceModel(
        rows,
        data.sampling()
            .covariance(at.information(data.weights()), () -> at.scores(shares), data.weights()),
        fit.value(),
        (x, other) -> ConditionalLogit.multinomial(x, count).at(other).values());
  }
}
