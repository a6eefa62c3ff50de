package roy.econometrics.equilibrium;

import java.util.function.IntUnaryOperator;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.NormalTable;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The problem of equations 1 to 3 for one sex and schooling, under one tax schedule. People know
 * future prices, and pool their yearly shocks, so a budget holds in expectation and is smooth in
 * prices.
 *
 * <p>Earnings y leave ℓ·y^(1 − τ). With λ the worth of wealth, the first-order conditions make
 * consumption, and hours in the market and at home, powers of λ and of lognormal wages. So their
 * means have closed forms, and each household solves one equation.
 */
final class LifeCycle {
  private final Economy economy;
  private final Economy.Setting setting;
  private final Economy.Sex sex;
  private final Economy.Group group;
  private final Workers workers;
  private final int schooling;
  private final double progressivity;
  private final double tuition;

  /** The age at which work begins. */
  final int start;

  /** The powers of λ in market hours, and of the wage in gross earnings. */
  private final double hoursPower;

  private final double grossPower;

  /** The weight of the wage's shock in the index of staying home, and the index's deviation. */
  private final double tilt;

  private final double spread;
  private final double homeShift;

  /** By experience and household: that index over its deviation, and the means of three powers. */
  private final double[][] indices;

  private final double[][] gross;
  private final double[][] net;
  private final double[][] home;

  LifeCycle(Economy economy, int sex, int schooling, double progressivity, double subsidy) {
    this.economy = economy;
    this.sex = economy.sexes().get(sex);
    this.schooling = schooling;
    this.progressivity = progressivity;
    setting = economy.settingOf(sex);
    group = this.sex.groups().get(schooling);
    workers = group.workers();
    tuition = setting.tuition() - subsidy;
    start = schooling * setting.collegeYears();
    hoursPower = 1 / (1 / setting.hoursElasticity() + progressivity);
    grossPower = 1 + hoursPower * (1 - progressivity);
    double response = this.sex.priceResponse();
    double variance = workers.sigma() * workers.sigma();
    tilt = workers.b() + response * progressivity;
    spread = Math.sqrt(1 + tilt * tilt * variance);
    // The wage at home is the first year's net wage, times exp(σε × that year's index).
    double homePower = 1 + setting.hoursElasticity();
    double onShock = 1 + workers.b() / response;
    homeShift = homePower * (onShock * tilt * variance + 1 / response) / spread;
    double homeLevel =
        economy.logKept()
            + group.wageLevel().at(economy.first())
            + group.homeLevel().at(economy.first()) / response
            + homePower * (onShock * onShock * variance + 1 / (response * response)) / 2;
    int years = setting.workingYears() - start;
    indices = new double[years][];
    gross = new double[years][];
    net = new double[years][];
    home = new double[years][];
    for (int x = 0; x < years; x++) {
      double[] wages = workers.wages(x);
      indices[x] =
          Vectors.scaled(
              Vectors.plus(workers.homeIndices(x), response * progressivity, wages), 1 / spread);
      gross[x] = meanPowers(wages, grossPower, variance);
      net[x] = meanPowers(wages, grossPower * (1 - progressivity), variance);
      home[x] =
          Vectors.map(
              Vectors.plus(wages, 1 / response, workers.homeIndices(x)),
              log -> Elementary.exp(homePower * (log + homeLevel)));
    }
  }

  private static double[] meanPowers(double[] logs, double power, double variance) {
    return Vectors.map(logs, log -> Elementary.exp(power * (log + power * variance / 2)));
  }

  /** What a cohort's households have in common at one age. */
  private final class Year {
    final double logWage;
    final double index;

    /** Log hours at a λ and a wage of one. */
    final double logHours;

    final double grossScale;
    final double netScale;
    final double homeScale;

