package roy.stages.factor;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.factor.CentralDraw;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.GibbsSampler;
import roy.econometrics.factor.StartingValues;
import roy.econometrics.factor.WeightedPosterior;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;
import roy.stages.estimates.Posterior;

/** Runs the Gibbs sampler, with each chain as a task, and summarises the parameters. */
record SampleChains(FactorSpec spec, GibbsSampler.Schedule schedule, int chains)
    implements ReplicatedStage, JointStage {
  static final String DRAWS = "draws";
  static final String TRACES = "traces";

  /** One value of the parameters that stands for all draws, which an audit takes for the truth. */
  static final String CENTRE = "centre";

  private static final int TRACE_POINTS = 200;
  private static final int CENTRE_DRAWS = 1000;

  /** The prior alone gives 1/σ a coefficient of variation of 0.36. */
  private static final double VAGUE_SCALE = 0.25;

  private record Chain(FactorSpec spec, GibbsSampler.Schedule schedule) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      FactorDesign design = new FactorDesign(spec, context);
      FactorParameters centre = design.rows().read(Estimates.from(context.input(FindStart.START)));
      return number -> {
        RandomStream random = RandomStream.of(context.seed(), number);
        return Posterior.rows(
            GibbsSampler.run(
                    design.data,
                    StartingValues.scatter(centre, design.data, random),
                    schedule,
                    random)
                .stream()
                .map(design.rows()::describe)
                .toList());
      };
    }
  }

  @Override
  public int replicates() {
    return chains;
  }

  @Override
  public Task task() {
    return new Chain(spec, schedule);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    FactorDesign design = new FactorDesign(spec, context);
    Table drawn = context.input(REPLICATES);
    Table draws = design.data.isWeighted() ? withSpreadOfDesign(design, drawn) : drawn;
    Posterior all = new Posterior(draws);
    Posterior reported = all.only(group -> !group.startsWith(ParameterRows.MIXTURE));
    Estimates estimates = reported.summary();
    Table mixing = reported.mixing(context::warn);
    Posterior.putExtremes(mixing, "fit", estimates);
    if (estimates.get(ParameterRows.SHOCK_VARIANCES, ParameterRows.COST).exists()) {
      checkCostScale(reported.values(ParameterRows.SHOCK_VARIANCES, ParameterRows.COST), context);
    }
    return estimates.tablesWith(
        Map.of(
            DRAWS,
            draws,
            Posterior.MIXING,
            mixing,
            TRACES,
            traces(reported, mixing),
            Curves.TABLE,
            factorDensities(all, estimates),
            CENTRE,
            design
                .rows()
                .describe(
                    CentralDraw.of(
                        all.spaced(CENTRE_DRAWS).stream().map(design.rows()::read).toList()))
                .toTable()));
  }

  private static Table withSpreadOfDesign(FactorDesign design, Table drawn) {
    List<FactorParameters> draws =
        new Posterior(drawn).spaced(drawn.rows()).stream().map(design.rows()::read).toList();
    return Posterior.rows(
            WeightedPosterior.of(design.data, draws).stream().map(design.rows()::describe).toList())
        .with(drawn.column(NUMBER));
  }

  private static void checkCostScale(double[] variances, StageContext context) {
    double[] scales = Vectors.map(variances, variance -> 1 / Math.sqrt(variance));
    double[] ones = Vectors.constant(scales.length, 1);
    if (Vectors.deviation(scales, ones) > VAGUE_SCALE * Vectors.mean(scales, ones)) {
      context.warn(
          "The scale of the cost is weakly identified: the covariates that only the outcomes have barely move the choice."
              + " Net returns, net regret and choices under other information rest partly on the prior.");
    }
  }

  /** Each factor's variance, and the quantity with the largest R-hat. */
  private Table traces(Posterior posterior, Table mixing) {
    Set<List<String>> shown = new LinkedHashSet<>();
    spec.factorNames().forEach(name -> shown.add(List.of(ParameterRows.FACTOR_VARIANCES, name)));
    if (mixing.rows() > 0) {
      shown.add(List.of(mixing.text("group", 0), mixing.text("term", 0)));
    }
    int length = posterior.length();
    int step = (length + TRACE_POINTS - 1) / TRACE_POINTS;
    TableBuilder traces =
        new TableBuilder().texts("quantity").numbers("chain", "iteration", "value");
    for (List<String> quantity : shown) {
      double[] values = posterior.values(quantity.get(0), quantity.get(1));
      for (int row = 0; row < values.length; row++) {
        if (row % length % step == 0) {
          traces.row(
              String.join(" ", quantity),
              row / length + 1,
              (row % length + 1) * schedule.thin(),
              values[row]);
        }
      }
    }
    return traces.build();
  }

  private Table factorDensities(Posterior posterior, Estimates summary) {
    List<Estimates> draws =
        posterior.only(group -> group.startsWith(ParameterRows.MIXTURE)).spaced(1000);
    List<Estimates> densities = Stream.generate(Estimates::new).limit(draws.size()).toList();
    for (String factor : spec.factorNames()) {
      Curves.Grid grid =
          Curves.around(0, Math.sqrt(summary.value(ParameterRows.FACTOR_VARIANCES, factor)));
      for (int d = 0; d < draws.size(); d++) {
        grid.put(
            densities.get(d),
            factor,
            Vectors.map(grid.points(), ParameterRows.mixture(draws.get(d), factor)::density));
      }
    }
    return new Posterior(Posterior.rows(densities)).summary().toTable();
  }
}
