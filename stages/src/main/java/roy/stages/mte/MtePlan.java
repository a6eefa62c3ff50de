package roy.stages.mte;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.stages.checks.Searches;
import roy.stages.clean.ChangeColumns;
import roy.stages.clean.PolicyChange;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** The stages of a marginal-returns model, and of the policies on it. */
final class MtePlan implements Method.Model {
  private final Equations equations;
  private final MteOptions options;
  private final ChosenEffects chosen;
  private final Optional<BoundsSpec> bounds;

  /** What every stage reads to build its {@link MteDesign}. */
  private final Map<String, Input> data = new TreeMap<>();

  /**
   * The columns that the placebo sets to their own values: those of the choice, but for a corrected
   * score.
   */
  private final List<String> placeboColumns;

  private final Step propensity;
  private final Map<Estimator, Step> fits = new LinkedHashMap<>();
  private final Map<Estimator, Step> bootstraps = new HashMap<>();
  private final Optional<Step> simulation;

  MtePlan(
      Equations equations,
      MteOptions options,
      ChosenEffects chosen,
      Optional<BoundsSpec> bounds,
      Planner planner,
      Optional<CorrectScore> score,
      List<String> levels) {
    this.equations = equations;
    this.options = options;
    this.chosen = chosen;
    this.bounds = bounds;
    Input sample = planner.sample().data();
    placeboColumns =
        equations.choice().regressorColumns().stream()
            .filter(column -> score.stream().noneMatch(s -> s.gives(column)))
            .toList();
    List<String> sampleColumns =
        Stream.of(equations.columns(), equations.survey().columns()).flatMap(List::stream).toList();
    data.put(
        Sample.DATA,
        sample.only(
            sampleColumns.stream()
                .filter(column -> score.stream().noneMatch(s -> s.gives(column)))
                .toList()));
    score.ifPresent(
        stage ->
            data.put(
                MteDesign.SCORE,
                planner
                    .estimate(
                        "test_score",
                        Phase.FIRST_STAGE,
                        stage,
                        Map.of(Sample.DATA, sample.only(stage.columns())))
                    .table(MteDesign.SCORE)));

    List<Double> limits =
        options.trim() || options.estimators().stream().anyMatch(LocalIvEstimator.class::isInstance)
            ? options.support()
            : List.of();
    propensity =
        planner.estimate(
            "propensity",
            Phase.FIRST_STAGE,
            new FitPropensity(equations, options.link(), limits, !options.estimators().isEmpty()),
            data);
    Map<String, Input> listed = afterFirstStage();
    listed.putAll(Map.of(ListPropensities.WHOLE, sample, Sample.LABELS, planner.sample().labels()));
    planner.offerRows(
        "propensities", Phase.FIRST_STAGE, new ListPropensities(equations, options.link()), listed);
    if (!levels.isEmpty()) {
      Map<String, Input> inputs = afterFirstStage();
      inputs.put(MteDesign.LEVELS, sample.only(levels));
      data.put(
          MteDesign.LEVELS,
          planner
              .estimate(
                  "levels", Phase.FIRST_STAGE, new RemoveLevels(equations, options.link()), inputs)
              .table(MteDesign.LEVELS));
    }
    planner.estimate(
        "linear",
        Phase.FIRST_STAGE,
        new FitLinear(equations, options.link(), options.years()),
        afterFirstStage());
    options.estimators().forEach(estimator -> estimate(estimator, planner, levels));
    bound(planner, afterFirstStage(), List.of());
    if (options.linearityTest()) {
      Stage test = new TestLinearity(equations, options.link());
      Step point = planner.estimate("linearity", Phase.STRUCTURAL, test, afterFirstStage());
      if (options.bootstrap() > 0) {
        planner.estimate(
            "linearity.bootstrap",
            Phase.STRUCTURAL,
            new BootstrapLinearity(equations, options.link(), options.bootstrap()),
            after(point));
      }
    }
    simulation =
        planner
            .sample()
            .simulatedBy(SimulateMte.class)
            .filter(
                source ->
                    levels.isEmpty()
                        && !options.trim()
                        && ((SimulateMte) source.stage()).generates(equations));
    simulation.ifPresent(source -> planTruth(source, planner, afterFirstStage(), List.of()));
    present(planner);
  }

