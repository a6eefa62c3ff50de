package roy.pipelines.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import roy.stages.contract.Input;
import roy.stages.estimates.Estimates;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.report.Macro;
import roy.stages.report.Published;
import roy.stages.report.SideBySide;
import roy.stages.simulate.StatedTruth;

/** Plans a study's models, its policies, and the tables that set them side by side. */
final class ModelPlanner {
  private record Planned(Method.Model model, Planner planner) {}

  private final Map<String, Method> methods;
  private final CleaningPlanner samples;
  private final PlanDraft draft;
  private final List<String> modelNames = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final Map<String, Planned> planned = new LinkedHashMap<>();

  ModelPlanner(Map<String, Method> methods, CleaningPlanner samples, PlanDraft draft) {
    this.methods = methods;
    this.samples = samples;
    this.draft = draft;
  }

  void model(String name, Options options) {
    modelNames.add(name);
    names.add(name);
    Optional<Method> method =
        options
            .requiredText("method")
            .filter(m -> options.isOneOf("method", m, methods.keySet()))
            .map(methods::get);
    Optional<Sample> sample =
        options.requiredText("sample").flatMap(s -> samples.named(options, "sample", s));
    if (method.isEmpty()) {
      options.abandon();
      return;
    }
    Planner planner = planner(name, options, sample);
    StatedTruth.plan(options, planner);
    if (!method.get().getClass().getName().startsWith("roy.stages.")) {
      planner.aggregates().opaque();
    }
    Method.Model model = method.get().plan(options, planner);
    planned.put(name, new Planned(model, planner));
    samples.modelPlanned(planner);
  }

  void policy(String name, Options options) {
    names.add(name);
    Optional<Planned> model =
        options
            .requiredText("model")
            .filter(m -> options.isOneOf("model", m, modelNames))
            .map(planned::get);
    if (model.isEmpty()) {
      options.abandon();
      return;
    }
    Planner planner = following(name, options, List.of(model.get()));
    planner.follow(model.get().planner());
    planner.aggregates().follow(model.get().planner().aggregates());
    model.get().model().planPolicy(options, planner);
    planned.put(name, new Planned(Method.Model.WITHOUT_POLICIES, planner));
  }

  /** Of the models, and then of the policies. */
  List<AuditOffer> audits() {
    return planned.values().stream().map(own -> own.planner().audit()).toList();
  }

  /** The planner of a policy or table, which has the sample of its first model. */
  private Planner following(String name, Options options, List<Planned> models) {
    Planner planner = planner(name, options, Optional.of(models.get(0).planner().sample()));
    if (models.stream().anyMatch(model -> model.planner().isSimulated())) {
      planner.restsOnSimulation();
    }
    return planner;
  }

  /** Without its sample a model is still read for errors, and its stages are thrown away. */
  private Planner planner(String name, Options options, Optional<Sample> sample) {
    options.has("title");
    options.has("report");
    Optional<Sample> known = sample.filter(s -> !s.name().isEmpty());
    Planner planner =
        new Planner(
            name,
            options,
            known.orElse(unknownSample()),
            samples::named,
            known.isPresent() ? draft : draft.discarded());
    options.texts("aggregates").forEach(planner.aggregates()::vouched);
    return planner;
  }

  private static Sample unknownSample() {
    return new Sample("", "sample", List.of());
  }

  void table(String name, Options options) {
    options.require("models");
    List<String> models =
        options.texts("models").stream()
            .filter(model -> options.isOneOf("models", model, names))
            .toList();
    List<String> headers = options.has("columns") ? options.texts("columns") : models;
    if (options.has("columns") && headers.size() != options.items("models").size()) {
      options.error("columns", "must have one heading for each model.");
    }
    List<SideBySide.Row> rows = new ArrayList<>();
    for (Options row : options.tables("rows")) {
      rows.add(
          new SideBySide.Row(
              row.requiredText("group").orElse(""),
              row.text("term", ""),
              row.text("label", ""),
              row.text("panel", "")));
    }
    List<SideBySide.Row> shown =
        rows.isEmpty() ? List.of(new SideBySide.Row("coefficients", "", "", "")) : rows;
    String title = options.text("title", name);
    String counterpart = options.text("counterpart", "");
    List<String> notes = options.texts("notes");
    if (options.has("models") && options.items("models").isEmpty()) {
      options.error("models", "is empty.");
    }
    List<Planned> used = models.stream().map(planned::get).filter(Objects::nonNull).toList();
    if (used.isEmpty()) {
      return;
    }
    Planner planner = following(name, options, used);
    Map<String, Input> inputs = new TreeMap<>();
    for (String model : models) {
      inputs.put(
          "model." + (inputs.size() + 1), Input.of(Planner.exhibitsOf(model), Estimates.TABLE));
      planner.cite(Planner.exhibitsOf(model));
    }
    planner.present(
        title,
        subject -> new SideBySide(subject, title, counterpart, notes, headers, shown),
        inputs);
  }

  Optional<Published> published(Options options) {
    Optional<String> model =
        options.requiredText("model").filter(m -> options.isOneOf("model", m, names));
    options.require("value");
    Published figure =
        new Published(
            model.orElse(""),
            options.requiredText("group").orElse(""),
            options.requiredText("term").orElse(""),
            options.number("value", 0),
            options.positive("std_error", Double.NaN),
            options.text("source", ""),
            options.flag("target", false));
    return model.map(m -> figure);
  }

  List<Macro> macros(Options all) {
    List<Macro> macros = new ArrayList<>();
    for (String name : all.keys()) {
      Options options = all.table(name);
      if (!name.matches("[A-Za-z]+")
          || (name.endsWith("SE") && all.keys().contains(name.substring(0, name.length() - 2)))) {
        all.error(
            name,
            "needs a name of the letters A to Z alone, which is not another macro's with SE after it.");
      }
      String model =
          options.requiredText("model").filter(m -> options.isOneOf("model", m, names)).orElse("");
      macros.add(
          new Macro(
              name,
              model,
              options.text("group", "coefficients"),
              options.requiredText("term").orElse(""),
              (int) options.integer("decimals", 3, 0, 15),
              options.number("scale", 1)));
    }
    return macros;
  }
}
