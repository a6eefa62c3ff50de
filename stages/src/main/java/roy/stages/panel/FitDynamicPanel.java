package roy.stages.panel;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.ArellanoBond;
import roy.econometrics.panel.Timeline;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.InstrumentRows;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;

/**
 * Arellano and Bond's estimator. The outcome's levels from {@code nearest} to {@code farthest}
 * periods back are its instruments.
 */
record FitDynamicPanel(
    Formula formula,
    String id,
    String time,
    int lags,
    int nearest,
    int farthest,
    boolean timeEffects,
    boolean twoSteps)
    implements SampleEstimator {
  private static final int MOST_INSTRUMENTS = 2000;

  @Override
  public List<String> required() {
    return Stream.concat(formula.outcome().columns().stream(), Stream.of(id, time)).toList();
  }

  @Override
  public List<String> optional() {
    return formula.regressorColumns();
  }

  @Override
  public SurveyDesign survey() {
    return SurveyDesign.NONE;
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Timeline timeline = Rows.timeline(sample, id, time);
    double[] y = formula.outcome().values(sample.table());
    // A row without regressors still gives a lag and an instrument.
    ModelSample whole =
        ModelSample.of(sample.table(), optional(), SurveyDesign.NONE, warning -> {});
    Design design =
        Design.of(
            formula.regressors().subList(1, formula.regressors().size()),
            List.of(),
            true,
            whole.table());
    UnaryOperator<double[]> difference = timeline.difference();
    Columns lagged =
        Columns.of(
            y.length,
            IntStream.rangeClosed(1, lags)
                .mapToObj(lag -> difference.apply(timeline.lag(lag).apply(y)))
                .toList());
    Columns others =
        Rows.spread(design.evaluate(whole.table()), whole.rows(), y.length).map(difference);
    int[] used = Rows.complete(lagged.append(others).append(Columns.of(difference.apply(y))));
    if (used.length == 0) {
      throw new DataException("No %s is seen in %d periods in a row.", id, lags + 2);
    }
    int[] times = IntStream.of(used).map(row -> timeline.times()[row]).toArray();
    int[] periods = IntStream.of(times).distinct().sorted().toArray();
    int[] effects = timeEffects ? periods : new int[0];
    Columns exogenous =
        others
            .take(used)
            .append(
                Columns.of(
                    used.length,
                    IntStream.of(effects)
                        .mapToObj(
                            p ->
                                Vectors.generate(
                                    used.length,
                                    k -> times[k] == p ? 1 : times[k] == p + 1 ? -1 : 0))
                        .toList()));
    Basis basis = Basis.of(lagged.take(used).append(exogenous));
    Map<Integer, String> labels = new HashMap<>();
    IntStream.of(used)
        .forEach(row -> labels.put(timeline.times()[row], sample.table().text(time, row)));
    List<String> names =
        Stream.of(
                IntStream.rangeClosed(1, lags)
                    .mapToObj(lag -> Term.apartFrom(design.names(), "lag" + lag)),
                design.names().stream(),
                IntStream.of(effects)
                    .mapToObj(p -> Term.apartFrom(design.names(), time + labels.get(p))))
            .flatMap(own -> own)
            .toList();
    if (basis.dropped().length > 0) {
      warnings.accept(
          "Dropped as collinear in differences: "
              + IntStream.of(basis.dropped()).mapToObj(names::get).collect(Collectors.joining(", "))
              + ".");
    }
    ArellanoBond model =
        new ArellanoBond(
            Vectors.take(difference.apply(y), used),
            lagged.take(used).append(exogenous).select(basis.kept()),
            levels(timeline, y, used, times, periods).append(exogenous),
            new Timeline(timeline.units().take(used), times));
    return (weights, later) ->
        rows(
                model,
                IntStream.of(basis.kept()).mapToObj(names::get).toList(),
                timeline.units().take(used).count(),
                later)
            .put(FitRegression.FIT, "n", used.length);
  }

  /** One for each period and lag, which is zero elsewhere. */
  private Columns levels(Timeline timeline, double[] y, int[] used, int[] times, int[] periods) {
    int first = IntStream.of(timeline.times()).min().orElseThrow();
    List<double[]> columns = new ArrayList<>();
    for (int lag = nearest; lag <= Math.min(farthest, periods[periods.length - 1] - first); lag++) {
      double[] earlier = Vectors.take(timeline.lag(lag).apply(y), used);
      int back = lag;
      IntStream.of(periods)
          .filter(p -> p - back >= first)
          .forEach(
              p ->
                  columns.add(
                      Vectors.generate(
                          used.length,
                          k -> times[k] == p && !Double.isNaN(earlier[k]) ? earlier[k] : 0)));
      if (columns.size() > MOST_INSTRUMENTS) {
        throw new DataException(
            "There are over %,d instruments. Set last_instrument_lag.", MOST_INSTRUMENTS);
      }
    }
    return Columns.of(used.length, columns);
  }

  private Estimates rows(
      ArellanoBond model, List<String> names, int units, Consumer<String> warnings) {
    ArellanoBond.Fit fit = model.fit(twoSteps);
    Estimates rows =
        new Estimates()
            .put(FitRegression.COEFFICIENTS, names, fit.coefficients())
            .withCovariance(fit.covariance())
            .putAll(
                new Estimates()
                    .put("uncorrected", names, fit.coefficients())
                    .withCovariance(fit.uncorrected()))
            .put(FitRegression.FIT, "units", units)
            .put(FitRegression.FIT, "instruments", model.instruments())
            .put(
                InstrumentRows.TESTS,
                List.of("hansen", "hansen_df", "hansen_p", "ar1_z", "ar2_z"),
                new double[] {
                  fit.hansen().statistic(),
                  fit.hansen().df(),
                  fit.hansen().df() > 0 ? fit.hansen().pValue() : Double.NaN,
                  fit.autocorrelation()[0],
                  fit.autocorrelation()[1]
                });
    if (fit.hansen().df() < model.instruments() - names.size()) {
      warnings.accept(
          "Some periods have too few units to weigh their instruments, so the weights are a generalised inverse. Set last_instrument_lag, or leave those periods out.");
    }
    if (model.instruments() > units) {
      warnings.accept(
          "There are more instruments than units, which pulls the estimates towards least squares. Set last_instrument_lag.");
    }
    if (nearest == 2
        && Math.abs(fit.autocorrelation()[1]) > Tails.critical95(Double.POSITIVE_INFINITY)) {
      warnings.accept(
          "The differenced errors are correlated at lag 2, as test scores with measurement error are, so the second lag is no valid instrument. Set first_instrument_lag = 3.");
    }
    if (rows.value(InstrumentRows.TESTS, "hansen_p") < 0.05) {
      warnings.accept("Hansen's test rejects the instruments.");
    }
    return rows;
  }
}
