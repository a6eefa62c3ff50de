package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.Permissions;
import roy.data.Table;
import roy.pipelines.engine.Driver;
import roy.pipelines.engine.Engine;
import roy.pipelines.engine.Progress;
import roy.pipelines.engine.Rehearsal;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.engine.RunRequest;
import roy.pipelines.engine.Staleness;
import roy.pipelines.engine.Turns;
import roy.pipelines.execute.EmbeddedRunner;
import roy.pipelines.execute.Failure;
import roy.pipelines.execute.FlinkRunner;
import roy.pipelines.execute.JobRunner;
import roy.pipelines.lock.LockFile;
import roy.pipelines.output.OutputFolder;
import roy.pipelines.output.SampleExports;
import roy.pipelines.study.Study;
import roy.provenance.CodeFingerprint;
import roy.provenance.SharedFolder;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.provenance.StudyNames;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Draws;
import roy.stages.report.AssembleReport;

/** A command that may have to compute stages, and the flags that say how. */
abstract class RunningCommand extends StudiesCommand {
  /** Of the studies. Each holds its tables in memory. */
  private static final int MOST_AT_ONCE = 4;

  /** Where tasks run. */
  enum Runner {
    EMBEDDED,
    FLINK
  }

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Runs this many tasks at once on this machine (default: one for each core).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--skip-missing",
      description = "Passes over, and lists, studies whose data is absent.")
  boolean skipMissing;

  @Option(
      names = "--allow-scripts",
      description = "Lets the study run its own scripts, which can do anything that you can.")
  boolean allowScripts;

  @Option(names = "--runner", paramLabel = "NAME", description = "embedded (default) or flink.")
  Runner runner = Runner.EMBEDDED;

  @Option(
      names = "--flink-master",
      paramLabel = "HOST:PORT",
      description = "The REST address of Flink's job manager.")
  String flinkMaster = "";

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description =
          "A folder that all workers see under the same path (default: within the store).")
  @Nullable Path work;

  @Option(
      names = "--flink-conf",
      paramLabel = "DIR",
      description = "The folder of the cluster's config.yaml, with its settings for TLS.")
  @Nullable Path flinkConf;

  private final Turns turns = new Turns();
  private Semaphore cores = new Semaphore(0, true);
  private int atOnce = 1;

  RunningCommand(Console console) {
    super(console);
  }

  /** Does the command's work on a valid study whose files are all there. */
  abstract int run(Study study, Store open) throws IOException;

  /** Throws if the command's own flags do not suit a valid study. */
  void check(Study study) throws IOException {}

  Store openStore() {
    return Store.open(store);
  }

  /** The name under which the store remembers this command's runs of a study. */
  String history(String name) {
    return name;
  }

  /** A folder from which to take results that the store lacks. */
  Optional<SharedFolder> shared() {
    return Optional.empty();
  }

  /** Whether results that came from a shared folder may be used. */
  boolean trustsPulled() {
    return true;
  }

  final SharedFolder sharedFolder(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new DataException("%s: There is no such folder.", folder);
    }
    return new SharedFolder(folder, this::warn);
  }

  /** Whether the files of the output folder are this command's to change. */
  boolean writesOutputs() {
    return true;
  }

  @Override
  int run() throws IOException {
    if (threads < 1 || threads > 4096) {
      throw new DataException("--threads must be from 1 to 4096.");
    }
    // A stage that has cores to itself spreads a large table's columns over this pool.
    System.setProperty(
        "java.util.concurrent.ForkJoinPool.common.parallelism",
        Integer.toString(Math.min(threads, Runtime.getRuntime().availableProcessors()) - 1));
    if (runner == Runner.FLINK
        ? !flinkMaster.matches("[^\\s/]+:\\d{1,5}")
        : !flinkMaster.isEmpty()) {
      throw new DataException("--runner flink and --flink-master HOST:PORT go together.");
    }
    if (flinkConf != null
        && !Files.isRegularFile(flinkConf.resolve("config.yaml"))
        && !Files.isRegularFile(flinkConf.resolve("flink-conf.yaml"))) {
      throw new DataException("--flink-conf must be a folder with config.yaml or flink-conf.yaml.");
    }

    if (!Store.exists(store)) {
      WarmUp.start();
    }
    List<Study> studies = studies();
    if (!areValid(studies)) {
      return ExitStatus.BAD_INPUT;
    }
    int status = ExitStatus.DONE;
    List<Study> runnable = studies.stream().filter(study -> study.missing().isEmpty()).toList();
    if (!runnable.isEmpty()) {
      try (Store open = openStore()) {
        open.network()
            .ifPresent(
                kind ->
                    warn(
                        "The store "
                            + store
                            + " is on a network file system ("
                            + kind
                            + "), which DuckDB advises against. Put it on a local disk with --store, and share results with roy push."));
        for (Study study : runnable) {
          confine(study, open.folder());
          if (writesOutputs()) {
            confine(study, Permissions.createFolders(out.resolve(study.name())));
          }
        }
        get(CodeFingerprint.class).recall(store);
        cores = new Semaphore(threads, true);
        if (writesOutputs() && runnable.size() > 1) {
          for (Study study : runnable) {
            new OutputFolder(out, study).announce();
          }
        }
        atOnce = Math.min(runnable.size(), Math.min(threads, MOST_AT_ONCE));
        status =
            turns.runAll(
                runnable.stream()
                    .<Turns.Work>map(study -> () -> runWithCells(study, open))
                    .toList(),
                atOnce);
        get(CodeFingerprint.class).leave(store);
      }
    }
    for (Study study : studies) {
      study
          .missing()
          .forEach(
              source ->
                  console
                      .out()
                      .println("Skipped " + study.name() + ": " + source.howToGet(study.file())));
    }
    return status;
  }

  /** First finds the subgroups that its grids are split by. */
  private int runWithCells(Study first, Store open) throws IOException {
    Study study = first;
    while (get(Staleness.class).levels(study, open.catalog()).size() < study.levelSteps().size()) {
      Study unsettled = study;
      int status =
          compute(
              study,
              open,
              study.levelSteps().stream().map(Step::name).toList(),
              List.of(),
              outcome -> {
                int found = statusOf(unsettled, outcome);
                if (found != ExitStatus.DONE && writesOutputs()) {
                  publish(unsettled, outcome, open, "");
                }
                return found;
              });
      if (status != ExitStatus.DONE) {
        return status;
      }
      study = withCells(study, open.catalog());
      if (refuse(study)) {
        return ExitStatus.BAD_INPUT;
      }
    }
    return run(study, open);
  }

  private boolean areValid(List<Study> studies) throws IOException {
    boolean valid = true;
    Set<String> names = new HashSet<>();
    for (Study study : studies) {
      if (!names.add(Table.fold(study.name()))) {
        throw new DataException(
            "Two studies are named %s, and would share an output folder. Rename one.",
            study.name());
      }
      if (!skipMissing) {
        study
            .missing()
            .forEach(
                source -> study.problems().error(source.place(), source.howToGet(study.file())));
      }
      if (study.problems().hasErrors()) {
        Rehearsal.findErrors(study);
        valid = !refuse(study) && valid;
        // A slip on the command line says nothing against the last report.
        if (writesOutputs()
            && Files.exists(study.file())
            && assignments.isEmpty()
            && profile.isEmpty()) {
          new OutputFolder(out, study).markOutdated(study.problems().errors());
        }
      } else if (!allowScripts && !study.scripts().isEmpty()) {
        Step script = study.scripts().get(0);
        throw new DataException(
            "%s: %s runs a script, which can do anything that you can. Read the study and its scripts, and then add --allow-scripts.",
            script.place(), script.name());
      } else {
        if (writesOutputs()) {
          new OutputFolder(out, study).requireOwn();
        }
        if (study.missing().isEmpty()) {
          check(study);
        }
        study
            .outsideFiles()
            .forEach(
                file ->
                    console
                        .err()
                        .println(
                            "["
                                + study.name()
                                + "] reads "
                                + RunSummary.printable(file.toString())
                                + ", from outside its folder"));
      }
    }
    return valid;
  }

  /** Runs what the targets need, and hands the outcome on. */
  final int compute(
      Study study,
      Store open,
      List<String> targets,
      List<String> forced,
      Engine.Delivery<Integer> then)
      throws IOException {
    return compute(study, open, targets, forced, UnaryOperator.identity(), then);
  }

  /** The same, with something that hears of the progress first. */
  final int compute(
      Study study,
      Store open,
      List<String> targets,
      List<String> forced,
      UnaryOperator<Progress> first,
      Engine.Delivery<Integer> then)
      throws IOException {
    // Two bars cannot share a line.
    Progress progress =
        new ConsoleProgress(
            atOnce > 1
                ? new Console(console.out(), console.err(), console.environment(), 0)
                : console,
            study.name());
    JobRunner here = new EmbeddedRunner(cores);
    JobRunner jobs =
        runner == Runner.FLINK
            ? new FlinkRunner(flinkMaster, Optional.ofNullable(flinkConf), here)
            : here;
    return get(Engine.class)
        .run(
            study,
            open,
            new RunRequest(
                history(new StudyNames(open.folder()).claim(study.name(), study.file())),
                targets,
                forced,
                threads,
                jobs,
                new Driving(study),
                Optional.ofNullable(work),
                shared(),
                trustsPulled()),
            first.apply(progress),
            then);
  }

  private final class Driving implements Driver {
    private final Study study;
    private boolean started;

    Driving(Study study) {
      this.study = study;
    }

    @Override
    public void computing() throws IOException {
      WarmUp.start();
      if (writesOutputs() && !started) {
        new OutputFolder(out, study).start();
      }
      started = true;
    }

    @Override
    public <T> T whileIdle(Supplier<T> waiting) {
      return turns.without(waiting);
    }

    @Override
    public boolean cancels(Set<String> stages) {
      return isPointless(study, stages);
    }

    /** A cluster's size is not known. */
    @Override
    public int width() {
      return runner == Runner.FLINK ? Integer.MAX_VALUE : threads;
    }
  }

  /** Whether a run that is computing these stages should be given up. */
  boolean isPointless(Study study, Set<String> stages) {
    return false;
  }

  /** Brings the whole study and its report up to date, and goes on only if that succeeds. */
  final int complete(Study study, Store open, Engine.Delivery<Integer> then) throws IOException {
    return compute(
        study,
        open,
        List.of(Step.REPORT),
        List.of(),
        outcome -> {
          publish(study, outcome, open, "");
          int status = statusOf(study, outcome, open);
          return status == ExitStatus.DONE ? then.accept(outcome) : status;
        });
  }

  private static Map<String, Failure> errors(Study study, RunOutcome outcome) {
    Map<String, Failure> errors = new LinkedHashMap<>();
    for (Step step : study.steps()) {
      Failure failure = outcome.failures().get(step.name());
      if (failure != null) {
        errors.put(step.place() + ": " + Study.describe(step) + ": " + failure.message(), failure);
      }
    }
    return errors;
  }

  /**
   * Makes the output folder that of this run, which was to stop at {@code stage} if that is not
   * empty.
   */
  final OutputFolder publish(Study study, RunOutcome outcome, Store open, String stage)
      throws IOException {
    OutputFolder folder = new OutputFolder(out, study);
    List<String> reasons = new ArrayList<>(study.problems().errors());
    reasons.addAll(errors(study, outcome).keySet());
    if (outcome.report().isPresent()) {
      StoredResult report = outcome.report().get();
      folder.publish(
          report,
          open.readOften(report.table(AssembleReport.MANIFEST)),
          () -> open.read(report.table(AssembleReport.FILES)));
    } else {
      folder.withdraw(
          reasons.isEmpty() ? List.of("The run stopped at " + stage + ", as asked.") : reasons);
    }
    folder.writeRun(outcome.stages(), threads);
    SampleExports.update(out.resolve(study.name()), study.exports(), outcome.results(), open);
    return folder;
  }

  /**
   * The same, where a bootstrap that was given up counts as a failure, though the report is
   * written.
   */
  final int statusOf(Study study, RunOutcome outcome, Store open) {
    boolean givenUp =
        outcome.results().values().stream()
            .flatMap(
                result -> open.readOften(result.table(Stage.WARNINGS)).texts("message").stream())
            .anyMatch(message -> message.startsWith(Draws.FAILED));
    if (givenUp) {
      console
          .err()
          .println(
              study.name()
                  + ": a bootstrap was given up, so some estimates lack their standard errors.");
    }
    return Math.max(statusOf(study, outcome), givenUp ? ExitStatus.FAILED : ExitStatus.DONE);
  }

  /** Prints the run's errors, and gives its exit status. */
  final int statusOf(Study study, RunOutcome outcome) {
    Map<String, Failure> errors = errors(study, outcome);
    errors.forEach(this::error);
    if (refuse(study) || errors.values().stream().anyMatch(Failure::badInput)) {
      return ExitStatus.BAD_INPUT;
    }
    return errors.isEmpty() ? ExitStatus.DONE : ExitStatus.FAILED;
  }

  /** The lock of a study under this command's profile. */
  final Path lockFile(Study study) {
    return LockFile.of(study.file(), profileOf(study));
  }
}
