package roy.stages.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.Design;

/**
 * Replaces the powers x, x², ... of a design with those of x less its mean, and maps the
 * coefficients back afterwards. With an intercept both span the same space, but raw powers of a
 * year or an age have lost to rounding, before any solver sees them, the digits that tell them
 * apart.
 */
final class CentredPowers {
  private final Columns columns;
  private final List<List<Integer>> polynomials = new ArrayList<>();
  private final List<Double> centres = new ArrayList<>();

  /** Centres nothing. */
  CentredPowers(Columns raw) {
    columns = raw;
  }

  /** The model must have an intercept in the first place, or fixed effects. */
  CentredPowers(Design design, Columns raw) {
    List<double[]> centred = new ArrayList<>(raw.list());
    for (List<Integer> places : design.polynomials().values()) {
      double[] x = raw.get(places.get(0));
      double centre = Vectors.sum(x) / x.length;
      double[] distance = Vectors.map(x, value -> value - centre);
      double[] power = distance;
      for (int place : places) {
        centred.set(place, power);
        power = Vectors.product(power, distance);
      }
      polynomials.add(places);
      centres.add(centre);
    }
    columns = Columns.of(raw.rows(), centred);
  }

  Columns columns() {
    return columns;
  }

  /** Whether the map back exists: no power may be kept above one that was dropped. */
  boolean canRestore(int[] kept, boolean hasIntercept) {
    for (List<Integer> places : polynomials) {
      for (int k = 0; k < places.size(); k++) {
        boolean lowerKept =
            k == 0
                ? !hasIntercept || kept[0] == 0
                : Arrays.binarySearch(kept, places.get(k - 1)) >= 0;
        if (Arrays.binarySearch(kept, places.get(k)) >= 0 && !lowerKept) {
          return false;
        }
      }
    }
    return true;
  }

  /** The matrix from the kept coefficients of the centred design to those of the raw one. */
  double[][] restore(int[] kept, boolean hasIntercept) {
    double[][] map = Matrices.identity(kept.length);
    for (int p = 0; p < polynomials.size(); p++) {
      int[] at =
          polynomials.get(p).stream()
              .mapToInt(place -> Arrays.binarySearch(kept, place))
              .filter(i -> i >= 0)
              .toArray();
      for (int power = 1; power <= at.length; power++) {
        double binomial = 1; // The coefficient of x^lower in (x − centre)^power.
        for (int lower = power - 1; lower >= (hasIntercept ? 0 : 1); lower--) {
          binomial *= -centres.get(p) * (lower + 1) / (power - lower);
          map[lower == 0 ? 0 : at[lower - 1]][at[power - 1]] = binomial;
        }
      }
    }
    return map;
  }
}