  private void estimate(Estimator estimator, Planner planner, List<String> levels) {
    Step fit =
        planner.estimate(
            estimator.name(),
            Phase.STRUCTURAL,
            new FitCurve(equations, estimator, chosen, options.years()),
            afterFirstStage());
    fits.put(estimator, fit);
    Map<String, Input> checked = after(fit);
    Stream.of(Estimates.TABLE, Searches.TABLE)
        .forEach(table -> checked.put(table, fit.table(table)));
    checked.put(ChangeColumns.outputs(1).get(0), planner.sample().data().only(placeboColumns));
    List<Step> audited =
        new ArrayList<>(
            List.of(
                fit,
                planner.check(
                    estimator.name() + ".checks",
                    new CheckCurve(equations, estimator, options.years()),
                    checked)));
    if (options.bootstrap() > 0) {
      Stage stage =
          new BootstrapCurve(equations, estimator, chosen, options.years(), options.bootstrap());
      Map<String, Input> inputs = after(fit);
      inputs.put(Estimates.TABLE, fit.table(Estimates.TABLE));
      bootstraps.put(
          estimator,
          planner.estimate(estimator.name() + ".bootstrap", Phase.STRUCTURAL, stage, inputs));
      audited.add(bootstraps.get(estimator));
    }
    String title = MteView.title(estimator.name());
    planner
        .audit()
        .headline(estimator.name(), "ate", title + ": average effect")
        .headline(estimator.name(), "tt", title + ": effect on the treated")
        .headline(estimator.name(), "mprte_index", title + ": effect at the margin")
        .drawFrom(
            estimator.name(),
            "the fit of its estimator " + estimator.name(),
            new DrawMte(equations, estimator, levels),
            after(fit));
    judge(planner, estimator, fit, audited, afterFirstStage(), List.of());
  }

  /** With the sizes of a policy, its PRTE is the only target. */
  private void bound(Planner planner, Map<String, Input> inputs, List<Double> sizes) {
    bounds.ifPresent(
        spec -> {
          Phase phase = sizes.isEmpty() ? Phase.STRUCTURAL : Phase.COUNTERFACTUAL;
          FitResponseBounds stage =
              new FitResponseBounds(equations, options.link(), spec, options.years(), sizes);
          Step fit = planner.estimate(FitResponseBounds.GROUP, phase, stage, inputs);
          if (options.bootstrap() > 0) {
            Map<String, Input> all = new TreeMap<>(inputs);
            all.put(Estimates.TABLE, fit.table(Estimates.TABLE));
            planner.estimate(
                FitResponseBounds.GROUP + ".bootstrap",
                phase,
                new BootstrapResponseBounds(stage, options.bootstrap()),
                all);
          }
        });
  }

  /** An audit tries each estimator on samples from its own fit. */
  private void judge(
      Planner planner,
      Estimator estimator,
      Step fit,
      List<Step> steps,
      Map<String, Input> inputs,
      List<Double> sizes) {
    Map<String, Input> all = new TreeMap<>(inputs);
    all.put(FittedCurveTruth.PARAMETERS, fit.table(Estimator.PARAMETERS));
    all.put(FittedCurveTruth.ESTIMATES, fit.table(Estimates.TABLE));
    planner
        .audit()
        .judge(
            estimator.name(),
            steps,
            new FittedCurveTruth(equations, estimator, options.years(), sizes),
            all);
  }

