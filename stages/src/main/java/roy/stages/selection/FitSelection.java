package roy.stages.selection;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.econometrics.selection.TwoStep;
import roy.econometrics.selection.WageModel;
import roy.econometrics.selection.WagePanel;
import roy.econometrics.selection.WageParameters;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.SampleEstimator;

/**
 * Heckman's model by one of its two estimators. A selected row whose outcome is missing counts for
 * selection alone.
 */
record FitSelection(Formula outcome, Formula selection, SurveyDesign survey, boolean likelihood)
    implements SampleEstimator {
  static final String TWO_STEP = "two_step";
  static final String LIKELIHOOD = "likelihood";
  static final String SELECTION = "_selection";

  @Override
  public List<String> required() {
    return selection.columns();
  }

  @Override
  public List<String> optional() {
    return outcome.columns();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> all) {
    Consumer<String> warnings = likelihood ? warning -> {} : all;
    Table table = sample.table();
    double[] selected =
        ModelSample.dummy(selection.outcome().name(), selection.outcome().values(table));
    int[] chosen = Vectors.where(selected, value -> value == 1);
    ModelSample complete =
        ModelSample.of(
            table.take(chosen),
            outcome.columns(),
            SurveyDesign.NONE,
            warning -> warnings.accept("Of the selected rows' outcomes, " + warning));
    int[] seen = IntStream.of(complete.rows()).map(row -> chosen[row]).toArray();
    Design ofSelection =
        Design.of(selection.regressors(), List.of(), true, table).independent(table, warnings);
    Design ofOutcome =
        Design.of(outcome.regressors(), List.of(), true, complete.table())
            .independent(complete.table(), warnings);
    if (selection.excludesNothingFrom(outcome)) {
      warnings.accept(
          "No exclusion restriction: every column of the selection equation is in the outcome's too, so the model is identified by functional form alone.");
    }
    UnaryOperator<String> own = name -> Term.apartFrom(ofOutcome.names(), name);
    Columns z = ofSelection.evaluate(table);
    Columns x = ofOutcome.evaluate(complete.table());
    double[] y = outcome.outcome().values(complete.table());
    Sampling sampling = new Sampling(!survey.weights().isEmpty(), sample.clusters(warnings));
    if (likelihood) {
      WagePanel panel =
          new WagePanel(
              z,
              Columns.of(
                  z.rows(),
                  x.list().stream()
                      .map(column -> Vectors.with(new double[z.rows()], seen, column))
                      .toList()),
              Vectors.map(selected, value -> 1 - value),
              Vectors.with(Vectors.constant(z.rows(), Double.NaN), seen, y),
              Groups.singletons(z.rows()));
      return (weights, later) -> {
        WageModel.Fit fit =
            new WageModel(panel, Vectors.scaled(weights, weights.length / Vectors.sum(weights)))
                .withoutHeterogeneity(ofSelection.names(), sampling, later);
        Function<WageParameters, Estimates> named =
            p ->
                new Estimates()
                    .put(LIKELIHOOD, ofOutcome.names(), p.wage())
                    .put(
                        LIKELIHOOD,
                        own.apply("lambda"),
                        -p.b() * p.sigma() * p.sigma() / p.spread())
                    .put(LIKELIHOOD, own.apply("sigma"), p.sigma())
                    .put(LIKELIHOOD, own.apply("rho"), -p.b() * p.sigma() / p.spread())
                    .put(
                        LIKELIHOOD + SELECTION,
                        ofSelection.names(),
                        Vectors.scaled(p.home(), -1 / p.spread()));
        return named
            .apply(fit.parameters())
            .withCovariance(fit.covarianceOf(p -> named.apply(p).values()))
            .put(FitRegression.FIT, "loglik", fit.logLikelihood())
            .put(FitRegression.FIT, "selected", seen.length);
      };
    }
    Basis basis = Basis.of(z);
    return (weights, later) -> {
      BinaryChoice probit =
          BinaryChoice.fit(
              Link.PROBIT, selected, basis, ofSelection.names(), weights, new double[z.width()]);
      double[][] covariance =
          Matrices.sandwich(basis.transform(), probit.coordinateCovariance(Sampling.SIMPLE));
      TwoStep fit =
          TwoStep.of(
              y, x, z.take(seen), probit.coefficients(), covariance, Vectors.take(weights, seen));
      LinearFit naive =
          LinearRegression.fit(
              LinearProblem.of(y, x, Vcov.CLASSICAL)
                  .sampled(Vectors.take(weights, seen), List.of()));
      if (Math.abs(fit.rho()) > 1) {
        later.accept(
            "The two steps imply a correlation of "
                + Numbers.fixed(fit.rho(), 2)
                + ", which is impossible. Their standard errors are not to be trusted.");
      }
      double[] errors =
          Vectors.concat(
              naive.standardErrors(),
              Matrices.standardErrors(fit.covariance()),
              Matrices.standardErrors(covariance));
      return new Estimates()
          .put("ols", ofOutcome.names(), naive.coefficients())
          .put(
              TWO_STEP,
              Stream.concat(ofOutcome.names().stream(), Stream.of(own.apply("lambda"))).toList(),
              fit.coefficients())
          .put(TWO_STEP + SELECTION, ofSelection.names(), probit.coefficients())
          .withErrors(
              survey.columns().isEmpty() ? errors : Vectors.constant(errors.length, Double.NaN))
          .put(TWO_STEP, own.apply("sigma"), fit.sigma())
          .put(TWO_STEP, own.apply("rho"), fit.rho());
    };
  }
}
