package roy.stages.factor;

import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Identification;
import roy.econometrics.factor.StartingValues;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** Checks the model against its data, and finds the point round which the chains start. */
record FindStart(FactorSpec spec) implements Stage {
  static final String START = "start";
  static final String OBSERVATIONS = "observations";

  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    FactorDesign design = new FactorDesign(spec, context, context::warn);
    Estimates counts = new Estimates().put("fit", "n", design.data.people());
    design
        .model
        .equations()
        .forEach(e -> counts.put(OBSERVATIONS, e.name(), design.data.rows(e).length));
    FactorParameters start = start(design, RandomStream.of(context.seed(), 0), context::warn);
    return Map.of(
        START, design.rows().describe(start).toTable(), Estimates.TABLE, counts.toTable());
  }

  static FactorParameters start(
      FactorDesign design, RandomStream random, Consumer<String> warnings) {
    Optional<String> failure = Identification.failure(design.model, design.data);
    if (failure.isPresent()) {
      throw new EstimationException("In this data the model is not identified: %s", failure.get());
    }
    return StartingValues.find(
        design.model, design.data, design.covariates.names, random, warnings);
  }
}
