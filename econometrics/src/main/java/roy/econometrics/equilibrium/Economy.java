package roy.econometrics.equilibrium;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Elementary;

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

  /** The taste for college is normal. {@code shifts} move its mean by cohort, in deviations. */
  public record Taste(double mean, double deviation, Series shifts) {
    double index(int cohort, double gain) {
      return (gain + mean) / deviation + shifts.at(cohort);
    }
  }

  /** {@code priceResponse} is 1 / σε, and {@code logTasteForWork} is log A. */
  public record Sex(
      List<Group> groups, double priceResponse, Series sizes, double logTasteForWork, Taste taste) {
    public Sex with(double otherLogTasteForWork, Taste other) {
      return new Sex(groups, priceResponse, sizes, otherLogTasteForWork, other);
    }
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
