package roy.stages.factor;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Population;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;

/**
 * What all counterfactuals of a model share.
 *
 * @param weights the column that weights the people, or empty
 * @param moneyCost the term that gives the cost of the higher level in money, or empty
 * @param draws of the posterior, over all chains
 */
record Counterfactual(
    FactorSpec spec, Valuation valuation, String weights, String moneyCost, int draws)
    implements Serializable {
  /** The input with the columns that only the counterfactuals read. */
  static final String EXTRA = "extra";

  List<String> extraColumns() {
    return Stream.concat(
            Stream.of(weights).filter(name -> !name.isEmpty()),
            moneyCost.isEmpty() ? Stream.of() : Formula.parseTerm(moneyCost).columns().stream())
        .toList();
  }

  /** Its random numbers are quadrature points, and so are the same in every study and stage. */
  Population population(FactorDesign design, StageContext context) {
    double[] people = weights(design, context);
    return new Population(
        design.model,
        design.data.covariates(),
        people,
        valuation.periods(design, context),
        RandomStream.of(2003, 0));
  }

  double[] weights(FactorDesign design, StageContext context) {
    if (weights.isEmpty()) {
      return Vectors.constant(design.data.people(), 1);
    }
    double[] values = ModelSample.numbers(context.input(EXTRA).take(design.sample.rows()), weights);
    if (DoubleStream.of(values).anyMatch(weight -> !(weight >= 0 && Double.isFinite(weight)))
        || Vectors.sum(values) == 0) {
      throw new DataException(
          "The weight %s must be present and not negative for everyone, and positive for some.",
          weights);
    }
    return values;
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

  /** Evaluates a function at a chain's share of the draws, and gives the rows of that chain. */
  IntFunction<Table> byChain(
      FactorDesign design, StageContext context, Function<FactorParameters, Estimates> function) {
    Posterior posterior = new Posterior(context.input(SampleChains.DRAWS));
    int each = Math.max(draws / 4, draws / posterior.chains());
    return chain ->
        Posterior.rows(
            posterior.spaced(chain, each).stream().map(design.rows()::read).map(function).toList());
  }

  /** The tables of a stage whose replicates are such rows. */
  static Map<String, Table> summarise(StageContext context, String mixingGroup) {
    Posterior posterior = new Posterior(context.input(ReplicatedStage.REPLICATES));
    Posterior reported = posterior.only(group -> !Curves.isCurve(group));
    Estimates estimates = reported.summary();
    Table mixing = reported.mixing(context::warn);
    Posterior.putExtremes(mixing, mixingGroup, estimates);
    return Map.of(
        Estimates.TABLE,
        estimates.toTable(),
        Posterior.MIXING,
        mixing,
        Curves.TABLE,
        posterior.only(Curves::isCurve).summary().toTable());
  }
}