    Year(Prices prices, int year, int age) {
      logWage = prices.skills().get(schooling).at(year) + group.wageLevel().at(year);
      double kept = prices.logKept().at(year);
      // Work is judged by the net wage at the reference hours.
      index =
          (group.homeLevel().at(year)
                  - sex.priceResponse()
                      * (logWage
                          - group.wageLevel().at(economy.first())
                          + kept
                          - economy.logKept()
                          - progressivity * (logWage - economy.referenceLogWage())))
              / spread;
      double logSchedule =
          kept
              + progressivity
                  * (economy.referenceLogWage() + Elementary.log(economy.referenceHours()));
      double impatience =
          -age * Elementary.log(setting.discount() * (1 + setting.interest()))
              - sex.logTasteForWork();
      logHours = hoursPower * (impatience + Elementary.log(1 - progressivity) + logSchedule);
      grossScale = Elementary.exp(logHours + grossPower * logWage);
      netScale =
          Elementary.exp(logSchedule + (1 - progressivity) * (logHours + grossPower * logWage));
      homeScale = Elementary.exp(setting.hoursElasticity() * impatience);
    }
  }

  private double present(int age) {
    return Elementary.exp(-age * Elementary.log(1 + setting.interest()));
  }

  /**
   * The rest of a cohort's life, from some age on. Money is valued at age 0.
   *
   * @param years the calendar year whose prices hold at each age
   */
  Plan plan(Prices prices, IntUnaryOperator years, int from) {
    return new Plan(prices, years, from);
  }

  final class Plan {
    private final Year[] byExperience = new Year[indices.length];

    /** By experience and household, at a λ of one. */
    private final double[][] grossEarnings = new double[indices.length][];

    private final double[][] netEarnings = new double[indices.length][];

    /** Present values, also at a λ of one. */
    private final double[] market = new double[workers.households()];

    private final double[] atHome = new double[workers.households()];
    private double consumption;
    private double fees;
    double[] logWorth = {};
    private double[] grossFactors = {};
    private double[] netFactors = {};

    private Plan(Prices prices, IntUnaryOperator years, int from) {
      double shift = tilt * workers.sigma() * workers.sigma() / spread;
      for (int age = from; age < setting.lifeYears(); age++) {
        consumption += present(age) * consumptionAt(age, 0);
        fees += age < start ? present(age) * tuition : 0;
        int x = age - start;
        if (x >= 0 && x < indices.length) {
          Year year = new Year(prices, years.applyAsInt(age), age);
          byExperience[x] = year;
          grossEarnings[x] = partial(gross[x], indices[x], -1, year.index + grossPower * shift);
          netEarnings[x] =
              progressivity == 0
                  ? grossEarnings[x]
                  : partial(
                      net[x],
                      indices[x],
                      -1,
                      year.index + grossPower * (1 - progressivity) * shift);
          Vectors.addTo(market, present(age) * year.netScale, netEarnings[x]);
          Vectors.addTo(
              atHome,
              present(age) * year.homeScale,
              partial(home[x], indices[x], 1, year.index + homeShift));
        }
      }
    }

    private static double[] partial(double[] means, double[] indices, double sign, double shift) {
      double[] parts = new double[means.length];
      for (int h = 0; h < parts.length; h++) {
        parts[h] = means[h] * NormalTable.cdf(sign * (indices[h] + shift));
      }
      return parts;
    }

    double consumptionAt(int age, double logLambda) {
      return Elementary.exp(
          (logLambda - age * Elementary.log(setting.discount() * (1 + setting.interest())))
              / (setting.curvature() - 1));
    }

    private double spent(double logLambda) {
      return consumption * Elementary.exp(logLambda / (setting.curvature() - 1));
    }

    private double earned(int h, double logLambda) {
      return market[h] * Elementary.exp(logLambda * hoursPower * (1 - progressivity));
    }

    private double made(int h, double logLambda) {
      return atHome[h] * Elementary.exp(logLambda * setting.hoursElasticity());
    }

    /** The wealth that households need at the start, if this is what it is worth to them. */
    double[] needs(double[] logLambdas) {
      return Vectors.generate(
          market.length,
          h -> spent(logLambdas[h]) + fees - earned(h, logLambdas[h]) - made(h, logLambdas[h]));
    }

