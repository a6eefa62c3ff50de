package roy.econometrics.mte;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * The test of Table 4(a): if nobody selects on their gain, K(p) in equation 9 is linear. For each
 * degree it fits K as a polynomial, and gives the coefficients of the second and higher powers.
 *
 * @param covariance corrected for the estimation of the propensity (Newey and McFadden 1994,
 *     section 6)
 */
public record LinearityTest(int degree, double[] nonlinear, double[][] covariance) {
  public static final int HIGHEST_DEGREE = 5;

  /**
   * Fits the degrees from 2 up.
   *
   * @param counts how often the bootstrap drew each row, or ones
   */
  public static List<LinearityTest> fit(
      MteSample sample, BinaryChoice choice, double[] counts, List<Groups> clusters) {
    double[] p = choice.probabilities();
    double[] root = Vectors.map(sample.weights(), Math::sqrt);
    Columns x = sample.x().columns();
    int k = x.width();
    double[] y = Vectors.product(sample.outcome(), root);
    double[] density = Vectors.map(choice.index(), choice.link()::density);
    double[] centred = Vectors.map(p, value -> value - 0.5);
    UnaryOperator<double[]> choiceInfluence = choice.influence();

    Basis basis =
        Basis.of(x.append(x.scaleRows(p)).append(sample.common().controls()).scaleRows(root));
    int linear = basis.rank();
    List<double[]> powers = new ArrayList<>(List.of(centred));
    List<LinearityTest> tests = new ArrayList<>();
    for (int degree = 2; degree <= HIGHEST_DEGREE; degree++) {
      powers.add(Vectors.product(powers.get(degree - 2), centred));
      basis = basis.extend(Columns.of(Vectors.product(powers.get(degree - 1), root)));
      if (basis.dropped().length > 0 || basis.independence(basis.rank() - 1) < 1e-9) {
        throw new EstimationException(
            "The propensity does not take enough values for a polynomial of degree %d. Set linearity_test = false.",
            degree);
      }
      double[] b = basis.toCoefficients(basis.columns().transposeTimes(y));
      double[] mte = x.times(Arrays.copyOfRange(b, k, 2 * k));
      for (int power = 2; power <= degree; power++) {
        Vectors.addTo(mte, power * b[linear + power - 2], powers.get(power - 2));
      }
      // Each row moves the coordinates through its residual, and through γ by way of everyone's P.
      double[] residuals = basis.residual(y);
      double[] throughP = Vectors.product(Vectors.product(mte, density), root);
      Columns influence =
          basis
              .columns()
              .range(linear, basis.rank())
              .map(
                  q ->
                      Vectors.plus(
                          Vectors.product(q, residuals),
                          -1,
                          choiceInfluence.apply(Vectors.product(q, throughP))));
      double[][] transform =
          Matrices.select(basis.transform(), IntStream.range(linear, basis.rank()).toArray());
      double[][] meat =
          Sandwich.meat(influence, Vectors.map(counts, count -> 1 / Math.sqrt(count)), clusters);
      tests.add(
          new LinearityTest(
              degree, Arrays.copyOfRange(b, linear, b.length), Matrices.sandwich(transform, meat)));
    }
    return tests;
  }

  /** The p-value of the hypothesis that the coefficients have the given values. */
  public double pValue(double[] hypothesis) {
    return WaldTest.of(
            Vectors.plus(nonlinear, -1, hypothesis),
            covariance,
            IntStream.range(0, nonlinear.length).toArray())
        .pValue();
  }
}
