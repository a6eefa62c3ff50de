package roy.econometrics.equilibrium;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The supply side.
 *
 * @param first the first year of the data, in which both skills have a log price of zero
 * @param referenceLogWage where a progressive tax has the rate of a flat one, with {@code
 *     referenceHours}
 */
public record Economy(
    Setting setting, List<Sex> sexes, int first, double referenceLogWage, double referenceHours) {
  /**
   * What is assumed. Years count from the choice of schooling.
   *
   * @param curvature γ of equation 1
   * @param hoursElasticity 1 / (η − 1)
   * @param myopic whether schooling is chosen as if today's prices and taxes lasted for ever
   */
  public record Setting(
      double curvature,
      double hoursElasticity,
      double discount,
      double interest,
      int collegeYears,
      int workingYears,
      int lifeYears,
      double tuition,
      double taxRate,
      boolean myopic)
      implements Serializable {
    public Setting withElasticity(double elasticity) {
      return new Setting(
          curvature,
          elasticity,
          discount,
          interest,
          collegeYears,
          workingYears,
          lifeYears,
          tuition,
          taxRate,
          myopic);
    }
  }

  /**
   * One sex with one schooling.
   *
   * @param wageLevel its log wage less the skill's log price. Women's differs from men's by a
   *     fraction that changes.
   * @param homeLevel ρ, the level of the index of staying home at the first year's wages
   */
  public record Group(Workers workers, Series wageLevel, Series homeLevel) {}

  /**
   * The taste for college is normal.
   *
   * @param shifts move its mean by cohort, in deviations, and {@code leans} by type; there may be
   *     none
   * @param held the shares of those cohorts whose shifts follow from them, at any prices
   */
  public record Taste(
      double mean, double deviation, Series shifts, double[] leans, Optional<Series> held) {
    public Taste(double mean, double deviation, Series shifts) {
      this(mean, deviation, shifts, new double[0], Optional.empty());
    }

    /** By type, the probit index of going to college, given what it adds to utility. */
    public double[] indices(int cohort, double[] gains) {
      double[] indices =
          Vectors.generate(
              gains.length,
              type ->
                  (gains[type] + mean) / deviation
                      + shifts.at(cohort)
                      + (leans.length == 0 ? 0 : leans[type]));
      double more =
          held.filter(shares -> cohort <= shares.last())
              .map(shares -> Calibration.intercept(indices, 1, shares.at(cohort)))
              .orElse(0.0);
      return Vectors.map(indices, index -> index + more);
    }

    Taste with(Series otherShifts, Optional<Series> otherHeld) {
      return new Taste(mean, deviation, otherShifts, leans, otherHeld);
    }
  }

  /**
   * {@code priceResponse} is 1 / σε, and {@code logTasteForWork} is log A. A {@code
   * hoursElasticity} of NaN is the setting's.
   */
  public record Sex(
      List<Group> groups,
      double priceResponse,
      Series sizes,
      double logTasteForWork,
      Taste taste,
      double hoursElasticity) {
    public Sex(
        List<Group> groups,
        double priceResponse,
        Series sizes,
        double logTasteForWork,
        Taste taste) {
      this(groups, priceResponse, sizes, logTasteForWork, taste, Double.NaN);
    }

    public Sex with(double otherLogTasteForWork, Taste other) {
      return new Sex(groups, priceResponse, sizes, otherLogTasteForWork, other, hoursElasticity);
    }
  }

  Setting settingOf(int sex) {
    double own = sexes.get(sex).hoursElasticity();
    return Double.isNaN(own) ? setting : setting.withElasticity(own);
  }

  Economy withTaste(int sex, Taste taste) {
    return with(sex, sexes.get(sex).with(sexes.get(sex).logTasteForWork(), taste));
  }

  public Economy with(int sex, Sex other) {
    return new Economy(
        setting,
        IntStream.range(0, sexes.size()).mapToObj(s -> s == sex ? other : sexes.get(s)).toList(),
        first,
        referenceLogWage,
        referenceHours);
  }

  /** The logarithm of the share of earnings that is kept, before any policy. */
  public double logKept() {
    return Elementary.log(1 - setting.taxRate());
  }
}
