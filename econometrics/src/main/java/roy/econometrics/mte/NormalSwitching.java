package roy.econometrics.mte;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Newton;
import roy.econometrics.optimize.Search;

/**
 * The normal switching model by maximum likelihood: the paper's section II.B and Table A-6. Its
 * likelihood often has several maxima, so it is searched from several starts.
 */
public final class NormalSwitching {
  /** The correlations that each arm starts from; every pair is tried. */
  private static final double[] STARTING_RHO = {0, -0.7, 0.7};

  /** Beyond this a correlation has run to the edge, where the model is degenerate. */
  private static final double EDGE = 0.9999;

  /** A local maximum. */
  public record Maximum(SwitchingParameters parameters, double logLikelihood) {}

  private final MteSample sample;
  private final SwitchingLikelihood likelihood;
  private final List<Maximum> maxima = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();
  private final List<Double> heights = new ArrayList<>();
  private double bestFailure = Double.NEGATIVE_INFINITY;

  private NormalSwitching(MteSample sample) {
    this.sample = sample;
    this.likelihood = new SwitchingLikelihood(sample);
  }

  /** Searches from a grid of correlations, with the other parameters at their two-step values. */
  public static NormalSwitching fit(MteSample sample) {
    NormalSwitching fit = new NormalSwitching(sample);
    double[] choice = sample.fitChoice(Link.PROBIT).coefficients();
    List<SwitchingParameters> starts = new ArrayList<>();
    List<SwitchingParameters.Arm> untreated = fit.startingArms(0, choice);
    for (SwitchingParameters.Arm treated : fit.startingArms(1, choice)) {
      untreated.forEach(arm -> starts.add(new SwitchingParameters(choice, arm, treated)));
    }
    return fit.search(starts);
  }

  /** Searches from given points, as a bootstrap replicate does from the full sample's maxima. */
  public static NormalSwitching fit(MteSample sample, List<SwitchingParameters> starts) {
    return new NormalSwitching(sample).search(starts);
  }

  /** For each starting ρ, least squares after taking out the selection term that it implies. */
  private List<SwitchingParameters.Arm> startingArms(int arm, double[] choice) {
    MteSample people = likelihood.arms().get(arm);
    Columns x = people.x().columns();
    double[] w = people.weights();
    Cholesky normalEquations = ArmDesign.factor(people, arm);
    UnaryOperator<double[]> regress =
        y -> normalEquations.solve(x.transposeTimes(Vectors.product(y, w)));
    double sigma =
        Vectors.deviation(
            Vectors.plus(people.outcome(), -1, x.times(regress.apply(people.outcome()))), w);
    if (!(sigma > 1e-9 * Math.abs(Vectors.mean(people.outcome(), w)))) {
      throw new EstimationException(
          "The outcome equation fits the %s exactly, so the normal model has no error to estimate.",
          ArmDesign.name(arm));
    }
    double sign = 2 * arm - 1;
    double[] meanOfV =
        Vectors.map(
            people.zTimes(choice), index -> -sign * StandardNormal.inverseMills(sign * index));
    List<SwitchingParameters.Arm> starts = new ArrayList<>();
    for (double rho : STARTING_RHO) {
      double inflated =
          sigma / Math.sqrt(1 - 0.6 * rho * rho); // Selection hides about 60% of Var V.
      double[] coordinates =
          regress.apply(Vectors.plus(people.outcome(), -rho * inflated, meanOfV));
      starts.add(
          new SwitchingParameters.Arm(people.x().toCoefficients(coordinates), inflated, rho));
    }
    return starts;
  }

  private NormalSwitching search(List<SwitchingParameters> starts) {
    for (SwitchingParameters start : starts) {
      Newton.Result end = Newton.maximize(likelihood, likelihood.packing().pack(start));
      SwitchingParameters found = likelihood.packing().unpack(end.parameters());
      boolean inside =
          Math.max(Math.abs(found.treated().rho()), Math.abs(found.untreated().rho())) < EDGE;
      if (!end.converged() || !inside) {
        failures.add(inside ? end.outcome().description() : "ran to a correlation of ±1");
        bestFailure = end.value() > bestFailure ? end.value() : bestFailure;
      } else {
        heights.add(end.value());
        if (maxima.stream().noneMatch(known -> isSame(known.parameters(), found))) {
          maxima.add(new Maximum(found, end.value()));
        }
      }
    }
    if (maxima.isEmpty()) {
      throw new EstimationException(
          "No start led to a maximum of the normal model: its likelihood %s. Try stronger instruments or fewer terms.",
          failures.get(0));
    }
    maxima.sort(Comparator.comparingDouble(Maximum::logLikelihood).reversed());
    return this;
  }

  private static boolean isSame(SwitchingParameters a, SwitchingParameters b) {
    return Math.abs(a.treated().rho() - b.treated().rho())
            + Math.abs(a.untreated().rho() - b.untreated().rho())
        < 1e-3;
  }

  /** The distinct maxima, the highest first. */
  public List<Maximum> maxima() {
    return maxima;
  }

  public Maximum best() {
    return maxima.get(0);
  }

  /** For each start that led to no maximum, what happened to the likelihood. */
  public List<String> failures() {
    return failures;
  }

  public Search starts() {
    return new Search(
        heights.size() + failures.size(),
        (int) heights.stream().filter(height -> height > best().logLikelihood() - 1e-6).count(),
        isBeatenByFailure());
  }

  /** Whether a search that failed had got higher than the best maximum. */
  public boolean isBeatenByFailure() {
    return bestFailure > best().logLikelihood();
  }

  /** Standard errors of functions of the parameters, from the observed information. */
  public double[] standardErrors(
      Function<SwitchingParameters, double[]> function, Sampling sampling) {
    return Matrices.standardErrors(covariance(function, sampling));
  }

  public double[][] covariance(
      Function<SwitchingParameters, double[]> function, Sampling sampling) {
    double[] packed = likelihood.packing().pack(best().parameters());
    double[][] covariance =
        sampling.covariance(
            likelihood.at(packed).information(), () -> likelihood.scores(packed), sample.weights());
    return DeltaMethod.covariance(
        point -> function.apply(likelihood.packing().unpack(point)), packed, covariance);
  }
}
