package roy.pipelines.study;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.stages.clean.SelectRows;
import roy.stages.clean.Sql;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.formula.Lag;
import roy.stages.inference.AdjustFamily;
import roy.stages.inference.Hypothesis;
import roy.stages.inference.Interpreted;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.options.Setting;
import roy.stages.paper.ModelFacts;
import roy.stages.survey.DeclaredDesign;

/** Plans one model block: a single model, or a grid of outcomes, subgroups and specifications. */
final class GridPlanner {
  /** The options that every method has, unless it has its own of that name. */
  private static final List<String> COMMON = List.of("where", "by", "terms", "test", "adjust");

  /** A planned model. */
  record Cell(CellPlanner planned, ModelFacts facts) {}

  private final CleaningPlanner samples;
  private final Subgroups subgroups;
  private final PlanDraft draft;
  private final Planner block;
  private final Method method;
  private final Options options;
  private final Set<String> common = new HashSet<>();
  private boolean settled = true;

  GridPlanner(
      Planner block,
      Method method,
      Options options,
      CleaningPlanner samples,
      Subgroups subgroups,
      PlanDraft draft) {
    this.block = block;
    this.method = method;
    this.options = options;
    this.samples = samples;
    this.subgroups = subgroups;
    this.draft = draft;
  }

  /** Whether its cells are known, which under {@code by} takes a run. */
  boolean isSettled() {
    return settled;
  }

  /** A name's part, from an outcome or a subgroup. */
  private static String slug(String text) {
    return text.replace("<", "lt_")
        .replace(">", "gt_")
        .replace("=", "eq_")
        .replace("+", "_plus")
        .replaceAll("(?<![\\p{L}\\p{N}])-(?=\\d)", "minus")
        .replaceAll("[^\\p{L}\\p{N}_]+", "_")
        .replaceAll("^_|_$", "");
  }

  private String nameOf(String... parts) {
    return Stream.concat(
            Stream.of(block.name()),
            Stream.of(parts).filter(part -> !part.isEmpty()).map(GridPlanner::slug))
        .collect(Collectors.joining("-"));
  }

  /** {@code claim} tells whether a cell's name is still free, and takes it. */
  List<Cell> plan(List<Variants.Variant> variants, Predicate<String> claim) {
    options.abandon();
    if (variants.isEmpty()) {
      return List.of();
    }
    COMMON.stream().filter(options.keys()::contains).forEach(common::add);
    if (!common.isEmpty()) {
      common.removeIf(
          Trial.of(method, variants.get(0).setting(), block.sample(), samples::named, draft)
                  .options()
              ::wasRead);
    }
    List<Sql> where = common.contains("where") ? Subgroups.where(options) : List.of();
    Optional<List<Subgroups.Subgroup>> known =
        common.contains("by")
            ? subgroups.by(options, block, where)
            : Optional.of(List.of(new Subgroups.Subgroup("", where, Map.of())));
    settled = known.isPresent();
    List<String> terms = common.contains("terms") ? options.texts("terms") : List.of();
    DeclaredDesign design = design();
    List<Lag> lags =
        variants.stream().flatMap(variant -> variant.lags().stream()).distinct().toList();
    List<Cell> cells = new ArrayList<>();
    for (String outcome : variants.stream().map(Variants.Variant::outcome).distinct().toList()) {
      for (Subgroups.Subgroup subgroup : known.orElse(List.of(Subgroups.Subgroup.ALL))) {
        Sample sample = settled ? rows(subgroup, design, lags) : block.sample();
        for (Variants.Variant variant :
            variants.stream().filter(own -> own.outcome().equals(outcome)).toList()) {
          String name = nameOf(outcome, subgroup.name(), variant.specification());
          boolean cell = !name.equals(block.name());
          if (cell && !claim.test(name)) {
            options.error(
                "",
                "has a cell named "
                    + name
                    + ", as another cell or part of the study is. Rename one.");
            continue;
          }
          CellPlanner planned =
              new CellPlanner(
                  name,
                  method,
                  options,
                  own(variant.setting(), cell),
                  sample,
                  design,
                  cell,
                  terms,
                  samples,
                  settled ? draft : draft.discarded());
          cells.add(
              new Cell(
                  planned,
                  ModelFacts.of(
                      planned.planner(),
                      block.name(),
                      new ModelFacts.Coordinates(
                          outcome,
                          subgroup.name(),
                          List.copyOf(subgroup.levels().keySet()),
                          variant.specification()),
                      terms,
                      variant.controls())));
        }
      }
    }
    present(cells, terms);
    return settled ? cells : List.of();
  }

