package roy.econometrics.choice;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Newton;

/** A logit or probit, fitted by maximum likelihood. */
public final class BinaryChoice {
  /** At a true maximum the last Newton step moves no one's index by nearly this share of it. */
  private static final double DIVERGING = 0.002;

  private final Link link;
  private final Basis z;
  private final double[] weights;
  private final ChoiceLikelihood likelihood;
  private final Newton.Result maximum;
  private final double[] index;

  private BinaryChoice(Link link, double[] choice, Basis z, double[] weights, double[] start) {
    this.link = link;
    this.z = z;
    this.weights = weights;
    this.likelihood = new ChoiceLikelihood(link, choice, z.columns(), weights);
    this.maximum = Newton.maximize(likelihood, z.toCoordinates(start));
    this.index = z.columns().times(maximum.parameters());
  }

  /**
   * Fits the model.
   *
   * @param choice zeros and ones
   * @param names the regressors' names, for messages
   * @param start coefficients to start from
   */
  public static BinaryChoice fit(
      Link link, double[] choice, Basis z, List<String> names, double[] weights, double[] start) {
    BinaryChoice fit = new BinaryChoice(link, choice, z, weights, start);
    fit.refuseSeparation(choice, names);
    if (!fit.maximum.converged()) {
      throw new EstimationException(
          "The likelihood of the choice %s. Simplify the choice equation.",
          fit.maximum.outcome().description());
    }
    return fit;
  }

  /**
   * Under separation the search runs off along a direction that makes no one's choice less likely.
   */
  private void refuseSeparation(double[] choice, List<String> names) {
    double[] moved = z.columns().times(maximum.lastStep());
    double[] helped =
        Vectors.generate(
            moved.length, i -> (2 * choice[i] - 1) * moved[i] / (1 + Math.abs(index[i])));
    double largest = Vectors.max(helped);
    boolean allPredicted = maximum.value() > -1e-6;
    if (!allPredicted && !(largest > DIVERGING && Vectors.min(helped) > -1e-3 * largest)) {
      return;
    }
    double[] direction = z.toCoefficients(allPredicted ? maximum.parameters() : maximum.lastStep());
    double[] sizes =
        Vectors.generate(
            direction.length,
            j ->
                Math.abs(direction[j])
                    * Vectors.deviation(
                        z.columns().times(z.toCoordinates(Matrices.identity(direction.length)[j])),
                        weights));
    List<String> culprits =
        IntStream.of(Vectors.where(sizes, size -> size > 0.1 * Vectors.max(sizes)))
            .mapToObj(names::get)
            .toList();
    throw new EstimationException(
        "Perfect separation: %s predicts the choice of %,d rows exactly, so the likelihood has no"
            + " maximum. Remove the term, merge its categories, or leave those rows out.",
        String.join(" with ", culprits),
        allPredicted ? choice.length : Vectors.where(helped, h -> h > 1e-3 * largest).length);
  }

  public Link link() {
    return link;
  }

  public double logLikelihood() {
    return maximum.value();
  }

  public double[] coefficients() {
    return z.toCoefficients(maximum.parameters());
  }

  /** The estimates on the basis. */
  public double[] coordinates() {
    return maximum.parameters();
  }

  /** Z'γ. */
  public double[] index() {
    return index;
  }

  public double[] probabilities() {
    return link.probabilities(index);
  }

  /** The covariance of the {@link #coordinates}, from the observed information. */
  public double[][] coordinateCovariance(Sampling sampling) {
    ChoiceLikelihood.At point = likelihood.at(maximum.parameters());
    return sampling.covariance(point.information(), point::scores, weights);
  }

  /** Maps a vector a to each row's first-order effect, through the estimate of γ, on Σ aᵢ Zᵢ'γ. */
  public UnaryOperator<double[]> influence() {
    ChoiceLikelihood.At point = likelihood.at(maximum.parameters());
    Cholesky information = Cholesky.of(point.information()).orElseThrow();
    double[] scores = Vectors.product(point.slope, weights);
    return a ->
        Vectors.product(
            scores, z.columns().times(information.solve(z.columns().transposeTimes(a))));
  }

  /**
   * The mean of ∂P/∂v for a variable v, and its standard error by the delta method.
   *
   * @param slopes the derivative of each regressor with respect to v
   * @param covariance from {@link #coordinateCovariance}
   */
  public AverageDerivative averageDerivative(Columns slopes, double[][] covariance) {
    double[] indexSlope = slopes.times(coefficients());
    double[] share =
        Vectors.scaled(
            Vectors.product(Vectors.map(index, link::density), weights), 1 / Vectors.sum(weights));
    double[] throughSlopes =
        Matrices.times(Matrices.transpose(z.transform()), slopes.transposeTimes(share));
    double[] throughDensity =
        z.columns()
            .transposeTimes(
                Vectors.generate(
                    index.length, i -> share[i] * link.densitySlope(index[i]) * indexSlope[i]));
    double[] gradient = Vectors.plus(throughSlopes, 1, throughDensity);
    return new AverageDerivative(
        Vectors.dot(share, indexSlope),
        Math.sqrt(Vectors.dot(gradient, Matrices.times(covariance, gradient))));
  }

  /** An average derivative. Its standard error takes the covariates as fixed. */
  public record AverageDerivative(double estimate, double standardError) {}
}
