package roy.pipelines.audit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.TableDigest;
import roy.econometrics.EstimationException;
import roy.pipelines.engine.Progress;
import roy.pipelines.engine.RunOutcome;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;

/**
 * Says how long an audit will take when its samples are about to start, and passes on the rest of
 * the progress.
 */
public final class Forecast implements Progress {
  /**
   * A first run that was quicker than this went mostly to loading and compiling code, so samples
   * are timed instead.
   */
  private static final double QUICK_SECONDS = 2;

  private static final int MOST_TRIALS = 30;

  /** What the engine and the store take for each job. */
  private static final double JOB_SECONDS = 0.015;

  private final Audit audit;
  private final RunOutcome own;
  private final Store store;
  private final int threads;
  private final Progress progress;
  private final Consumer<String> out;
  private final Map<String, Integer> missing = new LinkedHashMap<>();
  private int stored;

  /** {@code own} is the run of the study's own steps, whose times the store has. */
  public Forecast(
      Audit audit,
      RunOutcome own,
      Store store,
      int threads,
      Progress progress,
      Consumer<String> out) {
    this.audit = audit;
    this.own = own;
    this.store = store;
    this.threads = threads;
    this.progress = progress;
    this.out = out;
  }

  @Override
  public void replicates(String stage, int toCompute, int count) {
    if (audit.repeated().containsKey(stage)) {
      missing.put(stage, toCompute);
      stored += count - toCompute;
    }
  }

  @Override
  public void started(List<String> jobs) {
    int total = missing.values().stream().mapToInt(count -> count).sum();
    if (total > 0) {
      double seconds =
          audit.study().steps().stream()
                  .filter(step -> missing.getOrDefault(step.name(), 0) > 0)
                  .mapToDouble(step -> missing.getOrDefault(step.name(), 0) * secondsEach(step))
                  .sum()
              / Math.min(threads, total);
      out.accept(
          Numbers.count(total, "sample")
              + " to run"
              + (stored > 0 ? ", and " + Numbers.count(stored) + " stored" : "")
              + ". That will take about "
              + duration(seconds)
              + " on "
              + Numbers.count(threads, "core")
              + ".");
    }
    missing.clear();
    progress.started(jobs);
  }

  private double secondsEach(Step step) {
    List<String> repeated = audit.repeated().getOrDefault(step.name(), List.of());
    Set<String> keys =
        own.stages().stream()
            .filter(stage -> stage.hasResult() && repeated.contains(stage.name()))
            .map(StageRun::key)
            .collect(Collectors.toSet());
    double first = keys.isEmpty() ? 0 : store.history().cost(keys).seconds();
    AuditSamples samples = (AuditSamples) step.stage();
    if (first >= QUICK_SECONDS || samples.runsProgram()) {
      return first;
    }
    Map<String, Table> inputs = new TreeMap<>();
    step.inputs()
        .forEach(
            (name, input) -> {
              TableDigest table = own.result(input.stage()).table(input.table());
              inputs.put(name, store.read(table, input.columnsOf(table)));
            });
    try {
      return quickest(samples.task().prepare(new StageContext(inputs, 0L, null)))
          + (samples.hasLongReplicates() ? JOB_SECONDS : JOB_SECONDS / 10);
    } catch (DataException | EstimationException e) {
      // The stage itself is about to fail in the same way, and to say so.
      return 0;
    }
  }

  private static double quickest(IntFunction<Table> sample) {
    double quickest = Double.POSITIVE_INFINITY;
    double spent = 0;
    for (int trial = 1; trial <= MOST_TRIALS && spent < QUICK_SECONDS / 4; trial++) {
      long start = System.nanoTime();
      Objects.requireNonNull(sample.apply(trial));
      double seconds = (System.nanoTime() - start) / 1e9;
      quickest = Math.min(quickest, seconds);
      spent += seconds;
    }
    return quickest;
  }

  private static String duration(double seconds) {
    return seconds < 90
        ? Numbers.count(Math.ceil(seconds), "second")
        : seconds < 5400
            ? Numbers.count(Math.rint(seconds / 60), "minute")
            : Numbers.fixed(seconds / 3600, 1) + " hours";
  }

  @Override
  public void jobEnded(String label) {
    progress.jobEnded(label);
  }

  /** The reason why a stage of samples ran would spell out all of its steps. */
  @Override
  public void stageEnded(StageRun stage) {
    if (!stage.name().equals(Audit.PAGE)) {
      progress.stageEnded(
          new StageRun(
              stage.name(),
              stage.phase(),
              stage.status(),
              stage.reason().replaceFirst("(?s).*; (?=computed)", ""),
              stage.key(),
              stage.resultHash(),
              stage.seconds()));
    }
  }

  @Override
  public void stopped() {
    progress.stopped();
  }

  @Override
  public void warn(String message) {
    progress.warn(message);
  }
}
