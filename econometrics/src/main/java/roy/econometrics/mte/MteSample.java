package roy.econometrics.mte;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.Resample;

/**
 * The data of a marginal-returns model.
 *
 * @param treated zeros and ones
 * @param x the regressors of the outcomes, with the intercept first and none collinear
 * @param z the regressors of the choice, likewise
 * @param weights sampling weights with a mean of one, times the bootstrap's counts
 */
public record MteSample(
    double[] outcome,
    double[] treated,
    Basis x,
    List<String> xNames,
    Basis z,
    List<String> zNames,
    double[] weights,
    CommonTerms common,
    ChoiceTerms choiceTerms) {
  public MteSample(
      double[] outcome,
      double[] treated,
      Basis x,
      List<String> xNames,
      Basis z,
      List<String> zNames,
      double[] weights) {
    this(
        outcome,
        treated,
        x,
        xNames,
        z,
        zNames,
        weights,
        CommonTerms.none(outcome.length),
        ChoiceTerms.NONE);
  }

  /** With an outcome that has no common terms left in it. */
  MteSample withOutcome(double[] net) {
    return new MteSample(
        net, treated, x, xNames, z, zNames, weights, CommonTerms.none(net.length), choiceTerms);
  }

  public int rows() {
    return outcome.length;
  }

  public MteSample take(int[] rows) {
    return take(rows, Vectors.take(weights, rows));
  }

  public MteSample resample(Resample resample) {
    return resample.rows().length == rows()
        ? new MteSample(
            outcome, treated, x, xNames, z, zNames, resample.reweigh(weights), common, choiceTerms)
        : take(resample.rows(), resample.reweigh(weights));
  }

  private MteSample take(int[] rows, double[] newWeights) {
    return new MteSample(
        Vectors.take(outcome, rows),
        Vectors.take(treated, rows),
        x.take(rows),
        xNames,
        z.take(rows),
        zNames,
        newWeights,
        common.take(rows),
        choiceTerms.take(rows));
  }

  /** The people whose propensity under these coefficients is within the support. */
  public MteSample within(Support support, Link link, double[] coefficients) {
    return take(Vectors.where(propensity(link, coefficients).probabilities(), support::contains));
  }

  public BinaryChoice fitChoice(Link link) {
    return fitChoice(link, new double[z.rank()]);
  }

  public BinaryChoice fitChoice(Link link, double[] start) {
    return BinaryChoice.fit(link, treated, z, zNames, weights, start);
  }

  /** Whether {@link #fitChoice} applies. */
  public boolean hasPlainChoice(Link link) {
    return link != Link.LINEAR && choiceTerms.isEmpty();
  }

  /** The coefficients of any kind of choice equation, from those of an earlier fit or from none. */
  public double[] choice(Link link, double[] start) {
    return hasPlainChoice(link)
        ? fitChoice(link, Arrays.copyOf(start, z.rank())).coefficients()
        : ScoredChoice.fit(this, link, start, Sampling.SIMPLE).coefficients();
  }

  public Propensity propensity(Link link, double[] coefficients) {
    double[] index = zTimes(coefficients);
    return new Propensity(link, coefficients, index, link.probabilities(index));
  }

  /** The treated (1) or the untreated (0). */
  MteSample arm(int arm) {
    return take(Vectors.where(treated, s -> s == arm));
  }

  /** X'b for coefficients b on the original regressors. */
  public double[] xTimes(double[] coefficients) {
    return x.columns().times(x.toCoordinates(coefficients));
  }

  public double[] zTimes(double[] coefficients) {
    return choiceTerms.addTo(
        z.columns().times(z.toCoordinates(coefficients)), coefficients, z.rank());
  }
}
