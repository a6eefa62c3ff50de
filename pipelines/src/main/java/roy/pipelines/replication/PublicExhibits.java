package roy.pipelines.replication;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import roy.data.Column;
import roy.data.Table;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.study.Study;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.reports.Rendered;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.report.AssembleReport;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.RenderedTable;

/**
 * The output files of a study as others may see them. Where data is restricted, they are made again
 * without what describes single rows.
 */
final class PublicExhibits {
  private final Study study;
  private final RunOutcome outcome;
  private final Store store;
  private final Set<String> restricted;
  private final Map<String, Map<String, Table>> remade = new HashMap<>();

  PublicExhibits(Study study, RunOutcome outcome, Store store) {
    this.study = study;
    this.outcome = outcome;
    this.store = store;
    restricted = study.restricted();
    for (Step step : study.steps()) {
      if (restricted.contains(step.name())
          && (step.stage() instanceof ExhibitStage || step.name().equals(Step.REPORT))) {
        remade.put(step.name(), remake(step));
      }
    }
  }

  /** With the columns path and content. */
  Table files() {
    return table(Step.REPORT, AssembleReport.FILES);
  }

  List<Rendered> exhibits() {
    return study.steps().stream()
        .filter(step -> step.stage() instanceof ExhibitStage)
        .flatMap(step -> RenderedTable.read(table(step.name(), Presentation.EXHIBITS)).stream())
        .toList();
  }

  private Table table(String stage, String name) {
    Table own = remade.getOrDefault(stage, Map.of()).get(name);
    Table table = own != null ? own : store.read(outcome.result(stage).table(name));
    if (restricted.contains(stage) && name.equals(Estimates.TABLE)) {
      return table.filter(row -> !Estimates.isByUnit(table.text("group", row)));
    }
    if (restricted.contains(stage)
        && name.equals(Stage.WARNINGS)
        && study.files().containsKey(stage)
        && table.rows() > 0) {
      return Table.of(
          Column.ofTexts(
              "message",
              "The warnings about this restricted file are withheld, as they may quote its cells."));
    }
    return table;
  }

  private Map<String, Table> remake(Step step) {
    Map<String, Table> inputs = new HashMap<>();
    step.inputs()
        .forEach(
            (name, input) -> {
              Table table = table(input.stage(), input.table());
              inputs.put(name, table.select(input.columnsOf(table.digest())));
            });
    Map<String, String> keys =
        outcome.stages().stream().collect(Collectors.toMap(StageRun::name, StageRun::key));
    inputs.put(Step.PROVENANCE, study.provenance(name -> keys.getOrDefault(name, "")));
    inputs.put(ExhibitStage.RESTRICTED, Table.of(Column.ofTexts("stage", step.name())));
    StageContext context = new StageContext(inputs, null, null);
    Map<String, Table> tables = new HashMap<>(step.stage().run(context));
    tables.put(Stage.WARNINGS, context.warnings());
    return tables;
  }
}
