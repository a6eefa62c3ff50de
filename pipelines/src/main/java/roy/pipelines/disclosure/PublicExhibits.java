package roy.pipelines.disclosure;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.data.TableDigest;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.study.Study;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.reports.Rendered;
import roy.stages.clean.CleanSample;
import roy.stages.clean.SampleExhibits;
import roy.stages.contract.Input;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;
import roy.stages.disclosure.Aggregates;
import roy.stages.disclosure.SafeSample;
import roy.stages.estimates.Estimates;
import roy.stages.inference.RelateModels;
import roy.stages.method.Sample;
import roy.stages.paper.AuthorTable;
import roy.stages.paper.ModelFigure;
import roy.stages.report.AssembleReport;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.RenderedTable;

/**
 * The output files of a study as others may see them. Where data is restricted, they are made again
 * from only what {@link Disclosure} lets through.
 */
public final class PublicExhibits {
  private final Study study;
  private final RunOutcome outcome;
  private final Store store;
  private final Disclosure disclosure;
  private final Map<String, Map<String, Table>> remade = new HashMap<>();
  private final Map<String, Integer> smallest = new HashMap<>();

  public PublicExhibits(Study study, RunOutcome outcome, Store store, Disclosure disclosure) {
    this.study = study;
    this.outcome = outcome;
    this.store = store;
    this.disclosure = disclosure;
    for (Step step : study.steps()) {
      if (disclosure.isRestricted(step.name())
          && (step.stage() instanceof ExhibitStage || step.name().equals(Step.REPORT))) {
        remade.put(step.name(), remake(step));
      }
    }
  }

  /** With the columns path and content. */
  public Table files() {
    return table(Step.REPORT, AssembleReport.FILES);
  }

  public List<Rendered> exhibits() {
    return sections()
        .flatMap(step -> RenderedTable.read(table(step.name(), Presentation.EXHIBITS)).stream())
        .toList();
  }

  private Stream<Step> sections() {
    return study.steps().stream().filter(step -> step.stage() instanceof ExhibitStage);
  }

  /**
   * For the data's holder: each exhibit of restricted data, whether it is whole, and the fewest
   * people behind a number in it.
   */
  public Table list() {
    TableBuilder list =
        new TableBuilder().texts("exhibit", "status").numbers("smallest_cell").texts("basis");
    for (Step step : sections().filter(own -> disclosure.isRestricted(own.name())).toList()) {
      String owner = Disclosure.ownerOf(step.name());
      String basis =
          Optional.ofNullable(study.aggregates().get(owner))
                  .filter(Aggregates::isOnTheAuthorsWord)
                  .isPresent()
              ? "partly the authors' word"
              : "counted";
      double people = smallest.containsKey(step.name()) ? smallest.get(step.name()) : Double.NaN;
      Map<String, String> whole = new LinkedHashMap<>();
      RenderedTable.read(stored(step.name(), Presentation.EXHIBITS))
          .forEach(exhibit -> whole.put(exhibit.id(), exhibit.csv()));
      for (Rendered exhibit : RenderedTable.read(table(step.name(), Presentation.EXHIBITS))) {
        list.row(
            exhibit.id(),
            exhibit.csv().equals(whole.remove(exhibit.id())) ? "whole" : "partly withheld",
            people,
            basis);
      }
      if (!whole.isEmpty()) {
        // An exhibit may be named after a level.
        list.row(
            owner + ": " + Numbers.count(whole.size(), "other exhibit"),
            "withheld",
            Double.NaN,
            "");
      }
      int all = stored(step.name(), Estimates.TABLE).rows();
      int shown = table(step.name(), Estimates.TABLE).rows();
      if (all > 0) {
        list.row(
            "estimates.csv: " + owner,
            shown == all ? "whole" : shown == 0 ? "withheld" : "partly withheld",
            shown == 0 ? Double.NaN : people,
            shown == 0 ? "" : basis);
      }
    }
    return list.build();
  }

  private Table stored(String stage, String name) {
    return store.read(outcome.result(stage).table(name));
  }