  private void present(Planner planner) {
    Map<String, Input> shown =
        new TreeMap<>(
            Map.of(FitPropensity.DESCRIPTION, propensity.table(FitPropensity.DESCRIPTION)));
    Optional<Estimator> main =
        fits.keySet().stream()
            .filter(LocalIvEstimator.class::isInstance)
            .findFirst()
            .or(() -> fits.keySet().stream().findFirst());
    if (planner.isReported() && main.isPresent()) {
      Map<String, Input> inputs = after(Objects.requireNonNull(fits.get(main.get())));
      Optional.ofNullable(fits.get(new NormalEstimator(NormalEstimator.LIKELIHOOD)))
          .ifPresent(
              normal -> inputs.put(DescribeWeights.NORMAL, normal.table(Estimator.PARAMETERS)));
      Conditioning index =
          main.get() instanceof LocalIvEstimator ? options.index() : Conditioning.NONE;
      Step weights =
          planner.add(
              "weights",
              Phase.STRUCTURAL,
              new DescribeWeights(equations, main.get(), index, options.years()),
              inputs);
      shown.put(DescribeWeights.TABLE, weights.table(DescribeWeights.TABLE));
    }
    MteView view = view();
    planner.present(
        "Marginal returns: " + planner.name(),
        subject ->
            new MteExhibits(
                subject,
                view,
                main.map(Estimator::name).orElse(""),
                options.index() == Conditioning.SLS),
        shown);
  }

  private MteView view() {
    return new MteView(
        equations,
        options.estimators().stream().map(Estimator::name).toList(),
        options.link(),
        options.years(),
        options.bootstrap(),
        options.trim());
  }

  private void planTruth(
      Step source, Planner planner, Map<String, Input> inputs, List<Double> sizes) {
    SimulateMte simulator = (SimulateMte) source.stage();
    inputs.put(MteTruth.COVARIATES, planner.sample().data().only(simulator.covariates().names()));
    inputs.put(SimulateMte.TRUTH, source.table(SimulateMte.TRUTH));
    Stage stage = new MteTruth(equations, view().estimators(), options.years(), sizes);
    planner.truth(
        planner
            .add("truth", sizes.isEmpty() ? Phase.STRUCTURAL : Phase.COUNTERFACTUAL, stage, inputs)
            .table(Estimates.TABLE));
  }

  private Map<String, Input> afterFirstStage() {
    return after(propensity);
  }

  private Map<String, Input> after(Step step) {
    Map<String, Input> inputs = new TreeMap<>(data);
    inputs.put(Estimator.PARAMETERS, step.table(Estimator.PARAMETERS));
    return inputs;
  }

  @Override
  public void planPolicy(Options policy, Planner planner) {
    Optional<PolicyChange> read = PolicyChange.readInstruments(policy, equations.instruments());
    if (read.isEmpty()) {
      return;
    }
    PolicyChange change = read.get();
    Map<String, Input> variants = change.plan(planner);
    Map<String, Input> forTruth = afterFirstStage();
    forTruth.putAll(variants);
    Map<String, Input> shown = new TreeMap<>();
    fits.forEach(
        (estimator, fit) -> {
          Map<String, Input> inputs = after(fit);
          inputs.putAll(variants);
          Step bootstrap = bootstraps.get(estimator);
          if (bootstrap != null) {
            Stream.of(BootstrapCurve.DRAWS, BootstrapCurve.SEED)
                .forEach(table -> inputs.put(table, bootstrap.table(table)));
          }
          Step step =
              planner.estimate(
                  estimator.name(),
                  Phase.COUNTERFACTUAL,
                  new EvaluatePolicy(equations, estimator, options.years(), change.sizes()),
                  inputs);
          shown.put(estimator.name(), step.table(EvaluatePolicy.WEIGHT));
          String title = MteView.title(estimator.name());
          planner
              .audit()
              .headline(estimator.name(), "enrolment_change", title + ": change in enrolment")
              .headline(estimator.name(), "prte", title + ": return per person moved");
          judge(planner, estimator, fit, List.of(step), forTruth, change.sizes());
        });

    bound(planner, new TreeMap<>(forTruth), change.sizes());
    simulation.ifPresent(source -> planTruth(source, planner, forTruth, change.sizes()));
    MteView view = view();
    planner.present(
        "Policy: " + planner.name(),
        subject -> new PolicyExhibits(subject, view, change.description(), change.sizes()),
        shown);
  }
}
