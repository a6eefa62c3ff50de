package roy.pipelines.disclosure;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.RecordFields;
import roy.data.Table;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.study.Study;
import roy.provenance.Store;
import roy.stages.checks.Check;
import roy.stages.checks.Checks;
import roy.stages.clean.CleanSample;
import roy.stages.contract.Diagnostic;
import roy.stages.contract.Step;
import roy.stages.disclosure.Aggregates;
import roy.stages.disclosure.People;
import roy.stages.disclosure.SmallCells;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.inference.AdjustFamily;
import roy.stages.method.PlanDraft;
import roy.stages.method.Sample;
import roy.stages.report.ExhibitStage;

/**
 * Decides what may be shown of each stage that derives from restricted data. Whatever it does not
 * know to be an aggregate is withheld.
 */
public final class Disclosure {
  /** A check of fit rests on at least so many people. */
  private static final int PEOPLE_IN_A_CHECK = 20;

  private static final Pattern PERSON = Pattern.compile(".*\\.(id|student|person)");
  private static final Pattern NOT_SHOWN =
      Pattern.compile(".*\\.(id|student|person|cluster|weights|balance|columns)");

  private final Study study;
  private final RunOutcome outcome;
  private final Store store;
  private final Set<String> restricted;
  private final Map<String, SmallCells> cells = new HashMap<>();

  public Disclosure(Study study, RunOutcome outcome, Store store) {
    this.study = study;
    this.outcome = outcome;
    this.store = store;
    restricted = study.restricted();
  }

  public boolean isRestricted(String stage) {
    return restricted.contains(stage);
  }

  /** The source, sample, model or policy that a stage belongs to. */
  public static String ownerOf(String stage) {
    return stage.replaceFirst("\\..*", "");
  }

  private Optional<Aggregates> aggregates(String stage) {
    return Optional.ofNullable(study.aggregates().get(ownerOf(stage)));
  }

  /**
   * A table of a restricted stage with only the rows that may be shown: none, unless it holds
   * estimates or checks.
   */
  public Table shown(String stage, String name, Table table) {
    Optional<Aggregates> known = aggregates(stage);
    if (known.isPresent() && Estimates.isTable(table) && !name.equals(Sample.DATA)) {
      return cells(known.get()).filter(Estimates.from(table), known.get()).toTable();
    }
    if (Set.of(Covariances.TABLE, AdjustFamily.TABLE).contains(name)) {
      // An exhibit uses these only for the estimates that it is given.
      return table;
    }
    if (known.isPresent() && name.equals(Checks.TABLE)) {
      Checks shown = new Checks();
      for (Check check : Checks.from(List.of(table)).list()) {
        boolean small =
            cells(known.get()).mentionsSmallCell(check.term() + " " + check.label())
                || (check.kind() == Check.Kind.FIT && study.minCell() > PEOPLE_IN_A_CHECK);
        // A failed check must still be told.
        shown.add(
            small
                ? new Check(
                    check.kind(),
                    check.scope(),
                    "withheld_" + (shown.list().size() + 1),
                    "a quantity that is withheld",
                    check.unit(),
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    check.passed() ? 0 : 2)
                : check);
      }
      return shown.toTable();
    }
    return table.take(new int[0]);
  }

  /** The fewest people behind what is shown of a model, if any of it is. */
  public OptionalInt smallest(String stage) {
    return aggregates(stage).stream()
        .mapToInt(known -> cells(known).smallest())
        .filter(people -> people < Integer.MAX_VALUE)
        .findFirst();
  }

  private SmallCells cells(Aggregates aggregates) {
    return cells.computeIfAbsent(aggregates.root().owner(), model -> examine(aggregates.root()));
  }

  private SmallCells examine(Aggregates model) {
    List<Step> steps =
        study.steps().stream()
            .filter(
                step ->
                    ownerOf(step.name()).equals(model.owner())
                        && !(step.stage() instanceof ExhibitStage
                            || step.stage() instanceof Diagnostic))
            .toList();
    Map<String, Formula> formulas = new TreeMap<>();
    steps.forEach(step -> collect(step.stage(), formulas));
    List<PlanDraft.ColumnUse> uses =
        study.columnUses().stream()
            .filter(use -> use.owner().equals(model.owner()) && use.option().startsWith("model."))
            .toList();
    SmallCells found = new SmallCells(study.minCell());
    for (String sample :
        Stream.concat(Stream.of(model.sample()), uses.stream().map(use -> use.sample().name()))
            .distinct()
            .filter(name -> isRestricted(name) && outcome.results().containsKey(name))
            .toList()) {
      List<PlanDraft.ColumnUse> own =
          uses.stream().filter(use -> use.sample().name().equals(sample)).toList();
      People people =
          people(
              sample,
              own.stream()
                  .filter(use -> PERSON.matcher(use.option()).matches())
                  .map(PlanDraft.ColumnUse::column)
                  .findFirst()
                  .orElse(""));
      found.examine(
          people,
          own.stream()
              .filter(use -> !NOT_SHOWN.matcher(use.option()).matches())
              .map(PlanDraft.ColumnUse::column)
              .distinct()
              .toList(),
          List.copyOf(formulas.values()));
      if (sample.equals(model.sample())) {
        found.examine(
            Estimates.merged(
                steps.stream()
                    .flatMap(step -> Stream.ofNullable(outcome.results().get(step.name())))
                    .flatMap(result -> Stream.ofNullable(result.tables().get(Estimates.TABLE)))
                    .map(store::read)
                    .toList()),
            people,
            model);
      }
    }
    return found;
  }

  /** By the id of the sample or of one that it reads, or else by the one given. */
  public People people(String sample, String id) {
    Table table = store.read(outcome.result(sample).table(Sample.DATA));
    Set<String> ancestors = study.withAncestors(List.of(sample));
    return new People(
        table,
        study.steps().stream()
            .filter(step -> ancestors.contains(step.name()))
            .map(step -> step.stage() instanceof CleanSample cleaning ? cleaning.id() : "")
            .filter(table::has)
            .reduce((earlier, later) -> later)
            .orElse(id));
  }

  /** The formulas among a stage's options, at any depth. */
  private static void collect(Object option, Map<String, Formula> formulas) {
    if (option instanceof Formula formula) {
      formulas.put(formula.canonical(), formula);
    } else if (option instanceof Record record) {
      RecordFields.of(record).values().forEach(value -> collect(value, formulas));
    } else if (option instanceof Collection<?> items) {
      items.forEach(value -> collect(value, formulas));
    } else if (option instanceof Map<?, ?> map) {
      map.values().forEach(value -> collect(value, formulas));
    }
  }
}