  private Table table(String stage, String name) {
    if (!disclosure.isRestricted(stage) || name.equals(Sample.LABELS)) {
      return stored(stage, name);
    }
    if (name.equals(Stage.WARNINGS)) {
      int count = outcome.result(stage).table(name).rows();
      return Table.of(
          Column.ofTexts(
              "message",
              Stream.of(
                      Numbers.count(count, "warning")
                          + " withheld, as warnings may quote the restricted data.")
                  .limit(Math.min(1, count))
                  .toArray(String[]::new)));
    }
    Table own = remade.getOrDefault(stage, Map.of()).get(name);
    if (own != null) {
      return own;
    }
    TableDigest digest = outcome.result(stage).table(name);
    return name.equals(CleanSample.SELECTION) && isSample(stage)
        ? SafeSample.selection(stored(stage, name), study.minCell())
        : disclosure.shown(stage, name, store.read(digest));
  }

  private boolean isSample(String stage) {
    return study.select(stage).get(0).stage() instanceof CleanSample;
  }

  private Map<String, Table> remake(Step step) {
    Map<String, Table> inputs = new HashMap<>();
    step.inputs()
        .forEach(
            (name, input) -> {
              if (step.stage() instanceof SampleExhibits described && name.equals(Sample.DATA)) {
                describable(step, described, input).ifPresent(table -> inputs.put(name, table));
              } else {
                Table table = table(input.stage(), input.table());
                inputs.put(name, table.select(input.columnsOf(table.digest())));
              }
            });
    Map<String, String> keys =
        outcome.stages().stream().collect(Collectors.toMap(StageRun::name, StageRun::key));
    inputs.put(Step.PROVENANCE, study.provenance(name -> keys.getOrDefault(name, "")));
    inputs.put(ExhibitStage.RESTRICTED, Table.of(Column.ofNumbers("min_cell", study.minCell())));
    StageContext context = new StageContext(inputs, null, null);
    if (!(step.stage() instanceof ExhibitStage section)) {
      return step.stage().run(context);
    }
    Stream.concat(Stream.of(step.name()), step.upstream().stream())
        .map(
            stage ->
                smallest.containsKey(stage)
                    ? OptionalInt.of(smallest.get(stage))
                    : (step.stage() instanceof AuthorTable
                            || step.stage() instanceof ModelFigure
                            || step.stage() instanceof RelateModels.Section)
                        ? OptionalInt.empty()
                        : disclosure.smallest(stage))
        .flatMapToInt(OptionalInt::stream)
        .min()
        .ifPresent(people -> smallest.put(step.name(), people));
    Map<String, Table> tables = new HashMap<>();
    try {
      tables.putAll(section.run(context));
    } catch (RuntimeException needsWhatIsWithheld) {
      tables.putAll(new ReleasedExhibits(section.subject()).run(context));
    }
    // A finding that has lost a number no longer says what it should.
    List<String> before = stored(step.name(), Presentation.FINDINGS).texts("finding");
    tables.computeIfPresent(
        Presentation.FINDINGS,
        (name, findings) -> findings.filter(row -> before.contains(findings.text("finding", row))));
    return tables;
  }

  /**
   * Nothing, if another described sample has all but a few of its rows: the two means would give
   * those away.
   */
  private Optional<Table> describable(Step step, SampleExhibits described, Input input) {
    TableDigest digest = outcome.result(input.stage()).table(input.table());
    boolean nested =
        sections()
            .filter(
                other ->
                    other.stage() instanceof SampleExhibits
                        && disclosure.isRestricted(other.name()))
            .mapToInt(
                other ->
                    digest.rows()
                        - outcome
                            .result(Disclosure.ownerOf(other.name()))
                            .table(Sample.DATA)
                            .rows())
            .anyMatch(gap -> gap > 0 && gap < study.minCell());
    SafeSample safe =
        SafeSample.of(
            disclosure.people(input.stage(), ""),
            input.columnsOf(digest),
            described.by(),
            study.minCell());
    smallest.put(step.name(), safe.table().isPresent() ? safe.smallest() : digest.rows());
    return safe.table().filter(table -> !nested);
  }
}
