package roy.pipelines.study;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import roy.stages.clean.SelectRows;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.estimates.Estimates;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.options.Problems;
import roy.stages.options.Setting;
import roy.stages.simulate.StatedTruth;
import roy.stages.survey.ApplyDesign;
import roy.stages.survey.DeclaredDesign;
import roy.stages.survey.Refit;
import roy.stages.survey.Variation;

/** Plans one model, or one cell of a grid, under its sample's design. */
final class CellPlanner {
  private final Method method;
  private final CleaningPlanner samples;
  private final Planner planner;
  private final Options options;
  private final Method.Model model;

  /** What its estimates vary by: its sample's design, or else its own weights and clusters. */
  private final DeclaredDesign design;

  /** {@code given} is the part of its sample's design that it follows. */
  CellPlanner(
      String name,
      Method method,
      Options block,
      Setting written,
      Sample sample,
      DeclaredDesign given,
      boolean cell,
      List<String> interest,
      CleaningPlanner samples,
      PlanDraft draft) {
    this.method = method;
    this.samples = samples;
    Function<Setting, Trial> trial =
        setting -> Trial.of(method, setting, sample, samples::named, draft);
    Setting setting = written;
    DeclaredDesign used = given;
    if (!given.equals(DeclaredDesign.NONE)) {
      Trial weighted = trial.apply(written.withValue("weights", Refit.WEIGHT));
      used =
          given.using(
              weighted.planner().draft().columnUses().stream()
                  .map(PlanDraft.ColumnUse::column)
                  .toList());
      if (!weighted.accepts("weights") && !used.equals(DeclaredDesign.NONE)) {
        block.error(
            "sample",
            "has a survey design, but the method "
                + method.name()
                + " takes no weights. Set weights = \"\" to do without the design, and name a single plausible value.");
        used = DeclaredDesign.NONE;
      }
      setting = underDesign(written, used, block, trial);
    }
    options = block.variant(setting);
    Stream.of("method", "sample", "title", "report").forEach(options::has);
    planner =
        new Planner(
            name,
            options,
            sample,
            samples::named,
            sample.name().isEmpty() ? draft.discarded() : draft);
    options.texts("aggregates").forEach(planner.aggregates()::vouched);
    boolean redone = used.hasSampling() || !used.plausible().isEmpty();
    // Read aside, so that a method without clusters still refuses the option.
    Options aside = new Options("", setting, new Problems());
    List<String> ownCluster = aside.texts(aside.has("cluster") ? "cluster" : "id");
    DeclaredDesign declared = used;
    Supplier<DeclaredDesign> whole =
        () ->
            declared.hasSampling()
                ? declared
                : declared.simple(
                    planner.design().weights(), ownCluster.isEmpty() ? "" : ownCluster.get(0));
    planner.hold(new Planner.Setup(cell, redone ? whole.get().errorsNote() : "", interest));
    StatedTruth.plan(options, planner);
    if (!method.getClass().getName().startsWith("roy.stages.")) {
      planner.aggregates().opaque();
    }
    model = method.plan(options, planner);
    design = whole.get();
    if (redone && !planner.audit().tables(Estimates.TABLE).isEmpty()) {
      refit(block, "sample")
          .ifPresent(
              refit -> {
                Map<String, Input> inputs = new TreeMap<>(planner.results());
                inputs.putAll(refit.inputs(""));
                inputs.put(Variation.FRAME, frame());
                planner.estimate(
                    "design", Phase.FIRST_STAGE, new ApplyDesign(design, refit), inputs);
              });
    }
  }

  /**
   * With the design's weights, and with its units as the clusters of the method's own tests and
   * bootstraps.
   */
  private static Setting underDesign(
      Setting written, DeclaredDesign design, Options block, Function<Setting, Trial> trial) {
    Setting setting =
        design.weights().isEmpty() ? written : written.withValue("weights", design.weights());
    if (design.hasSampling()) {
      Stream.of("cluster", "vcov")
          .filter(written.children()::containsKey)
          .forEach(key -> block.noEffect(key, "the sample's design gives the standard errors"));
      setting = setting.without("cluster").without("vcov");
    }
    Setting clustered = setting.withValue("cluster", SelectRows.UNIT);
    if (!design.psu().isEmpty() && trial.apply(clustered).accepts("cluster")) {
      return clustered;
    }
    Setting robust = setting.withValue("vcov", "hc1");
    return !design.equals(DeclaredDesign.NONE)
            && !setting.children().containsKey("vcov")
            && trial.apply(robust).accepts("vcov")
        ? robust
        : setting;
  }

  /**
   * Its stages without their bootstrap, on weights that change. It is an error of the given option
   * if that cannot be.
   */
  Optional<Refit> refit(Options asking, String key) {
    Setting weighted =
        options
            .setting()
            .without("wild_bootstrap")
            .without("permutations")
            .withValue("weights", Refit.WEIGHT);
    Trial trial =
        Trial.of(
            method,
            weighted.withValue("bootstrap", 0L),
            planner.sample(),
            samples::named,
            planner.draft());
    trial =
        trial.accepts("bootstrap")
            ? trial
            : Trial.of(method, weighted, planner.sample(), samples::named, planner.draft());
    if (!trial.accepts("weights") || planner.design().cluster().size() > 1) {
      asking.error(
          key,
          "needs " + planner.name() + " to take weights, and to have at most one cluster column.");
      return Optional.empty();
    }
    return Optional.of(trial.refit()).filter(refit -> !refit.parts().isEmpty());
  }

  /**
   * The design's columns in the whole sample. One of the model's stands for them if there are none.
   */
  Input frame() {
    Stream<String> own =
        planner.draft().columnUses().stream()
            .filter(use -> use.owner().equals(planner.name()))
            .map(PlanDraft.ColumnUse::column)
            .limit(1);
    return Input.of(planner.sample().origin(), Sample.DATA)
        .only(
            Stream.concat(design.columns().values().stream().flatMap(List::stream), own).toList());
  }

  Planner planner() {
    return planner;
  }

  Method.Model model() {
    return model;
  }

  DeclaredDesign design() {
    return design;
  }
}
