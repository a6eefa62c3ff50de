package roy.stages.equilibrium;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.selection.WageModel;
import roy.econometrics.selection.WagePanel;
import roy.econometrics.selection.WageParameters;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.ModelSample;

/** The panel of one sex and schooling, ready for step 2. */
final class WageGroup {
  final Design ofHome;
  final Design ofWage;
  final WagePanel panel;

  /** Each person's first row. */
  final int[] firsts;

  private final String name;

  WageGroup(WageSpec spec, ModelSample sample, String name, Consumer<String> warnings) {
    this.name = name;
    Table table = sample.table();
    double[] home =
        ModelSample.dummy(spec.home().outcome().name(), spec.home().outcome().values(table));
    int[] working = Vectors.where(home, value -> value == 0);
    double[] wages =
        Vectors.with(
            Vectors.constant(home.length, Double.NaN),
            working,
            spec.wage().outcome().valuesOrMissing(table.take(working)));
    int[] paid = Vectors.where(wages, wage -> !Double.isNaN(wage));
    if (paid.length == 0 || working.length == home.length) {
      throw new DataException("The group %s needs both wages and years at home.", name);
    }
    ofHome =
        Design.of(spec.home().regressors(), List.of(), true, table).independent(table, warnings);
    ofWage =
        Design.of(spec.wage().regressors(), List.of(), true, table)
            .independent(table.take(paid), warnings);
    Groups people = spec.people(sample);
    firsts = Stream.of(people.members()).mapToInt(own -> own[0]).toArray();
    panel = new WagePanel(ofHome.evaluate(table), ofWage.evaluate(table), home, wages, people);
  }

  /** The weights are by row. */
  WageModel model(double[] weights) {
    double[] own = Vectors.take(weights, firsts);
    return new WageModel(panel, Vectors.scaled(own, own.length / Vectors.sum(own)));
  }

  /** The prefix is {@link FitWages#PLAIN} for the model without heterogeneity, and else empty. */
  Estimates rows(WageParameters raw, String prefix) {
    WageParameters p = raw.centred();
    Estimates own =
        new Estimates()
            .put(prefix + FitWages.HOME + name, ofHome.names(), p.home())
            .put(prefix + FitWages.HOME + name, FitWages.B, p.b())
            .put(prefix + FitWages.WAGE + name, ofWage.names(), p.wage())
            .put(prefix + FitWages.WAGE + name, FitWages.SIGMA, p.sigma());
    if (prefix.isEmpty()) {
      own.put(FitWages.HOME + name, FitWages.ALPHA, p.alpha())
          .put(FitWages.WAGE + name, "sd_ability", p.abilities().deviation());
      for (int k = 0; k < p.abilities().points().length; k++) {
        own.put(FitWages.ABILITY + name, "point_" + (k + 1), p.abilities().points()[k])
            .put(FitWages.ABILITY + name, "mass_" + (k + 1), p.abilities().masses()[k]);
      }
    }
    return own;
  }

  /** Of the groups of the model that later steps use. */
  static String prefix(Estimates fit, String name) {
    return abilities(fit, name).points().length > 1 ? "" : FitWages.PLAIN;
  }

  static MassPoints abilities(Estimates fit, String name) {
    double[] pairs =
        fit.has(FitWages.ABILITY + name)
            ? fit.values(FitWages.ABILITY + name)
            : new double[] {0, 1};
    return new MassPoints(
        Vectors.generate(pairs.length / 2, k -> pairs[2 * k]),
        Vectors.generate(pairs.length / 2, k -> pairs[2 * k + 1]));
  }

  /** Those of that model. */
  WageParameters parameters(Estimates fit) {
    String prefix = prefix(fit, name);
    ToDoubleFunction<String> home = term -> fit.value(prefix + FitWages.HOME + name, term);
    ToDoubleFunction<String> wage = term -> fit.value(prefix + FitWages.WAGE + name, term);
    return new WageParameters(
        ofHome.names().stream().mapToDouble(home).toArray(),
        ofWage.names().stream().mapToDouble(wage).toArray(),
        home.applyAsDouble(FitWages.B),
        wage.applyAsDouble(FitWages.SIGMA),
        prefix.isEmpty() ? home.applyAsDouble(FitWages.ALPHA) : 0,
        abilities(fit, name));
  }

  /** That model again, under other weights. */
  Estimates refit(Estimates fit, double[] weights) {
    return rows(model(weights).refit(parameters(fit)), prefix(fit, name));
  }
}
