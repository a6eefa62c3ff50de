package roy.stages.factor;

import java.util.List;
import java.util.Map;
import java.util.Set;
import roy.data.Table;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.factor.FactorParameters;
import roy.stages.audit.FittedTruth;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * What a model should find in data drawn from known parameters. It has nothing to say of a model
 * that cannot hold the simulation's parameters, such as one with another factor or another fixed
 * loading.
 *
 * @param sizes those of a policy; none for the model itself
 */
record FactorTruth(Counterfactual setting, List<Double> sizes) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    FactorDesign design = new FactorDesign(setting.spec(), context);
    Estimates truth = new Estimates();
    Estimates simulated = Estimates.from(context.input(FittedTruth.FITTED));
    if (Set.copyOf(simulated.terms(ParameterRows.FACTOR_VARIANCES))
        .equals(Set.copyOf(setting.spec().factorNames()))) {
      FactorParameters parameters = design.rows().read(simulated);
      Estimates own = design.rows().describe(parameters);
      if (holds(own, simulated) && holds(simulated, own)) {
        Estimates all =
            !sizes.isEmpty()
                ? EvaluatePolicy.effects(setting, sizes, design, context).apply(parameters)
                : setting.spec().outcomes().isEmpty()
                    ? own
                    : own.putAll(new Counterfactuals(setting, design, context).at(parameters));
        all.forEach(truth::put);
      }
    }
    return Map.of(Estimates.TABLE, truth.toTable());
  }

  /** Whether all slopes that are not zero agree, with those of the choice in units of its shock. */
  private static boolean holds(Estimates a, Estimates b) {
    return a.groups().stream()
        .filter(
            group ->
                group.equals(ParameterRows.LOADINGS)
                    || group.startsWith(ParameterRows.COEFFICIENTS)
                    || group.startsWith(ParameterRows.MEANS)
                    || group.startsWith(ParameterRows.CUTS))
        .allMatch(
            group ->
                a.terms(group).stream()
                    .allMatch(
                        term ->
                            Math.abs(slope(a, group, term) - slope(b, group, term))
                                < 1e-7 * (1 + Math.abs(slope(a, group, term)))));
  }

  private static double slope(Estimates rows, String group, String term) {
    String equation =
        group.equals(ParameterRows.LOADINGS)
            ? term.substring(0, term.indexOf(':'))
            : group.substring(group.indexOf('.') + 1);
    if (!rows.get(group, term).exists()
        || equation.equals(ParameterRows.COST)
        || equation.equals(ParameterRows.GAIN)) {
      return 0;
    }
    return rows.value(group, term)
        / (equation.equals(FactorModel.CHOICE)
            ? Math.sqrt(rows.value(ParameterRows.SHOCK_VARIANCES, equation))
            : 1);
  }
}
