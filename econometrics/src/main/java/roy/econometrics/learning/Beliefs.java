package roy.econometrics.learning;

import java.util.Arrays;
import roy.econometrics.linalg.Vectors;

/**
 * A normal belief about the abilities (section 3.4.1), and what is known of the aggregate shocks.
 */
public final class Beliefs {
  /** The mean of each ability, and then each sector's shock. */
  final double[] mean;

  private final int abilities;
  private final double[] covariance;

  private Beliefs(double[] mean, int abilities, double[] covariance) {
    this.mean = mean;
    this.abilities = abilities;
    this.covariance = covariance;
  }

  public static Beliefs prior(double[][] covariance, int sectors) {
    return new Beliefs(
        new double[covariance.length + sectors], covariance.length, Vectors.concat(covariance));
  }

  /** Those of someone who knows their abilities. */
  static Beliefs certain(double[] abilities, int sectors) {
    return new Beliefs(
        Arrays.copyOf(abilities, abilities.length + sectors),
        abilities.length,
        new double[abilities.length * abilities.length]);
  }

  Beliefs copy() {
    return new Beliefs(mean.clone(), abilities, covariance.clone());
  }

  public double mean(int ability) {
    return mean[ability];
  }

  public double covariance(int ability, int other) {
    return covariance[ability * abilities + other];
  }

  /** Equations 8 and 9, for one signal: the ability plus noise of this variance. */
  public void observe(int ability, double signal, double noise) {
    double precision = 1 / (covariance(ability, ability) + noise);
    double surprise = (signal - mean[ability]) * precision;
    int own = ability * abilities;
    for (int a = 0; a < abilities; a++) {
      mean[a] += surprise * covariance[own + a];
      double gain = a == ability ? 0 : covariance[own + a] * precision;
      for (int b = 0; b < abilities; b++) {
        covariance[a * abilities + b] -= gain * covariance[own + b];
      }
    }
    for (int b = 0; b < abilities; b++) {
      covariance[own + b] *= noise * precision;
    }
  }

  /**
   * Shrinks the covariance for a signal yet to come, and gives the move that one deviation brings.
   */
  double[] anticipate(int ability, double noise) {
    double[] direction = new double[mean.length];
    double scale = 1 / Math.sqrt(covariance(ability, ability) + noise);
    for (int a = 0; a < abilities; a++) {
      direction[a] = covariance(ability, a) * scale;
    }
    for (int a = 0; a < abilities; a++) {
      for (int b = 0; b < abilities; b++) {
        covariance[a * abilities + b] -= direction[a] * direction[b];
      }
    }
    return direction;
  }

  void seeShocks(double[][] byYear, int year) {
    for (int sector = 0; sector < byYear.length; sector++) {
      mean[abilities + sector] = byYear[sector][year];
    }
  }

  /** That of a weighted sum of the abilities. */
  double variance(double[] loadings) {
    double sum = 0;
    for (int a = 0; a < abilities; a++) {
      for (int b = 0; b < abilities; b++) {
        sum += loadings[a] * loadings[b] * covariance(a, b);
      }
    }
    return sum;
  }

  public double[] variances() {
    return Vectors.generate(abilities, a -> covariance(a, a));
  }
}
