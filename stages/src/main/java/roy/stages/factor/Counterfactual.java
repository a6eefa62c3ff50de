package roy.stages.factor;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import roy.data.Table;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Population;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.Mixing;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;
import roy.stages.formula.Formula;

/**
 * What all counterfactuals of a model share.
 *
 * @param pairs the levels to compare
 * @param moneyCost the term that gives the cost of the higher level in money, or empty
 * @param draws of the posterior, over all chains
 */
record Counterfactual(
    FactorSpec spec, Valuation valuation, List<Comparison> pairs, String moneyCost, int draws)
    implements Serializable {
  /** The input with the columns that only the counterfactuals read. */
  static final String EXTRA = "extra";

  List<String> extraColumns() {
    return moneyCost.isEmpty() ? List.of() : Formula.parseTerm(moneyCost).columns();
  }

  /** Its random numbers are quadrature points, and so are the same in every study and stage. */
  Population population(FactorDesign design, StageContext context) {
    return population(design, context, (period, level, age, people) -> Vectors.constant(people, 1));
  }

  Population population(FactorDesign design, StageContext context, Population.CountedAges counted) {
    return new Population(
        design.model,
        design.data.covariates(),
        design.data.weights(),
        valuation.periods(design, context),
        counted,
        RandomStream.of(2003, 0));
  }

  Optional<double[]> moneyCosts(FactorDesign design, StageContext context) {
    return moneyCost.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Formula.parseTerm(moneyCost).values(context.input(EXTRA).take(design.sample.rows())));
  }

  boolean hasTotal() {
    return spec.variables().stream().anyMatch(variable -> variable.weight() != 0);
  }

  int drawsOfEach(Posterior chains) {
    return Math.min(chains.length(), Math.max(draws / 4, draws / chains.chains()));
  }

  /** Evaluates a function at a chain's share of the draws, and gives the rows of that chain. */
  IntFunction<Table> byChain(
      FactorDesign design, StageContext context, Function<FactorParameters, Estimates> function) {
    Posterior posterior = new Posterior(context.input(SampleChains.DRAWS));
    int each = drawsOfEach(posterior);
    return chain ->
        Posterior.rows(
            posterior.spaced(chain, each).stream().map(design.rows()::read).map(function).toList());
  }

  /** The tables of a stage whose replicates are such rows. */
  static Map<String, Table> summarise(StageContext context, String mixingGroup) {
    Posterior posterior = new Posterior(context.input(ReplicatedStage.REPLICATES));
    Posterior reported = posterior.only(group -> !Curves.isCurve(group));
    Estimates estimates = reported.summary();
    Table mixing =
        reported.mixing(Mixing.mostRHat(posterior.chains(), posterior.length()), context::warn);
    Posterior.putExtremes(mixing, mixingGroup, estimates);
    return estimates.tablesWith(
        Map.of(
            Posterior.MIXING,
            mixing,
            Curves.TABLE,
            posterior.only(Curves::isCurve).summary().toTable()));
  }
}
