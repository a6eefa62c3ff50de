package roy.stages.linear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Spelling;
import roy.data.Table;
import roy.econometrics.distribution.Tails;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Symmetric;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.regression.FixedEffects;
import roy.econometrics.regression.Inference;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.econometrics.regression.WildBootstrap;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.estimates.Linearised;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.method.Sample;

/**
 * Estimates a linear equation.
 *
 * @param shared whether it is a cell of a grid, which shares work with the others
 * @param arms terms that are all zero in the control group, if it takes more than a plain one to
 *     say so
 */
public record FitRegression(
    Formula formula, SurveyDesign survey, LinearOptions options, boolean shared, List<String> arms)
    implements Linearised, ListResiduals.Fitter {
  public static final String FIT = "fit";
  public static final String COEFFICIENTS = "coefficients";
  public static final String FIRST_STAGE_F = "first_stage_f";
  public static final String CONDITIONAL_F = "conditional_f";
  public static final String EFFECTS = "effects.";
  public static final String WILD = "wild_bootstrap";
  public static final String PARTIAL_R2 = "partial_r2";
  public static final String DEGREES = "degrees_of_freedom";

  /** Staiger and Stock's (1997) rule of thumb. */
  private static final double WEAK = 10;

  /** Data kept in single precision is collinear to about this share. */
  private static final double NEARLY_COLLINEAR = 2e-7;

  public FitRegression(Formula formula, SurveyDesign survey, LinearOptions options) {
    this(formula, survey, options, false, List.of());
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    return estimate(context.input(Sample.DATA), isRandom() ? context.seed() : 0, context::warn)
        .tables();
  }

  @Override
  public Influence influence(Table data) {
    LinearEquation equation = LinearEquation.of(data, this, warning -> {});
    return new Influence(
        equation.sample().rows(),
        equation.keys(),
        equation.model().influence(options.estimator(), options.fuller(), equation.restore()));
  }

  @Override
  public ListResiduals.Fit residuals(Table data) {
    LinearEquation equation = LinearEquation.of(data, this, warning -> {});
    return new ListResiduals.Fit(
        equation.sample().rows(),
        equation.model().problem().outcome(),
        equation.model().residuals(options.estimator(), options.fuller()));
  }

  boolean hasConstant() {
    return formula.hasIntercept() || !formula.fixedEffects().isEmpty();
  }

  @Override
  public boolean isRandom() {
    return !options.wildTerms().isEmpty();
  }

  /** With robust or clustered errors. */
  public static FitRegression robust(Formula formula, SurveyDesign survey) {
    return new FitRegression(formula, survey, LinearOptions.of(Vcov.HC1));
  }

  /** With classical or clustered errors. */
  public static FitRegression of(Formula formula, SurveyDesign survey) {
    return new FitRegression(formula, survey, LinearOptions.of(Vcov.CLASSICAL));
  }

  public Estimates estimate(Table data, Consumer<String> warnings) {
    return estimate(data, 0, warnings);
  }

  private Estimates estimate(Table data, long seed, Consumer<String> warnings) {
    LinearEquation equation = LinearEquation.of(data, this, warnings);
    LinearRegression model = equation.model();
    LinearProblem problem = model.problem();
    LinearFit fit = equation.fit();
    List<String> names = equation.names();
    warnOfCollinearity(fit, names, equation.instruments(), warnings);
    Estimates estimates =
        coefficients(model, fit, equation.restore(), names, problem.exogenous().width(), warnings);
    firstStages(fit, names, estimates, warnings);
    FitStatistics.put(estimates, equation, this);
    if (options.tests() && !fit.firstStages().isEmpty()) {
      InstrumentRows.put(estimates, model, fit, options, formula.slopes().isEmpty(), warnings);
    }
    if (options.effects()) {
      putEffects(
          estimates,
          model.fixedEffects(fit),
          problem.fixedEffects(),
          equation.sample().table(),
          warnings);
    }
    putWild(estimates, model, IntStream.of(fit.kept()).mapToObj(names::get).toList(), seed);
    if (!problem.inference().clusters().isEmpty()) {
      estimates.put(FIT, "clusters", Sandwich.fewest(problem.inference().clusters()));
    }
    return estimates;
  }

  private void putEffects(
      Estimates estimates,
      List<double[]> effects,
      List<Groups> sets,
      Table table,
      Consumer<String> warnings) {
    for (int s = 0; s < sets.size(); s++) {
      List<String> columns = formula.fixedEffects().get(s);
      estimates.put(
          EFFECTS + String.join("^", columns),
          Stream.of(sets.get(s).members())
              .map(
                  rows ->
                      columns.stream()
                          .map(column -> table.text(column, rows[0]))
                          .collect(Collectors.joining("^")))
              .toList(),
          effects.get(s));
      for (int other = 0; other < s; other++) {
        int parts = FixedEffects.components(sets.get(other), sets.get(s));
        if (parts > 1) {
          warnings.accept(
              "The effects of "
                  + String.join("^", formula.fixedEffects().get(other))
                  + " and "
                  + String.join("^", columns)
                  + " fall into "
                  + Numbers.count(parts)
                  + " parts that no row links. They can be compared only within a part.");
        }
      }
    }
  }

  private void putWild(Estimates estimates, LinearRegression model, List<String> kept, long seed) {
    for (String term : options.wildTerms()) {
      if (!kept.contains(term)) {
        throw new DataException(
            "wild_bootstrap names \"%s\", which has no coefficient.%s",
            term, Spelling.hint(term, kept));
      }
      WildBootstrap wild =
          new WildBootstrap(
              model, kept.indexOf(term), options.wildDraws(), RandomStream.of(seed, 0));
      estimates
          .put(
              WILD,
              term,
              new Estimate(
                  estimates.value(COEFFICIENTS, term), Double.NaN, wild.end(-1), wild.end(1)))
          .put(WILD + "_p", term, wild.pValue(0));
    }
  }

  private void warnOfCollinearity(
      LinearFit fit, List<String> names, List<String> instruments, Consumer<String> warnings) {
    List<String> dropped =
        IntStream.range(0, names.size())
            .filter(j -> Arrays.binarySearch(fit.kept(), j) < 0)
            .mapToObj(names::get)
            .toList();
    String others =
        formula.fixedEffects().isEmpty() ? "other terms" : "the fixed effects or other terms";
    if (!dropped.isEmpty()) {
      warnings.accept(
          "Dropped as collinear with " + others + ": " + String.join(", ", dropped) + ".");
    }
    if (fit.droppedInstruments().length > 0) {
      warnings.accept(
          "Instruments dropped as collinear with "
              + others
              + ": "
              + IntStream.of(fit.droppedInstruments())
                  .mapToObj(instruments::get)
                  .collect(Collectors.joining(", "))
              + ".");
    }
    List<String> nearly =
        IntStream.of(Vectors.where(fit.independence(), share -> share < NEARLY_COLLINEAR))
            .mapToObj(j -> names.get(fit.kept()[j]))
            .toList();
    if (!nearly.isEmpty()) {
      warnings.accept(
          "Nearly collinear with other terms, and kept: "
              + String.join(", ", nearly)
              + ". If only rounding in the data sets such a term apart, remove it.");
    }
  }

  /** The intercept comes first, then the endogenous regressors, and then the controls. */
  private Estimates coefficients(
      LinearRegression model,
      LinearFit fit,
      double[][] restore,
      List<String> names,
      int exogenous,
      Consumer<String> warnings) {
    double[] values = Matrices.times(restore, fit.coefficients());
    double[][] raw = Matrices.sandwich(restore, fit.covariance());
    double[][] covariance =
        options.conventions().clipEigenvalues()
            ? Symmetric.of(raw, value -> Math.max(0, value))
            : raw;
    double[] errors = Matrices.standardErrors(covariance);
    if (Arrays.stream(errors).anyMatch(Double::isNaN)) {
      warnings.accept(
          "Clustering in several ways gives a negative variance for some terms, which therefore have no standard error. Set clip_eigenvalues = true to force one.");
    }
    double[] df = model.degreesOfFreedom(restore);
    Map<Double, Double> critical = new HashMap<>();
    Estimates estimates = new Estimates();
    IntStream.range(0, values.length)
        .boxed()
        .sorted(
            Comparator.comparingInt(
                j ->
                    names.get(fit.kept()[j]).equals(Term.INTERCEPT)
                        ? 0
                        : fit.kept()[j] >= exogenous ? 1 : 2))
        .forEach(
            j ->
                estimates.put(
                    COEFFICIENTS,
                    names.get(fit.kept()[j]),
                    Estimate.of(
                        values[j], errors[j], critical.computeIfAbsent(df[j], Tails::critical95))));
    // The endogenous regressors come first, as a large block is cut off.
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparing(j -> fit.kept()[j] < exogenous))
            .mapToInt(Integer::intValue)
            .toArray();
    estimates
        .covariances()
        .add(
            IntStream.of(order)
                .mapToObj(j -> new Key(COEFFICIENTS, names.get(fit.kept()[j])))
                .toList(),
            Matrices.select(covariance, order));
    if (options.correction() == Inference.Correction.CR2 && !survey.cluster().isEmpty()) {
      estimates.put(DEGREES, IntStream.of(fit.kept()).mapToObj(names::get).toList(), df);
    }
    return estimates;
  }

  private static void firstStages(
      LinearFit fit, List<String> names, Estimates estimates, Consumer<String> warnings) {
    int count = fit.firstStages().size();
    for (int j = 0; j < count; j++) {
      LinearFit.FirstStage stage = fit.firstStages().get(j);
      String name = names.get(fit.kept()[fit.kept().length - count + j]);
      estimates.put(FIRST_STAGE_F, name, stage.f()).put(PARTIAL_R2, name, stage.partialR2());
      if (count > 1) {
        estimates.put(CONDITIONAL_F, name, stage.conditionalF());
      }
      if (Double.isNaN(stage.conditionalF())) {
        warnings.accept(
            "The strength of the instruments for "
                + name
                + " cannot be measured: their covariance is singular.");
      } else if (stage.conditionalF() < WEAK) {
        warnings.accept(
            "Weak instruments for "
                + name
                + ": the "
                + (count > 1 ? "conditional " : "")
                + "first-stage F is "
                + Numbers.fixed(stage.conditionalF(), 2)
                + ", below 10. The estimate may be biased, and its interval too narrow.");
      }
    }
  }
}
