package roy.stages.linear;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.InstrumentTests;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.reports.Cell;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The tests of an equation's instruments, and who complies with a binary one. */
public final class InstrumentRows {
  public static final String TESTS = "tests";
  public static final String ANDERSON_RUBIN = "anderson_rubin";
  public static final String COMPLIANCE = "compliance";

  private InstrumentRows() {}

  static void put(
      Estimates rows,
      LinearRegression model,
      LinearFit fit,
      LinearOptions options,
      boolean withCompliance,
      Consumer<String> warnings) {
    LinearProblem problem = model.problem();
    InstrumentTests tests = new InstrumentTests(model);
    if (options.estimator() == LinearRegression.Estimator.LIML) {
      rows.put(FitRegression.FIT, "kappa", model.kappa(options.fuller()));
    }
    if (fit.firstStages().get(0).instruments() > fit.firstStages().size()) {
      WaldTest sargan = tests.sargan(options.conventions().sarganOnAllRows());
      WaldTest hansen = tests.hansen();
      rows.put(
          TESTS,
          List.of("sargan", "sargan_p", "hansen", "hansen_p"),
          new double[] {sargan.statistic(), sargan.pValue(), hansen.statistic(), hansen.pValue()});
    }
    InstrumentTests.FTest endogeneity = tests.endogeneity();
    rows.put(TESTS, "endogeneity_f", endogeneity.statistic())
        .put(TESTS, "endogeneity_p", endogeneity.pValue());
    int last = fit.kept().length - 1;
    if (fit.firstStages().size() == 1
        && fit.standardErrors()[last] > 0
        && !Double.isNaN(fit.firstStages().get(0).f())) {
      rows.put(TESTS, "effective_f", fit.firstStages().get(0).effectiveF());
      andersonRubin(
          rows,
          tests.andersonRubin(fit.coefficients()[last], fit.standardErrors()[last]),
          warnings);
      if (withCompliance
          && problem.instruments().width() == 1
          && problem.endogenous().width() == 1
          && isBinary(problem.instruments().get(0))
          && isBinary(problem.endogenous().get(0))) {
        compliance(rows, problem);
      }
    }
  }

  private static boolean isBinary(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == 0 || value == 1);
  }

  /** An end that is infinite has no row. */
  private static void andersonRubin(
      Estimates rows, InstrumentTests.AndersonRubin set, Consumer<String> warnings) {
    rows.put(ANDERSON_RUBIN, "f", set.zero().statistic())
        .put(ANDERSON_RUBIN, "p", set.zero().pValue())
        .put(ANDERSON_RUBIN, "intervals", set.intervals().size());
    for (int k = 0; k < set.intervals().size(); k++) {
      for (int end = 0; end < 2; end++) {
        if (Double.isFinite(set.intervals().get(k)[end])) {
          rows.put(
              ANDERSON_RUBIN,
              (end == 0 ? "lower" : "upper") + (k == 0 ? "" : "_" + (k + 1)),
              set.intervals().get(k)[end]);
        }
      }
    }
    if (set.intervals().isEmpty()) {
      warnings.accept(
          "The Anderson-Rubin set is empty: no coefficient agrees with all the instruments.");
    } else if (Double.isInfinite(set.intervals().get(0)[0])) {
      warnings.accept(
          "The Anderson-Rubin set is unbounded: the instruments are too weak to rule out very large effects.");
    }
  }

  /** Imbens and Angrist (1994), with the controls at their means. */
  private static void compliance(Estimates rows, LinearProblem problem) {
    Columns none = Columns.none(problem.outcome().length);
    LinearFit first =
        LinearRegression.fit(
            new LinearProblem(
                problem.endogenous().get(0),
                problem.exogenous().append(problem.instruments()),
                none,
                none,
                problem.weights(),
                problem.fixedEffects(),
                problem.inference()));
    int last = first.kept().length - 1;
    double slope = first.coefficients()[last];
    double offered = Vectors.mean(problem.instruments().get(0), problem.weights());
    double always =
        Vectors.mean(problem.endogenous().get(0), problem.weights())
            - Math.abs(slope) * (slope > 0 ? offered : 1 - offered);
    rows.put(COMPLIANCE, "compliers", Estimate.of(Math.abs(slope), first.standardErrors()[last]))
        .put(COMPLIANCE, "always_takers", always)
        .put(COMPLIANCE, "never_takers", 1 - always - Math.abs(slope));
  }

  /** The 95% set in words. */
  public static String setOf(Estimates rows) {
    int count = (int) rows.value(ANDERSON_RUBIN, "intervals");
    return count == 0
        ? "empty"
        : IntStream.range(0, count)
            .mapToObj(k -> k == 0 ? "" : "_" + (k + 1))
            .map(
                suffix -> {
                  double lower = rows.value(ANDERSON_RUBIN, "lower" + suffix);
                  double upper = rows.value(ANDERSON_RUBIN, "upper" + suffix);
                  return Double.isNaN(lower)
                      ? (Double.isNaN(upper) ? "every number" : "up to " + Cell.format(upper))
                      : "from "
                          + Cell.format(lower)
                          + (Double.isNaN(upper) ? " on" : " to " + Cell.format(upper));
                })
            .collect(Collectors.joining(", and "));
  }
}
