package roy.stages.factor;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Forecasts;
import roy.econometrics.factor.Population;
import roy.econometrics.factor.PotentialOutcomes;
import roy.econometrics.factor.Switching;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.smoothing.BinnedDensity;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** All that is reported of one draw of the parameters, without any policy. */
final class Counterfactuals {
  static final String SHARES = "level_shares";
  static final String FORECASTS = "forecast_variances.";
  static final String CORRELATIONS = "forecast_correlations.";
  static final String COMPENSATED = "_compensated";
  static final String SWITCHING = "switching.";

  private final Counterfactual setting;
  private final FactorModel model;
  private final Population population;
  private final Optional<double[]> moneyCosts;
  private final double[] meanCovariates;

  /** Each curve keeps the grid of the first draw that it is made for. */
  private final Map<String, Curves.Grid> grids = new HashMap<>();

  Counterfactuals(Counterfactual setting, FactorDesign design, StageContext context) {
    this.setting = setting;
    this.model = design.model;
    this.population = setting.population(design, context);
    this.moneyCosts = setting.moneyCosts(design, context).map(population::spread);
    this.meanCovariates = design.data.covariates().means(design.data.weights());
  }

  Estimates at(FactorParameters parameters) {
    PotentialOutcomes people = population.at(parameters);
    Estimates rows = new Estimates();
    for (int level = 0; level < model.levels(); level++) {
      rows.put(
          SHARES,
          Integer.toString(level),
          Vectors.sum(people.choosing(level)) / Vectors.sum(people.everyone()));
    }
    UnaryOperator<double[]> byResistance = people.byResistance(ReturnRows.RESISTANCES);
    for (Comparison pair : setting.pairs()) {
      ReturnRows returns = new ReturnRows(people, pair, byResistance, rows);
      returns.outcomes(setting.spec());
      if (setting.hasTotal()) {
        returns.utility();
        if (model.hasCost()) {
          returns.netUtility();
        }
        if (population.hasEarnings()) {
          returns.earnings(moneyCosts);
          returns.deciles(ReturnRows.EARNINGS, people::earnings);
        } else {
          returns.deciles(ReturnRows.UTILITY, people::total);
        }
        forecasts(people, pair, rows);
        densities(people, pair, rows);
      }
    }
    if (model.hasCost()) {
      switching(people, rows);
    }
    density("inclination", people.inclination(), people.everyone(), rows);
    return rows;
  }

  private void forecasts(PotentialOutcomes people, Comparison pair, Estimates rows) {
    Map<String, double[]> quantities = new LinkedHashMap<>();
    quantities.put("y0", pair.signs(1, 0));
    quantities.put("y1", pair.signs(0, 1));
    quantities.put("gain", pair.signs(-1, 1));
    for (InformationSet set : InformationSet.among(setting.spec().factorNames())) {
      Forecasts forecasts = new Forecasts(people, Set.copyOf(set.known()), meanCovariates);
      quantities.forEach(
          (name, signs) -> {
            NormalMixture error = forecasts.totalError(signs);
            rows.put(pair.name(FORECASTS + "utility_" + name), set.name(), error.variance());
            if (population.hasEarnings()) {
              rows.put(
                  pair.name(FORECASTS + "earnings_" + name),
                  set.name(),
                  forecasts.earningsVariance(signs));
            }
            if (!name.equals("y0")) {
              String curve = pair.name("error_" + name);
              Curves.Grid grid =
                  grids.computeIfAbsent(
                      curve, c -> Curves.around(0, 0.8 * Math.sqrt(error.variance())));
              grid.put(rows, curve + "." + set.name(), Vectors.map(grid.points(), error::density));
            }
          });
      if (model.hasCost()) {
        rows.put(FORECASTS + "utility_net_gain", set.name(), forecasts.netGainError().variance())
            .put(
                FORECASTS + "utility_net_y1",
                set.name(),
                forecasts.netError(pair.signs(0, 1)).variance());
      }
      if (moneyCosts.isPresent() && population.hasEarnings()) {
        // People know the cost in money, so it takes nothing from a variance and adds nothing.
        Stream.of("y1", "gain")
            .forEach(
                name ->
                    rows.put(
                        pair.name(FORECASTS + "earnings_net_" + name),
                        set.name(),
                        rows.value(pair.name(FORECASTS + "earnings_" + name), set.name())));
      }
      correlations(pair, set, rows);
    }
  }

  /** That of the errors at the two levels, from the variances of both and of their difference. */
  private static void correlations(Comparison pair, InformationSet set, Estimates rows) {
    for (String kind : List.of(ReturnRows.UTILITY, ReturnRows.EARNINGS)) {
      ToDoubleFunction<String> variance =
          name -> rows.value(pair.name(FORECASTS + kind + name), set.name());
      for (String net : List.of("", "_net")) {
        double lower = variance.applyAsDouble("_y0");
        double upper = variance.applyAsDouble(net + "_y1");
        double covariance = (lower + upper - variance.applyAsDouble(net + "_gain")) / 2;
        if (!Double.isNaN(covariance)) {
          // Independent shocks leave nothing but rounding.
          double correlation = covariance / Math.sqrt(lower * upper);
          rows.put(
              pair.name(CORRELATIONS + kind + net),
              set.name(),
              Math.abs(correlation) < 1e-9 ? 0 : correlation);
        }
      }
    }
  }

  private void switching(PotentialOutcomes people, Estimates rows) {
    Map<String, Switching> cases = new LinkedHashMap<>();
    cases.put("informed", Switching.informed(people));
    if (population.hasEarnings()) {
      cases.put("insured", Switching.insured(people));
      cases.put("informed_and_compensated", Switching.informedAndCompensated(people));
    }
    for (int k = 0; k < model.factors().size(); k++) {
      if (model.factors().get(k).known()) {
        String name = "without_" + model.factors().get(k).name();
        cases.put(name, Switching.without(people, k));
        if (population.hasEarnings()) {
          cases.put(name + COMPENSATED, Switching.withoutButCompensated(people, k));
        }
      }
    }
    cases.forEach(
        (name, change) ->
            rows.put(
                SWITCHING + name,
                List.of("entering", "leaving", "share"),
                new double[] {change.entering(), change.leaving(), change.share()}));
  }

  private void densities(PotentialOutcomes people, Comparison pair, Estimates rows) {
    Map<String, double[]> values = new LinkedHashMap<>();
    values.put("utility_y1", people.total(pair.upper()));
    values.put(
        "utility_gain", Vectors.plus(people.total(pair.upper()), -1, people.total(pair.lower())));
    if (population.hasEarnings()) {
      values.put(
          "earnings_gain",
          Vectors.plus(people.earnings(pair.upper()), -1, people.earnings(pair.lower())));
      values.put(
          "earnings_return",
          ReturnRows.relative(people.earnings(pair.upper()), people.earnings(pair.lower())));
    }
    double[] lower = people.choosing(pair.lower());
    double[] upper = people.choosing(pair.upper());
    values.forEach(
        (name, own) -> {
          density(pair.name(name) + ".lower", own, lower, rows);
          density(pair.name(name) + ".upper", own, upper, rows);
        });
  }

  private void density(String name, double[] values, double[] weights, Estimates rows) {
    Curves.Grid grid = grids.computeIfAbsent(name, n -> Curves.over(values));
    grid.put(rows, name, BinnedDensity.of(values, weights, grid.points()));
  }
}
