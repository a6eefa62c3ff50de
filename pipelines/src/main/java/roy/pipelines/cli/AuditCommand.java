package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.AtomicFiles;
import roy.data.DataException;
import roy.data.Table;
import roy.pipelines.audit.Audit;
import roy.pipelines.audit.Forecast;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.execute.Failure;
import roy.pipelines.study.Study;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.audit.AssembleAudit;

/** {@code roy audit}. */
@Command(
    name = "audit",
    description =
        "Runs a study's estimators on samples whose truth is known, and reports their bias and coverage.")
final class AuditCommand extends RunningCommand {
  private static final int MOST_SAMPLES = 100_000;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "Audits this model and its policies alone.")
  String model = "";

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "The number of samples of each model (default: 100).")
  int samples = 100;

  AuditCommand(Console console) {
    super(console);
  }

  @Override
  boolean writesOutputs() {
    return false;
  }

  /**
   * Apart from the study's own, so that {@code diff} and {@code gc} do not take an audit for a run.
   */
  @Override
  String history(String name) {
    return name + "/audit";
  }

  @Override
  void check(Study study) {
    if (samples < 1 || samples > MOST_SAMPLES) {
      throw new DataException("--samples must be from 1 to %,d.", MOST_SAMPLES);
    }
    Audit.of(study, model, samples, Set.of());
  }

  @Override
  int run(Study study, Store open) throws IOException {
    Audit whole = Audit.of(study, model, samples, Set.of());
    Path folder = out.resolve(study.name());
    return compute(
        whole.study(),
        open,
        whole.ownSteps(),
        List.of(),
        own -> {
          if (study.problems().hasErrors()
              || own.failures().values().stream().anyMatch(Failure::badInput)) {
            withdraw(folder);
            return statusOf(whole.study(), own);
          }
          Audit audit;
          try {
            audit = Audit.of(study, model, samples, own.failures().keySet());
          } catch (DataException nothingLeft) {
            withdraw(folder);
            return statusOf(whole.study(), own);
          }
          int status =
              compute(
                  audit.study(),
                  open,
                  List.of(Audit.PAGE),
                  List.of(),
                  progress ->
                      new Forecast(
                          audit,
                          own,
                          open,
                          threads,
                          progress,
                          line -> console.err().println("[" + study.name() + "] " + line)),
                  outcome -> publish(audit.study(), outcome, open, folder));
          // A simulated source's one draw may fail where others do not, and the samples need
          // nothing of it.
          return audit.repeated().equals(whole.repeated())
              ? status
              : Math.max(status, statusOf(whole.study(), own));
        });
  }

  private int publish(Study study, RunOutcome outcome, Store open, Path folder) throws IOException {
    StoredResult page = outcome.results().get(Audit.PAGE);
    if (page == null) {
      withdraw(folder);
      return statusOf(study, outcome);
    }
    Table files = open.read(page.table(AssembleAudit.FILES));
    for (int row = 0; row < files.rows(); row++) {
      AtomicFiles.update(folder.resolve(files.text("path", row)), files.text("content", row));
    }
    console.out().println();
    console.out().println("Audit: " + RunSummary.printable(study.title()));
    open.read(page.table(AssembleAudit.SUMMARY))
        .texts("line")
        .forEach(line -> console.out().println(RunSummary.printable(line)));
    console.out().println();
    console
        .out()
        .println(
            "An audit assumes that the model is true, so it tests the estimator, not the model.");
    console.out().println("Audit: " + folder.resolve(AssembleAudit.PAGE));
    return page.table(AssembleAudit.HOPELESS).rows() > 0 ? ExitStatus.FAILED : ExitStatus.DONE;
  }

  /** An earlier audit must not pass for this one. Its samples stay in the store. */
  private static void withdraw(Path folder) throws IOException {
    for (String path : AssembleAudit.PATHS) {
      Files.deleteIfExists(folder.resolve(path));
    }
  }
}
