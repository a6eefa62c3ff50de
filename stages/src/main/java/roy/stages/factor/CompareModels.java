package roy.stages.factor;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.GibbsSampler;
import roy.econometrics.mcmc.Mixing;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.simulate.Covariates;

/** Samples each rival model by one chain, as a task, and assesses its fit. */
record CompareModels(List<Rival> rivals, GibbsSampler.Schedule schedule)
    implements ReplicatedStage {
  static final String PREFIX = "rival.";

  private static final String FAILURE = "failure";
  private static final String R_HAT = "loglik_r_hat";

  /** A chain whose two halves differ by more than this was still climbing. */
  private static final double MOST_R_HAT = 1.2;

  private record Fit(List<Rival> rivals, GibbsSampler.Schedule schedule) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      return number -> {
        Rival rival = rivals.get(number - 1);
        try {
          return assess(
                  new FactorDesign(rival.spec(), context),
                  Covariates.stream(context.seed(), rival.name()))
              .toTable();
        } catch (EstimationException e) {
          return new Estimates().put(FAILURE, String.valueOf(e.getMessage()), 0).toTable();
        }
      };
    }

    private Estimates assess(FactorDesign design, RandomStream random) {
      List<FactorParameters> draws =
          GibbsSampler.run(
              design.data, FindStart.start(design, random, warning -> {}), schedule, random);
      Assessment assessment = new Assessment(design, draws, random);
      double[] logs = assessment.logLikelihoods();
      return assessment
          .estimates()
          .put(Assessment.FIT, R_HAT, new Mixing.Meter(1, logs.length).of(logs).rHat());
    }
  }

  @Override
  public int replicates() {
    return rivals.size();
  }

  @Override
  public Task task() {
    return new Fit(rivals, schedule);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table rows = context.input(REPLICATES);
    double[] numbers = rows.numbers(NUMBER);
    Estimates own = Estimates.from(context.input(Estimates.TABLE));
    Estimates all = new Estimates();
    for (int r = 0; r < rivals.size(); r++) {
      int number = r + 1;
      Rival rival = rivals.get(r);
      Estimates fit = Estimates.from(rows.filter(row -> numbers[row] == number));
      String called = "The rival model \"" + rival.label() + "\"";
      fit.terms(FAILURE)
          .forEach(reason -> context.warn(called + " could not be estimated. " + reason));
      if (fit.value(Assessment.FIT, R_HAT) > MOST_R_HAT) {
        context.warn(
            called + " had not settled, so it may fit better than it seems to. Raise burn_in.");
      }
      // Kass and Raftery (1995) call a difference of ten very strong evidence.
      if (fit.value(Assessment.FIT, "bic") < own.value(Assessment.FIT, "bic") - 10) {
        context.warn(
            called + " has a clearly lower BIC than the model whose results are reported.");
      }
      fit.terms(Assessment.FIT)
          .forEach(term -> all.put(PREFIX + rival.name(), term, fit.get(Assessment.FIT, term)));
      fit.terms(Assessment.P_VALUES)
          .forEach(
              term ->
                  all.put(PREFIX + rival.name(), term + "_p", fit.get(Assessment.P_VALUES, term)));
    }
    return Map.of(Estimates.TABLE, all.toTable());
  }
}
