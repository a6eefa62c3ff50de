package roy.pipelines.lock;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import roy.data.TableDigest;
import roy.pipelines.disclosure.Disclosure;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.study.Study;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.clean.ReadCodebook;
import roy.stages.clean.ScriptOutput;
import roy.stages.clean.StackFiles;
import roy.stages.contract.Diagnostic;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;
import roy.stages.report.ExhibitStage;

/** The results of a study, by stage and table, with the settings and the files that gave them. */
public final class Lock {

  /** These tables describe results, and are none. */
  static final Set<String> UNLOCKED =
      Set.of(
          Stage.WARNINGS,
          Sample.LABELS,
          Covariances.TABLE,
          Estimates.STATISTICS,
          ReadCodebook.LAYOUT,
          ScriptOutput.LOG,
          ScriptOutput.SOFTWARE,
          ScriptOutput.FIGURES);

  final List<String> settings;
  final Map<String, String> files;
  final Map<String, Map<String, LockedTable>> stages;

  Lock(
      List<String> settings,
      Map<String, String> files,
      Map<String, Map<String, LockedTable>> stages) {
    this.settings = settings;
    this.files = files;
    this.stages = stages;
  }

  /** The KEY=VALUE settings under which the study is to be run. */
  public List<String> settings() {
    return settings;
  }

  /** Exhibits and checks are left out: they hold wording and layout, and follow from the rest. */
  public static List<Step> stepsOf(Study study) {
    return study.steps().stream()
        .filter(
            step ->
                !(step.stage() instanceof ExhibitStage || step.stage() instanceof Diagnostic)
                    && !step.name().equals(Step.REPORT))
        .toList();
  }

  /** Of a run in which every stage has a result. */
  public static Lock of(Study study, List<String> settings, RunOutcome outcome, Store store) {
    Disclosure disclosure = new Disclosure(study, outcome, store);
    Map<String, Map<String, LockedTable>> stages = new LinkedHashMap<>();
    for (Step step : stepsOf(study)) {
      Map<String, LockedTable> tables = new TreeMap<>();
      outcome
          .result(step.name())
          .tables()
          .forEach(
              (name, table) -> {
                if (!UNLOCKED.contains(name)) {
                  tables.put(name, locked(step, name, table, disclosure, store));
                }
              });
      if (!tables.isEmpty()) {
        stages.put(step.name(), tables);
      }
    }
    Map<String, String> files = new TreeMap<>();
    study.files().values().stream()
        .filter(file -> stages.containsKey(file.name()))
        .forEach(file -> files.put(file.name(), file.hash()));
    return new Lock(settings, files, stages);
  }

  static LockedTable locked(
      Step step, String name, TableDigest table, Disclosure disclosure, Store store) {
    if (disclosure.isRestricted(step.name()) && name.equals(Estimates.TABLE)) {
      return LockedTable.rounded(
          table.hash(), disclosure.shown(step.name(), name, store.read(table)));
    }
    return disclosure.isRestricted(step.name())
            || step.file() != null
            || step.stage() instanceof StackFiles
        ? LockedTable.hashOnly(table.hash())
        : LockedTable.of(store.read(table));
  }

  /** Whether a stored result has all the tables of one of its stages. */
  public boolean names(StoredResult result) {
    return stages.values().stream()
        .anyMatch(
            tables ->
                tables.entrySet().stream()
                    .allMatch(
                        table ->
                            result.tables().containsKey(table.getKey())
                                && result
                                    .table(table.getKey())
                                    .hash()
                                    .equals(table.getValue().hash())));
  }
}
