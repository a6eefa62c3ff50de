package roy.stages.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.stages.estimates.Key;
import roy.stages.formula.Atom;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;

/**
 * A formula on its rows, solved.
 *
 * @param names of the exogenous regressors, and then of the endogenous ones
 * @param restore from the fit's coefficients to those of the terms as written
 */
record LinearEquation(
    ModelSample sample,
    LinearRegression model,
    LinearFit fit,
    List<String> names,
    List<String> instruments,
    double[][] restore) {
  private record Regressors(
      List<String> names, List<String> instruments, CentredPowers powers, LinearRegression model) {}

  private static final SharedWork<Regressors> SHARED = new SharedWork<>();

  static LinearEquation of(Table data, FitRegression stage, Consumer<String> warnings) {
    Formula formula = stage.formula();
    LinearOptions options = stage.options();
    ModelSample complete = ModelSample.of(data, formula.columns(), stage.survey(), warnings);
    boolean shared = stage.shared() && data.columns().stream().noneMatch(Atom::isStandIn);
    AbsorbedRows rows = AbsorbedRows.of(complete, formula, shared);
    rows.warnings().forEach(warnings);
    ModelSample sample = complete.take(rows.kept());
    double[] y = formula.outcome().values(sample.table());
    if (Arrays.stream(y).allMatch(value -> value == y[0]) && y.length > 1) {
      throw new DataException(
          "The outcome %s is %s in every row.", formula.outcome().name(), Numbers.exact(y[0]));
    }
    // Effects and bootstraps are those of the raw powers.
    boolean centred = stage.hasConstant() && !options.effects() && !stage.isRandom();
    Supplier<Regressors> work = () -> regressors(sample.table(), stage, rows, y, centred);
    Regressors regressors =
        shared ? SHARED.get(key(sample.table(), stage, rows), work) : work.get();
    LinearRegression model =
        shared ? new LinearRegression(regressors.model(), y) : regressors.model();
    LinearFit fit = model.fit(options.estimator(), options.fuller());
    if (fit.kept().length == 0) {
      throw new EstimationException(
          "No regressor is left: each is zero, or absorbed by the fixed effects.");
    }
    if (!regressors.powers().canRestore(fit.kept(), formula.hasIntercept())) {
      regressors = regressors(sample.table(), stage, rows, y, false);
      model = regressors.model();
      fit = model.fit(options.estimator(), options.fuller());
    }
    return new LinearEquation(
        sample,
        model,
        fit,
        regressors.names(),
        regressors.instruments(),
        regressors.powers().restore(fit.kept(), formula.hasIntercept()));
  }

  private static List<Object> key(Table table, FitRegression stage, AbsorbedRows rows) {
    Formula formula = stage.formula();
    List<Object> key =
        new ArrayList<>(
            List.of(
                formula.canonical().substring(formula.canonical().indexOf(" ~ ")),
                stage.options(),
                rows.effects()));
    key.addAll(
        SharedWork.contents(
            table,
            Stream.of(formula.regressors(), formula.endogenous(), formula.instruments())
                .flatMap(List::stream)
                .flatMap(term -> term.columns().stream())
                .distinct()
                .toList()));
    return key;
  }

  private static Regressors regressors(
      Table table, FitRegression stage, AbsorbedRows rows, double[] y, boolean centred) {
    Formula formula = stage.formula();
    Design exogenous = Design.of(formula.regressors(), List.of(), stage.hasConstant(), table);
    Design endogenous =
        Design.of(formula.endogenous(), formula.regressors(), stage.hasConstant(), table);
    Design instruments =
        Design.of(formula.instruments(), formula.regressors(), stage.hasConstant(), table);
    if (instruments.size() < endogenous.size()) {
      throw new DataException(
          "The formula has %s but only %s.",
          Numbers.count(endogenous.size(), "endogenous regressor"),
          Numbers.count(instruments.size(), "excluded instrument"));
    }
    Columns raw = exogenous.evaluate(table);
    CentredPowers powers = centred ? new CentredPowers(exogenous, raw) : new CentredPowers(raw);
    LinearProblem problem =
        LinearProblem.of(y, powers.columns(), stage.options().vcov())
            .instrumenting(endogenous.evaluate(table), instruments.evaluate(table))
            .sampled(rows.weights(), rows.clusters())
            .corrected(stage.options().correction())
            .absorbing(rows.sets());
    return new Regressors(
        Stream.concat(exogenous.names().stream(), endogenous.names().stream()).toList(),
        instruments.names(),
        powers,
        new LinearRegression(problem, rows.effects()));
  }

  List<Key> keys() {
    return IntStream.of(fit.kept())
        .mapToObj(j -> new Key(FitRegression.COEFFICIENTS, names.get(j)))
        .toList();
  }
}
