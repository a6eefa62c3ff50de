package roy.stages.mte;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Curve;
import roy.econometrics.mte.Spline;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/**
 * Draws a generalised Roy model: equations 2 and 3, with S = 1 when the selection index exceeds V.
 *
 * @param gainPolynomial the coefficients of u, u², ... in a term added to U1, which makes it
 *     non-normal
 */
record SimulateMte(
    Covariates covariates,
    String outcome,
    String choice,
    Indices indices,
    Errors errors,
    List<Double> gainPolynomial,
    Targets calibrate,
    Levels levels)
    implements Stage {

  /** The table of the true parameters after calibration. */
  static final String TRUTH = "truth";

  /** The three equations. */
  record Indices(LinearIndex selection, LinearIndex untreated, LinearIndex treated)
      implements Serializable {}

  /** The deviations of U1 and U0, and their covariances with V. Given V they are independent. */
  record Errors(double sigma1, double sigma0, double sigma1v, double sigma0v)
      implements Serializable {}

  /** What the intercepts are moved to meet, over the covariates drawn. NaN leaves one as given. */
  record Targets(double share, double untreatedMean, double meanGain) implements Serializable {}

  /**
   * A column of levels within each choice, numbered from 1 and drawn at random with these shares.
   */
  record Levels(String name, List<Double> untreatedShares, List<Double> treatedShares)
      implements Serializable {}

  static SimulateMte read(Options options) {
    Covariates covariates = Covariates.read(options);
    double sigma1 = options.positive("sigma1", 1);
    double sigma0 = options.positive("sigma0", 1);
    Options targets = options.table("calibrate");
    Options levels = options.table("levels");
    for (String key : options.has("levels") ? List.of("untreated", "treated") : List.<String>of()) {
      List<Double> shares = levels.numbers(key);
      if (shares.stream().anyMatch(share -> share < 0)
          || Math.abs(shares.stream().mapToDouble(share -> share).sum() - 1) > 1e-9) {
        levels.error(key, "must list shares that add up to 1.");
      }
    }
    return new SimulateMte(
        covariates,
        options.text("outcome", "y"),
        options.text("choice", "s"),
        new Indices(
            LinearIndex.read(options, "selection", covariates),
            LinearIndex.read(options, "untreated", covariates),
            LinearIndex.read(options, "treated", covariates)),
        new Errors(
            sigma1,
            sigma0,
            options.number(
                "sigma1v", 0, n -> Math.abs(n) < sigma1, "a number smaller in size than sigma1"),
            options.number(
                "sigma0v", 0, n -> Math.abs(n) < sigma0, "a number smaller in size than sigma0")),
        options.numbers("gain_polynomial"),
        new Targets(
            targets.number("share", Double.NaN, n -> n > 0 && n < 1, "a share between 0 and 1"),
            targets.number("untreated_mean", Double.NaN),
            targets.number("mean_gain", Double.NaN)),
        new Levels(
            options.has("levels") ? levels.text("name", "level") : "",
            levels.numbers("untreated"),
            levels.numbers("treated")));
  }

  /** Whether a model's outcome and choice are this simulation's, so that its truth applies. */
  boolean generates(Equations equations) {
    return Table.fold(equations.outcome().outcome().name()).equals(Table.fold(outcome))
        && Table.fold(equations.choice().outcome().name()).equals(Table.fold(choice));
  }

  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    long seed = context.seed();
    Table table = covariates.draw(seed);
    Indices actual = calibrated(table);
    int n = table.rows();
    double[] v = Covariates.stream(seed, "(V)").normals(n);
    double[] noise = Covariates.stream(seed, "(U)").normals(n);
    double[] polynomial = gainPolynomial.stream().mapToDouble(c -> c).toArray();
    Curve bend = new Spline(polynomial.length, List.of()).curve(polynomial);
    double[] index = actual.selection().values(table);
    double[] y0 = actual.untreated().values(table);
    double[] y1 = actual.treated().values(table);
    double[] s = Vectors.generate(n, i -> index[i] > v[i] ? 1 : 0);
    double[] y =
        Vectors.generate(
            n,
            i ->
                s[i] == 1
                    ? y1[i]
                        + unobservable(errors.sigma1(), errors.sigma1v(), v[i], noise[i])
                        + bend.at(StandardNormal.cdf(v[i]))
                    : y0[i] + unobservable(errors.sigma0(), errors.sigma0v(), v[i], noise[i]));
    Table data = table.with(Column.ofNumbers(outcome, y)).with(Column.ofNumbers(choice, s));
    if (!levels.name().isEmpty()) {
      RandomStream random = Covariates.stream(seed, "(level)");
      data =
          data.with(
              Column.ofNumbers(
                  levels.name(), Vectors.map(s, arm -> level(arm == 1, random.uniform()))));
    }

    Estimates truth = new Estimates().put("polynomial", polynomial);
    actual.selection().coefficients().forEach((term, value) -> truth.put("selection", term, value));
    actual.untreated().coefficients().forEach((term, value) -> truth.put("untreated", term, value));
    actual.treated().coefficients().forEach((term, value) -> truth.put("treated", term, value));
    truth.put(
        "errors",
        List.of("sigma1", "sigma0", "sigma1v", "sigma0v"),
        new double[] {errors.sigma1(), errors.sigma0(), errors.sigma1v(), errors.sigma0v()});
    return Map.of(Sample.DATA, data, Sample.LABELS, new Labels().toTable(), TRUTH, truth.toTable());
  }

  private static double unobservable(double sigma, double covariance, double v, double noise) {
    return covariance * v + Math.sqrt(sigma * sigma - covariance * covariance) * noise;
  }

  private int level(boolean treated, double uniform) {
    List<Double> shares = treated ? levels.treatedShares() : levels.untreatedShares();
    int level = 0;
    for (double below = shares.get(0);
        uniform > below && level + 1 < shares.size();
        below += shares.get(level)) {
      level++;
    }
    return 1 + level + (treated ? levels.untreatedShares().size() : 0);
  }

  private Indices calibrated(Table table) {
    ToDoubleFunction<LinearIndex> mean = index -> Vectors.sum(index.values(table)) / table.rows();
    LinearIndex selection = indices.selection();
    if (!Double.isNaN(calibrate.share())) {
      double[] index = selection.values(table);
      double shift =
          new BrentSolver(1e-14, 1e-12)
              .solve(
                  1000,
                  c ->
                      Vectors.sum(Vectors.map(index, value -> StandardNormal.cdf(value + c)))
                              / index.length
                          - calibrate.share(),
                  -Vectors.max(index) - 40,
                  -Vectors.min(index) + 40);
      selection = selection.shifted(shift);
    }
    LinearIndex untreated = indices.untreated();
    LinearIndex treated = indices.treated();
    if (!Double.isNaN(calibrate.untreatedMean())) {
      double shift = calibrate.untreatedMean() - mean.applyAsDouble(untreated);
      untreated = untreated.shifted(shift);
      treated = treated.shifted(shift);
    }
    if (!Double.isNaN(calibrate.meanGain())) {
      treated =
          treated.shifted(
              calibrate.meanGain() + mean.applyAsDouble(untreated) - mean.applyAsDouble(treated));
    }
    return new Indices(selection, untreated, treated);
  }
}
