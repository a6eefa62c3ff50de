package roy.econometrics.factor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * Score tests of what a model takes for granted. Each is Neyman's (1959) C(α): the gradient by a
 * slope that the model holds fixed, less its projection on the gradients by all that is estimated.
 * That is the same at any point near the estimates, so it is averaged over draws of the posterior.
 */
public final class RestrictionTests {
  /** A χ² statistic. */
  public record Test(double statistic, int df) {
    public double pValue() {
      return Tails.chiSquared(statistic, df);
    }
  }

  /**
   * The weighted sums of some net gradients, their covariance, and the information on the first.
   */
  private record Net(double[] sums, double[][] covariance, double information) {
    Net plus(Net other) {
      return new Net(
          Vectors.plus(sums, 1, other.sums),
          Matrices.plus(covariance, 1, other.covariance),
          information + other.information);
    }
  }

  private final FactorModel model;
  private final FactorData data;
  private final int draws;

  /** The covariates that some outcome lacks, and the outcomes that lack each. */
  private final Map<Integer, int[]> omitted = new TreeMap<>();

  private final Map<Integer, Net> ofOmitted = new TreeMap<>();
  private final List<Net> ofTies = new ArrayList<>();
  private final List<Net> ofScale = new ArrayList<>();

  public RestrictionTests(FactorData data, List<FactorParameters> points) {
    this.data = data;
    model = points.get(0).model();
    draws = points.size();
    findOmitted();
    Priors priors = Priors.weak(model, data);
    List<FactorModel.Tie> ties = testedTies(CentralDraw.of(points));
    for (FactorParameters point :
        omitted.isEmpty() && !model.hasCost() ? List.<FactorParameters>of() : points) {
      LikelihoodGradients at = new LikelihoodGradients(point, data, priors);
      double[][] information = at.information();
      Semidefinite all = new Semidefinite(information);
      omitted.forEach(
          (covariate, equations) ->
              ofOmitted.merge(
                  covariate,
                  net(
                      IntStream.of(equations)
                          .mapToObj(
                              e ->
                                  Vectors.product(
                                      at.moments.byMean[e], data.covariates().get(covariate)))
                          .toList(),
                      at.gradients,
                      all),
                  Net::plus));
      if (!ties.isEmpty()) {
        ofTies.add(
            net(
                ties.stream().map(tie -> at.bySlope(model.index(), tie.slot())).toList(),
                at.gradients,
                all));
      }
      if (model.hasCost()) {
        int[] others =
            IntStream.range(0, information.length).filter(j -> j != at.costPlace).toArray();
        // By 1/σ itself, so that all draws are in the same units.
        Net net =
            net(
                List.of(Vectors.scaled(at.gradients.get(at.costPlace), 1 / point.costScale)),
                at.gradients.select(others),
                new Semidefinite(Matrices.select(information, others)));
        ofScale.add(
            new Net(
                new double[] {net.sums()[0] + point.costScale * net.information()},
                net.covariance(),
                net.information()));
      }
    }
  }

  private void findOmitted() {
    for (int e = 0; e < model.equations().size(); e++) {
      Equation equation = model.equation(e);
      if (equation.level() != Equation.Domain.ANY) {
        Columns all = data.covariates().take(data.rows(equation));
        Basis own = Basis.of(all.select(equation.covariates()));
        for (int j = 1; j < all.width(); j++) {
          if (own.extend(all.select(j)).rank() > own.rank()) {
            omitted.merge(
                j,
                new int[] {e},
                (a, b) -> IntStream.concat(IntStream.of(a), IntStream.of(b)).toArray());
          }
        }
      }
    }
  }

  /** All but the one that moves the choice most, which goes to give σ. */
  private List<FactorModel.Tie> testedTies(FactorParameters at) {
    ToDoubleFunction<FactorModel.Tie> size =
        tie -> {
          int[] covariates = model.equation(model.index()).covariates();
          return Math.abs(at.netGain(tie))
              * (tie.slot() < covariates.length
                  ? Vectors.deviation(data.covariates().get(covariates[tie.slot()]), data.weights())
                  : Math.sqrt(at.factors[tie.slot() - covariates.length].variance()));
        };
    return model.ties().stream()
        .sorted(Comparator.comparingDouble(size).reversed())
        .skip(1)
        .toList();
  }

  private Net net(List<double[]> tested, Columns estimated, Semidefinite information) {
    double[] weights = data.weights();
    Columns net =
        Columns.of(data.people(), tested)
            .map(
                own ->
                    Vectors.plus(
                        own,
                        -1,
                        estimated.times(
                            information.solve(
                                estimated.transposeTimes(Vectors.product(own, weights))))));
    // As in a regression, the projection takes up a degree of freedom for each parameter.
    double inflation = data.people() / Math.max(1.0, data.people() - model.parameters());
    return new Net(
        net.transposeTimes(weights),
        Matrices.scaled(net.gram(Vectors.product(weights, weights)), inflation),
        net.gram(weights)[0][0]);
  }

  private Test test(Net total) {
    Semidefinite covariance = new Semidefinite(total.covariance());
    return new Test(
        Vectors.dot(total.sums(), covariance.solve(total.sums())) / draws,
        covariance.kept().length);
  }

  /** By covariate: that it has no place in the outcomes that leave it out. */
  public Map<Integer, Test> omissions() {
    Map<Integer, Test> tests = new TreeMap<>();
    ofOmitted.forEach((covariate, total) -> tests.put(covariate, test(total)));
    return tests;
  }

  /**
   * That the tied slopes of the choice are in proportion to the net gain's. It takes two of them.
   */
  public Optional<Test> proportionality() {
    return ofTies.stream().reduce(Net::plus).map(this::test);
  }

  /**
   * The estimate of 1/σ without its prior, in standard errors. It is negative if a larger gain
   * turns people away.
   */
  public Optional<Double> attraction() {
    return ofScale.stream()
        .reduce(Net::plus)
        .map(total -> total.sums()[0] / Math.sqrt(draws * total.covariance()[0][0]));
  }
}