  /** What the method itself reads. A cell has no section unless the study asks for one. */
  private Setting own(Setting variant, boolean cell) {
    Setting setting = variant;
    for (String key : common) {
      setting = setting.without(key);
    }
    setting = options.is("weights", "") ? setting.without("weights") : setting;
    return cell
        ? setting.without("title").withValue("report", options.flag("report", false))
        : setting;
  }

  /** Other weights set the sample's design aside, but not its plausible values. */
  private DeclaredDesign design() {
    DeclaredDesign declared =
        samples
            .declarationsOf(block.sample())
            .map(Declarations::design)
            .orElse(DeclaredDesign.NONE);
    if (!options.has("weights")
        || (options.text("weights", "").equalsIgnoreCase(declared.weights())
            && !options.is("weights", ""))) {
      return declared;
    }
    if (declared.hasSampling() && !options.is("weights", "")) {
      options.warn(
          "weights",
          "replaces the sample's whole survey design, so the standard errors do not allow for it.");
    }
    return declared.simple("", "");
  }

  private Sample rows(Subgroups.Subgroup subgroup, DeclaredDesign design, List<Lag> lags) {
    List<String> panel =
        samples.declarationsOf(block.sample()).map(Declarations::panel).orElse(List.of());
    if (!lags.isEmpty() && panel.isEmpty()) {
      options.error("sample", "needs the options id and time, for " + lags.get(0).name() + ".");
    }
    design.plausible().keySet().stream()
        .filter(
            name ->
                subgroup.where().stream()
                    .anyMatch(
                        sql ->
                            Pattern.compile("(?i)\\b" + Pattern.quote(name) + "\\b")
                                .matcher(sql.canonical())
                                .find()))
        .forEach(
            name ->
                options.error(
                    "",
                    "selects rows by "
                        + name
                        + ", but they would differ between its plausible values. Declare a dummy for each value as plausible values too, and use that in the formula."));
    Map<String, String> copies = new TreeMap<>();
    design.plausible().forEach((name, columns) -> copies.put(name, columns.get(0)));
    return subgroups.select(
        nameOf(subgroup.name()) + ".sample",
        options,
        block.sample(),
        new SelectRows(
            subgroup.where(),
            subgroup.levels(),
            lags,
            lags.isEmpty() ? List.of() : panel,
            copies,
            design.psu().isEmpty()
                ? List.of()
                : Stream.of(design.strata(), design.psu())
                    .filter(column -> !column.isEmpty())
                    .toList()));
  }

  /** A family is the outcomes of one subgroup and specification. */
  private void present(List<Cell> cells, List<String> terms) {
    List<Hypothesis> tests = common.contains("test") ? Hypothesis.read(options, "test") : List.of();
    boolean adjusted = common.contains("adjust") && options.flag("adjust", false);
    Map<String, List<Cell>> families = new LinkedHashMap<>();
    cells.forEach(
        cell ->
            families
                .computeIfAbsent(
                    nameOf(cell.facts().place().subgroup(), cell.facts().place().specification()),
                    name -> new ArrayList<>())
                .add(cell));
    families.forEach(
        (name, members) -> {
          Map<String, Input> inputs = new TreeMap<>();
          if (adjusted) {
            Families.of(members.stream().map(Cell::planned).toList(), options, "adjust")
                .ifPresent(
                    family ->
                        inputs.put(
                            AdjustFamily.TABLE,
                            members
                                .get(0)
                                .planned()
                                .planner()
                                .draft()
                                .add(
                                    new Step(
                                        name + "." + AdjustFamily.TABLE,
                                        Phase.FIRST_STAGE,
                                        new AdjustFamily(family.family(), terms),
                                        family.inputs(),
                                        null,
                                        options.place("adjust")))
                                .table(AdjustFamily.TABLE)));
          }
          members.forEach(
              cell ->
                  cell.planned()
                      .planner()
                      .release(
                          stage ->
                              terms.isEmpty() && tests.isEmpty() && !adjusted
                                  ? stage
                                  : new Interpreted(stage, terms, tests, cell.facts().isCell()),
                          inputs));
        });
  }
}
