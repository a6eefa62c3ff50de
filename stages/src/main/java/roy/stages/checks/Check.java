package roy.stages.checks;

import java.util.Locale;
import roy.data.Numbers;
import roy.econometrics.mcmc.Mixing;
import roy.econometrics.optimize.Search;
import roy.reports.Cell;
import roy.stages.estimates.Estimate;

/**
 * One comparison of what a model gives with what it should.
 *
 * @param scope the estimator whose findings it bears on, or empty for all
 * @param label the term in words, to stand within a sentence
 * @param error the standard error of the gap; NaN where nothing is random
 * @param severity the gap over the largest that would pass, so the check fails above 1
 */
public record Check(
    Kind kind,
    String scope,
    String term,
    String label,
    Unit unit,
    double expected,
    double found,
    double error,
    double severity) {
  /** A gap within so many standard errors may be chance. */
  public static final double ERRORS = 3;

  /**
   * The gap that matters in a share, in the logarithm of a wage, and in money as a part of the
   * data's.
   */
  public static final double SHARE_MATTERS = 0.02;

  public static final double LOG_WAGE_MATTERS = 0.05;
  public static final double MONEY_MATTERS = 0.05;

  /** For an outcome in any units, as a part of its standard deviation. */
  public static final double SPREAD_MATTERS = 0.1;

  /**
   * A policy's whole effect on a share may be under a point, so a placebo's must be far smaller.
   */
  public static final double PLACEBO_SHARE_MATTERS = 0.001;

  /** What is checked. */
  public enum Kind {
    FIT,
    PLACEBO,
    SEARCH,
    RESTRICTION;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** How its numbers are shown. */
  public enum Unit {
    SHARE,
    NUMBER,
    COUNT;

    public String show(double value) {
      return Double.isNaN(value)
          ? "unknown"
          : switch (this) {
            case SHARE -> Numbers.percent(value);
            case NUMBER ->
                Math.abs(value) < 1e-9
                    ? "0"
                    : Math.abs(value) >= 1e4 ? Numbers.count(value) : Cell.format(value);
            case COUNT -> Numbers.count(value);
          };
    }
  }

  /** It fails when the gap is beyond sampling error and also larger than {@code matters}. */
  public static Check of(Kind kind, String term, String label, Unit unit, Gap gap, double matters) {
    double allowed = Double.isNaN(gap.error()) ? matters : Math.max(matters, ERRORS * gap.error());
    double size = Math.abs(gap.model() - gap.data());
    return new Check(
        kind,
        "",
        term,
        label,
        unit,
        gap.data(),
        gap.model(),
        gap.error(),
        Double.isNaN(size) ? Double.MAX_VALUE : size == 0 ? 0 : size / allowed);
  }

  /** A change that must be zero. */
  public static Check placebo(
      String term, String label, Unit unit, double change, double error, double matters) {
    return of(Kind.PLACEBO, term, label, unit, new Gap(0, change, error, 0), matters);
  }

  /**
   * It fails when fewer than {@code needed} starts reach the maximum that is reported, or one gets
   * higher.
   */
  public static Check starts(String term, String whose, Search search, int needed) {
    return new Check(
        Kind.SEARCH,
        "",
        term,
        "the number of starts that reach the reported maximum"
            + whose
            + (search.beaten() ? ", which another start gets above," : ""),
        Unit.COUNT,
        search.tried(),
        search.reached(),
        Double.NaN,
        search.beaten() || search.reached() < needed
            ? 2
            : 1 - (double) search.reached() / search.tried());
  }

  /**
   * Another maximum that the data does not reject must not put the headline outside its interval.
   */
  public static Check rival(String headline, Estimate reported, double there) {
    return of(
        Kind.SEARCH,
        "rival_maximum",
        headline + " at another maximum of about the same height",
        Unit.NUMBER,
        new Gap(reported.value(), there, Double.NaN, 0),
        reported.high() - reported.value());
  }

  /**
   * It fails when a test rejects what the model takes for granted. {@code claim} reads on from "the
   * p-value of".
   */
  public static Check restriction(String term, String claim, double pValue, double level) {
    return new Check(
        Kind.RESTRICTION,
        "",
        term,
        "the p-value of " + claim,
        Unit.NUMBER,
        level,
        pValue,
        Double.NaN,
        Math.min(2, level / pValue));
  }

  /** A share that the model takes to be small. */
  public static Check atMost(String term, String label, double share, double most) {
    return new Check(
        Kind.RESTRICTION, "", term, label, Unit.SHARE, most, share, Double.NaN, share / most);
  }

  /** Chains that agree have an R-hat of one. */
  public static Check mixing(String term, String whose, double rHat) {
    return mixing(term, whose, rHat, Mixing.MOST_R_HAT);
  }

  public static Check mixing(String term, String whose, double rHat, double most) {
    return of(
        Kind.SEARCH,
        term,
        "the largest R-hat of " + whose,
        Unit.NUMBER,
        new Gap(1, rHat, Double.NaN, 0),
        most - 1);
  }

  /** The same check of one estimator among several. */
  public Check of(String estimator, String title) {
    return new Check(
        kind,
        estimator,
        estimator + ":" + term,
        label + " (" + title + ")",
        unit,
        expected,
        found,
        error,
        severity);
  }

  public boolean passed() {
    return severity <= 1;
  }

  public boolean bearsOn(String estimator) {
    return scope.isEmpty() || scope.equals(estimator);
  }

  /** What it found, as a clause. */
  public String inWords() {
    if (unit == Unit.COUNT) {
      return label + " is " + unit.show(found) + " of " + unit.show(expected);
    }
    return label
        + " is "
        + unit.show(found)
        + (kind == Kind.FIT
            ? " in the model and " + unit.show(expected) + " in the data"
            : ", against "
                + (kind == Kind.RESTRICTION && unit == Unit.SHARE
                    ? "at most " + unit.show(expected)
                    : Numbers.significant(expected, 4)));
  }
}
