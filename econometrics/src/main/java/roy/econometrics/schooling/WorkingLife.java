package roy.econometrics.schooling;

import roy.econometrics.distribution.Quadrature;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.smoothing.Chebyshev;

/**
 * The value of work at one level, for any wage index. Without a choice of participation it is
 * equation 7. With one it is equation 47, solved backwards at a few indices and interpolated.
 */
final class WorkingLife {
  static final Quadrature SHOCKS = Quadrature.normal(1, 5);
  private static final int NODES = 10;

  private final Tastes tastes;

  /** The value at an index of zero, or at each node. */
  private final double[] values;

  private final Chebyshev nodes;

  /**
   * By year, experience and node: what working adds to the future, less the utility of staying
   * home.
   */
  private final double[][][] leads;

  WorkingLife(SchoolingModel model, Tastes tastes, int level, double lowest, double highest) {
    this.tastes = tastes;

    int years = model.years(level);
    double mean =
        tastes.moneyWeight() * Elementary.exp(tastes.sigmas()[level] * tastes.sigmas()[level] / 2);
    double terminal = mean * model.annuity() * Elementary.exp(tastes.terminal()[level]);
    nodes =
        new Chebyshev(
            new double[] {lowest}, new double[] {highest}, model.participation() ? NODES : 1);
    leads = new double[model.participation() ? years : 0][years][nodes.size()];
    if (!model.participation()) {
      double value = terminal * Elementary.exp(tastes.profile(level, years));
      for (int t = years - 1; t >= 0; t--) {
        value = mean * Elementary.exp(tastes.profile(level, t)) + model.discount() * value;
      }
      values = new double[] {value};
      return;
    }
    values =
        Vectors.generate(
            nodes.size(),
            node -> {
              double index = nodes.node(node)[0];
              double[] later =
                  Vectors.generate(
                      years + 1, x -> terminal * Elementary.exp(index + tastes.profile(level, x)));
              for (int t = years - 1; t >= 0; t--) {
                for (int x = 0; x <= t; x++) {
                  double home =
                      tastes.leisure()[level]
                          + tastes.leisure()[3] * x
                          + model.discount() * later[x];
                  leads[t][x][node] = model.discount() * later[x + 1] - home;
                  later[x] = home;
                  for (int k = 0; k < SHOCKS.size(); k++) {
                    later[x] +=
                        SHOCKS.weights()[k]
                            * tastes.leisure()[4]
                            * surplus(
                                gain(
                                    index
                                        + tastes.profile(level, x)
                                        + tastes.sigmas()[level] * SHOCKS.nodes()[k][0],
                                    leads[t][x][node]));
                  }
                }
              }
              return later[0];
            });
  }

  /** E max(0, gain + ν) for a standard normal ν. */
  static double surplus(double gain) {
    return gain * StandardNormal.cdf(gain) + StandardNormal.density(gain);
  }

  /** What an index makes of each node; nothing if there are none. */
  double[] weights(double index) {
    return leads.length == 0 ? new double[0] : nodes.weights(new double[] {index});
  }

  double value(double index) {
    return leads.length == 0
        ? values[0] * Elementary.exp(index)
        : Vectors.dot(weights(index), values);
  }

  double lead(int year, int experience, double[] weights) {
    return Vectors.dot(weights, leads[year][experience]);
  }

  /** The probit index of working. */
  double gain(double logWage, double lead) {
    return (tastes.moneyWeight() * Elementary.exp(logWage) + lead) / tastes.leisure()[4];
  }
}