    /** Finds λ from the budget, by Newton's method on the logarithms of its two sides. */
    Plan with(double[] wealth) {
      double fall = 1 / (1 - setting.curvature());
      logWorth =
          Vectors.generate(
              market.length,
              h -> {
                double log =
                    Elementary.log(consumption / (market[h] + atHome[h] + 1e-300))
                        / (fall + setting.hoursElasticity());
                for (int iteration = 0; iteration < 100; iteration++) {
                  double spent = spent(log);
                  double earned = earned(h, log);
                  double made = made(h, log);
                  double out = spent + Math.max(0, fees - wealth[h]);
                  double in = earned + made + Math.max(0, wealth[h] - fees);
                  double step =
                      Elementary.log(out / in)
                          / (fall * spent / out
                              + (hoursPower * (1 - progressivity) * earned
                                      + setting.hoursElasticity() * made)
                                  / in);
                  log += Math.max(-3, Math.min(3, step));
                  if (Math.abs(step) < 1e-7) {
                    return log;
                  }
                }
                throw new EstimationException(
                    "No plan meets a household's budget. Is tuition in the units of the wage times yearly hours?");
              });
      grossFactors = Elementary.exp(Vectors.scaled(logWorth, hoursPower));
      netFactors = Elementary.exp(Vectors.scaled(logWorth, hoursPower * (1 - progressivity)));
      return this;
    }

    Plan fromNothing() {
      return with(new double[market.length]);
    }

    /** The present values of net earnings and of home production, for so many of each household. */
    double[] incomes(double[] weights) {
      return new double[] {
        Vectors.dot(weights, Vectors.generate(market.length, h -> earned(h, logWorth[h]))),
        Vectors.dot(weights, Vectors.generate(market.length, h -> made(h, logWorth[h])))
      };
    }

    /** By household, the part of utility that comes from consumption. */
    double[] consumptionUtility() {
      return Vectors.map(logWorth, log -> Elementary.exp(log) * spent(log) / setting.curvature());
    }

    /** The first-order conditions turn each year's disutility into a share of its income. */
    double[] utility() {
      double eta = 1 + 1 / setting.hoursElasticity();
      return Vectors.generate(
          market.length,
          h ->
              Elementary.exp(logWorth[h])
                  * (spent(logWorth[h]) / setting.curvature()
                      - ((1 - progressivity) * earned(h, logWorth[h]) + made(h, logWorth[h]))
                          / eta));
    }

    /** Adds the earnings and taxes of so many of each household, who enter in this year. */
    void addTo(Flows flows, int cohort, double[] weights) {
      double[] grossWeights = Vectors.product(weights, grossFactors);
      double[] netWeights = Vectors.product(weights, netFactors);
      for (int x = 0; x < indices.length; x++) {
        if (grossEarnings[x] != null) {
          double earnings =
              byExperience[x].grossScale * Vectors.dot(grossWeights, grossEarnings[x]);
          flows.add(
              cohort + start + x,
              schooling,
              earnings,
              earnings - byExperience[x].netScale * Vectors.dot(netWeights, netEarnings[x]));
        }
      }
    }

    /**
     * Sums over the households at one experience: of people, workers, their hours, log wages and
     * squares.
     */
    double[] describe(int x, double[] weights) {
      Year year = byExperience[x];
      double variance = workers.sigma() * workers.sigma();
      double lean = tilt * variance / spread;
      double power = grossPower - 1;
      double[] wages = workers.wages(x);
      double[] sums = new double[5];
      for (int h = 0; h < weights.length; h++) {
        double z = indices[x][h] + year.index;
        double works = NormalTable.cdf(-z);
        double edge = StandardNormal.density(z);
        double mean = year.logWage + wages[h];
        sums[0] += weights[h];
        sums[1] += weights[h] * works;
        sums[2] +=
            weights[h]
                * grossFactors[h]
                * Elementary.exp(year.logHours + power * (mean + power * variance / 2))
                * NormalTable.cdf(-z - power * lean);
        sums[3] += weights[h] * (mean * works - lean * edge);
        sums[4] +=
            weights[h]
                * ((mean * mean + variance) * works
                    - 2 * mean * lean * edge
                    + lean * lean * z * edge);
      }
      return sums;
    }
  }
}
