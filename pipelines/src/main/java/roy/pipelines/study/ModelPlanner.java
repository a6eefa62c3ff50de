package roy.pipelines.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.stages.clean.SelectRows;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;
import roy.stages.inference.Hypothesis;
import roy.stages.inference.RelateModels;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.paper.AuthorTable;
import roy.stages.paper.FigurePlanner;
import roy.stages.paper.Heading;
import roy.stages.paper.ModelFacts;
import roy.stages.paper.Models;
import roy.stages.paper.TableLayout;
import roy.stages.paper.TablePlanner;
import roy.stages.report.AssembleReport;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Macro;
import roy.stages.report.Published;
import roy.stages.report.Subject;
import roy.stages.survey.DeclaredDesign;

/** Plans a study's models and policies, and the tests, tables and figures that draw on them. */
final class ModelPlanner {
  private record Planned(
      Method.Model model, Planner planner, ModelFacts facts, Optional<CellPlanner> cell) {}

  private final Map<String, Method> methods;
  private final CleaningPlanner samples;
  private final PlanDraft draft;
  private final Variants variants;
  private final Subgroups subgroups;
  private final Predicate<String> claim;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Planned> planned = new LinkedHashMap<>();

  /** The grids whose cells are not known yet. */
  private final List<String> unsettled = new ArrayList<>();

  /** {@code claim} tells whether a name is still free in the study, and takes it. */
  ModelPlanner(
      Map<String, Method> methods,
      CleaningPlanner samples,
      PlanDraft draft,
      Variants variants,
      Subgroups subgroups,
      Predicate<String> claim) {
    this.methods = methods;
    this.samples = samples;
    this.draft = draft;
    this.variants = variants;
    this.subgroups = subgroups;
    this.claim = claim;
  }

  void model(String name, Options options) {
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
    GridPlanner grid =
        new GridPlanner(
            planner(name, options, sample), method.get(), options, samples, subgroups, draft);
    List<GridPlanner.Cell> cells = grid.plan(variants.of(options), claim);
    for (GridPlanner.Cell cell : cells) {
      planned.put(
          cell.facts().name(),
          new Planned(
              cell.planned().model(),
              cell.planned().planner(),
              cell.facts(),
              Optional.of(cell.planned())));
      samples.modelPlanned(cell.planned().planner());
      if (cell.facts().isCell()) {
        names.add(cell.facts().name());
      }
    }
    if (!grid.isSettled()) {
      unsettled.add(name);
      samples.awaitCells(name);
    }
    if (!cells.isEmpty() && cells.get(0).facts().isCell()) {
      TableLayout layout =
          TablePlanner.ofGrid(cells.stream().map(GridPlanner.Cell::facts).toList());
      Heading heading = new Heading(options.text("title", "Models: " + name), "", List.of());
      present(
          name,
          options,
          layout.models(),
          heading.title(),
          subject -> new AuthorTable(subject, heading, layout),
          AssembleReport.Section.Kind.RESULTS);
    }
  }

  /** A grid's name gives all its cells. */
  private List<Planned> named(Options options, String key, String name) {
    Pattern wanted = Pattern.compile(Pattern.quote(name).replace("*", "\\E.*\\Q"));
    List<Planned> found =
        planned.values().stream()
            .filter(
                own ->
                    own.facts().block().equals(name)
                        || wanted.matcher(own.facts().name()).matches())
            .toList();
    if (unsettled.stream().anyMatch(grid -> name.startsWith(grid + "-") || name.contains("*"))) {
      return List.of();
    }
    if (found.isEmpty()) {
      options.isOneOf(key, name, names);
    }
    return found;
  }

  /** The model, cell or policy that an option names. */
  private Optional<Planned> single(Options options, String key, Optional<String> name) {
    List<Planned> found = name.map(own -> named(options, key, own)).orElse(List.of());
    if (found.size() > 1) {
      options.error(
          key,
          "names "
              + found.size()
              + " cells. Name one, such as "
              + found.get(0).facts().name()
              + ".");
    }
    return found.stream().findFirst();
  }

  void policy(String name, Options options) {
    Optional<Planned> model = single(options, "model", options.requiredText("model"));
    names.add(name);
    if (model.isEmpty()) {
      options.abandon();
      return;
    }
    Planner planner = following(name, options, List.of(model.get()));
    planner.follow(model.get().planner());
    planner.aggregates().follow(model.get().planner().aggregates());
    model
        .get()
        .cell()
        .map(CellPlanner::design)
        .filter(design -> !design.replicates().isEmpty() || !design.plausible().isEmpty())
        .ifPresent(
            design ->
                options.warn(
                    "",
                    "uses the sample's weights and first plausible values. Its intervals do not allow for replicate weights or for the other values."));
    model.get().model().planPolicy(options, planner);
    add(planner);
  }

