package roy.stages.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;

/**
 * The true coefficients of a model of simulated data, if it has the simulation's outcome and terms.
 */
record RegressionTruth(SimulateRegression simulation, Formula formula) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Estimates truth = new Estimates();
    List<Term> terms = new ArrayList<>(formula.regressors());
    terms.addAll(formula.endogenous());
    if (!formula.fixedEffects().isEmpty()) {
      terms.add(new Term(List.of()));
    }
    if (Table.fold(formula.outcome().name()).equals(Table.fold(simulation.outcome()))) {
      simulation
          .coefficients()
          .truthFor(terms)
          .forEach((term, value) -> truth.put(FitRegression.COEFFICIENTS, term, value));
    }
    return Map.of(Estimates.TABLE, truth.toTable());
  }
}
