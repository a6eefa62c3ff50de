package roy.econometrics.equilibrium;

import roy.econometrics.linalg.Elementary;

/** What households supply and pay in each of some years. */
final class Flows {
  final int first;

  /** By schooling and year. */
  final double[][] earnings;

  /** Taxes less subsidies. */
  final double[] revenue;

  Flows(int first, int years) {
    this.first = first;
    earnings = new double[2][years];
    revenue = new double[years];
  }

  void add(int year, int schooling, double earned, double paid) {
    if (year >= first && year < first + revenue.length) {
      earnings[schooling][year - first] += earned;
      revenue[year - first] += paid;
    }
  }

  /** The human capital of each schooling, and the revenue. */
  double[] at(int year, Prices prices) {
    double[] logs = prices.at(year);
    return new double[] {
      earnings[0][year - first] / Elementary.exp(logs[0]),
      earnings[1][year - first] / Elementary.exp(logs[1]),
      revenue[year - first]
    };
  }
}