  private void add(Planner planner) {
    planned.put(
        planner.name(),
        new Planned(
            Method.Model.WITHOUT_POLICIES,
            planner,
            ModelFacts.of(
                planner, planner.name(), ModelFacts.Coordinates.NONE, List.of(), List.of()),
            Optional.empty()));
  }

  /** A test across models. */
  void test(String name, Options options) {
    List<String> equations =
        options.require("hypothesis") ? options.texts("hypothesis") : List.of();
    List<String> wanted = RelateModels.modelsIn(equations);
    if (wanted.isEmpty() && !equations.isEmpty()) {
      options.error(
          "hypothesis",
          "must write each estimate as TERM[MODEL], as in \"treated[girls] = treated[boys]\".");
    }
    List<Planned> models =
        wanted.stream()
            .flatMap(model -> single(options, "hypothesis", Optional.of(model)).stream())
            .toList();
    List<CellPlanner> cells = models.stream().flatMap(model -> model.cell().stream()).toList();
    if (cells.size() < models.size()) {
      options.error("hypothesis", "may name only models, and not policies or tests.");
    }
    names.add(name);
    if (cells.isEmpty() || cells.size() < wanted.size()) {
      options.abandon();
      return;
    }
    Planner planner = following(name, options, models);
    Families.of(cells, options, "hypothesis")
        .ifPresent(
            family -> {
              RelateModels test =
                  new RelateModels(family.family(), new Hypothesis(name, equations));
              Map<String, Input> inputs = new TreeMap<>(family.estimates());
              inputs.put(
                  Covariances.TABLE,
                  planner
                      .add("", Phase.FIRST_STAGE, test, family.inputs())
                      .table(Covariances.TABLE));
              planner.present(
                  "Test: " + name, subject -> new RelateModels.Section(subject, test), inputs);
              add(planner);
            });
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
    TablePlanner.plan(name, options, models(name, options));
  }

  void figure(String name, Options options) {
    FigurePlanner.plan(
        name,
        options,
        models(name, options),
        () -> {
          Sample sample =
              options
                  .requiredText("sample")
                  .flatMap(own -> samples.named(options, "sample", own))
                  .orElse(unknownSample());
          DeclaredDesign design =
              samples.declarationsOf(sample).map(Declarations::design).orElse(DeclaredDesign.NONE);
          Map<String, String> copies = new TreeMap<>();
          design.plausible().forEach((value, columns) -> copies.put(value, columns.get(0)));
          Planner planner =
              planner(
                  name,
                  options,
                  Optional.of(
                      subgroups.select(
                          name + ".sample",
                          options,
                          sample,
                          new SelectRows(
                              Subgroups.where(options),
                              Map.of(),
                              List.of(),
                              List.of(),
                              copies,
                              List.of()))));
          planner.weighBy(design.weights());
          if ((design.hasSampling() || !design.plausible().isEmpty())
              && options.flag("intervals", options.is("kind", "line"))) {
            options.warn(
                "",
                "has intervals that do not allow for the sample's survey design. For those that do, draw the coefficients of a model, or set intervals = false.");
          }
          return planner;
        });
  }

  private Models models(String name, Options options) {
    Stream.of("report", "aggregates").forEach(options::has);
    return new Models() {
      @Override
      public List<ModelFacts> named(Options table, String key, String model) {
        return ModelPlanner.this.named(table, key, model).stream().map(Planned::facts).toList();
      }

      @Override
      public void present(
          List<ModelFacts> models, String title, Function<Subject, ExhibitStage> stage) {
        ModelPlanner.this.present(
            name, options, models, title, stage, AssembleReport.Section.Kind.OWN);
      }
    };
  }

  private void present(
      String name,
      Options options,
      List<ModelFacts> models,
      String title,
      Function<Subject, ExhibitStage> stage,
      AssembleReport.Section.Kind kind) {
    List<Planned> used =
        models.stream().map(model -> Objects.requireNonNull(planned.get(model.name()))).toList();
    if (used.isEmpty()) {
      return;
    }
    Planner planner = following(name, options, used);
    Map<String, Input> inputs =
        Input.numbered(
            Sample.LABELS,
            used.stream().map(model -> model.planner().sample().labels()).distinct().toList());
    for (ModelFacts model : models) {
      inputs.put(
          Models.inputOf(model), Input.of(Planner.exhibitsOf(model.name()), Estimates.TABLE));
      planner.cite(Planner.exhibitsOf(model.name()));
    }
    planner.present(title, stage, inputs, kind);
  }

  Optional<Published> published(Options options) {
    Optional<String> model =
        single(options, "model", options.requiredText("model")).map(own -> own.facts().name());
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
          single(options, "model", options.requiredText("model"))
              .map(own -> own.facts().name())
              .orElse("");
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
