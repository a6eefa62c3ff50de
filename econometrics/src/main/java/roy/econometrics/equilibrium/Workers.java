package roy.econometrics.equilibrium;

import java.util.Arrays;
import java.util.stream.IntStream;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.linalg.Vectors;

/**
 * The wages and home production of one sex and schooling, for some types of people.
 *
 * @param wage by experience and type, the part of the log wage that is not the year's or the
 *     ability
 * @param home the same for the index of staying home
 * @param b the weight of the wage's shock in that index, and {@code sigma} the shock's deviation
 */
public record Workers(
    double[][] wage, double[][] home, MassPoints abilities, double alpha, double b, double sigma) {
  public int types() {
    return wage[0].length;
  }

  /** A household is a type with an ability; abilities vary fastest. */
  int households() {
    return types() * abilities.points().length;
  }

  double[] wages(int experience) {
    return byHousehold(wage[experience], 1);
  }

  double[] homeIndices(int experience) {
    return byHousehold(home[experience], alpha);
  }

  /** Each household's share, given each type's. */
  double[] weights(double[] byType) {
    int count = abilities.points().length;
    return Vectors.generate(households(), h -> byType[h / count] * abilities.masses()[h % count]);
  }

  /** By type, the mean over abilities. */
  double[] expected(double[] byHousehold) {
    int count = abilities.points().length;
    return Vectors.generate(
        types(),
        type ->
            Vectors.dot(
                abilities.masses(),
                Arrays.copyOfRange(byHousehold, type * count, (type + 1) * count)));
  }

  private double[] byHousehold(double[] byType, double loading) {
    int count = abilities.points().length;
    return Vectors.generate(
        households(), h -> byType[h / count] + loading * abilities.points()[h % count]);
  }

  /** With terms in experience and its square over 100 added to both indices. */
  public Workers withProfiles(double[] ofWage, double[] ofHome) {
    return new Workers(
        withProfile(wage, ofWage), withProfile(home, ofHome), abilities, alpha, b, sigma);
  }

  private static double[][] withProfile(double[][] indices, double[] profile) {
    return IntStream.range(0, indices.length)
        .mapToObj(
            x ->
                Vectors.map(indices[x], index -> index + profile[0] * x + profile[1] * x * x / 100))
        .toArray(double[][]::new);
  }
}
