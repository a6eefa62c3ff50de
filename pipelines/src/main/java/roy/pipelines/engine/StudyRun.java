package roy.pipelines.engine;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roy.data.Table;
import roy.data.TableDigest;
import roy.pipelines.execute.EmbeddedRunner;
import roy.pipelines.execute.Failure;
import roy.pipelines.execute.Job;
import roy.pipelines.execute.JobResult;
import roy.pipelines.study.Study;
import roy.provenance.Block;
import roy.provenance.PulledKeys;
import roy.provenance.SharedFolder;
import roy.provenance.StageKey;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.Step;
import roy.stages.method.Sample;

/**
 * One run of one study. Every stage whose inputs are known is found in the store or becomes a job.
 * A wave of jobs starts whenever the runner has room, and each result is committed the moment that
 * it arrives.
 *
 * <p>No stage beyond the clean phase starts until the columns that the study names have been
 * checked.
 */
final class StudyRun {
  /** Each job holds a copy of its task, so a wave takes no more blocks of one stage. */
  private static final int MOST_BLOCKS = 500;

  /** A stage that is being computed. */
  private static final class Active {
    final Step step;
    final String reason;
    @Nullable Replicates replicates;
    final Deque<Block> unsent = new ArrayDeque<>();
    int underWay;
    double seconds;

    Active(Step step, String reason) {
      this.step = step;
      this.reason = reason;
    }
  }

  /** What a job is for: a block of a stage's replicates, or the stage itself. */
  private record Purpose(Active stage, Optional<Block> block) {}

  private final Study study;
  private final Keys keys;
  private final Store store;
  private final Scratch scratch;
  private final RunRequest request;
  private final Progress progress;
  private final Set<String> wanted;
  private final PulledKeys pulled;
  private final Map<String, StageRun> ended = new HashMap<>();
  private final Map<String, Active> active = new LinkedHashMap<>();
  private final Map<String, Failure> failures = new LinkedHashMap<>();

  /** Of the jobs that are under way, by their id. */
  private final Map<Integer, Purpose> purposes = new HashMap<>();

  private int jobsMade;
  private boolean checked;
  private final Set<String> checkedSamples = new HashSet<>();

  StudyRun(
      Study study, Keys keys, Store store, Scratch scratch, RunRequest request, Progress progress)
      throws IOException {
    this.study = study;
    this.pulled = new PulledKeys(store);
    this.keys = keys;
    this.store = store;
    this.scratch = scratch;
    this.request = request;
    this.progress = progress;
    this.wanted = study.withAncestors(request.targets());
  }

  RunOutcome run() throws IOException {
    try (Waves waves = new Waves(request, scratch.folder())) {
      compute(waves);
    } finally {
      progress.stopped();
    }
    lookUpTheRest();
    List<StageRun> stages =
        study.steps().stream().map(step -> Objects.requireNonNull(ended.get(step.name()))).toList();
    store.record(request.history(), stages, keys.known());
    Map<String, StoredResult> results = new LinkedHashMap<>();
    stages.forEach(
        stage -> keys.result(stage.name()).ifPresent(result -> results.put(stage.name(), result)));
    return new RunOutcome(stages, results, failures, keys.result(Step.REPORT));
  }

  private void compute(Waves waves) throws IOException {
    boolean news = true;
    boolean quiet = false;
    boolean unpublished = false;
    while (true) {
      if (waves.pending() == 0 || (news && quiet && waves.pending() < request.driver().width())) {
        List<Job> jobs = nextWave();
        news = false;
        if (!jobs.isEmpty()) {
          request.driver().computing();
          progress.started(jobs.stream().map(Job::label).toList());
          scratch.folder().open();
          waves.start(jobs);
        }
      }
      if (waves.pending() == 0) {
        return;
      }
      if (request.driver().cancels(active.keySet())) {
        throw new CancellationException("the run was given up");
      }
      Optional<Waves.Ended> next = waves.next();
      quiet = next.isEmpty();
      if (next.isPresent()) {
        int before = ended.size();
        jobEnded(next.get().job(), next.get().result());
        news = true;
        unpublished |= ended.size() > before;
      } else if (unpublished) {
        store.publish();
        unpublished = false;
      }
    }
  }

  private List<Job> nextWave() throws IOException {
    List<Job> jobs = new ArrayList<>();
    for (Active waiting : List.copyOf(active.values())) {
      if (waiting.underWay == 0 || !waiting.unsent.isEmpty()) {
        advance(waiting, jobs);
      }
    }
    for (Step step : study.steps()) {
      if (!wanted.contains(step.name())
          || ended.containsKey(step.name())
          || active.containsKey(step.name())) {
        continue;
      }
      if (step.phase() != Phase.CLEAN && !mayLeaveCleaning()) {
        break;
      }
      Optional<String> broken =
          step.upstream().stream()
              .filter(name -> ended.containsKey(name) && keys.result(name).isEmpty())
              .findFirst();
      if (broken.isPresent()) {
        skip(
            step,
            "it needs "
                + broken.get()
                + ", which "
                + (failures.containsKey(broken.get()) ? "failed" : "was skipped"));
      } else if (ended.keySet().containsAll(step.upstream())) {
        start(step, jobs);
      }
    }
    return jobs;
  }

  private boolean mayLeaveCleaning() {
    if (!checked
        && study.steps().stream()
            .allMatch(
                s ->
                    s.phase() != Phase.CLEAN
                        || !wanted.contains(s.name())
                        || ended.containsKey(s.name()))) {
      checked = true;
    }
    // A sample that reads a model is known only later.
    Set<String> known =
        study.columnUses().stream()
            .map(use -> use.sample().name())
            .filter(name -> checked && ended.containsKey(name) && !checkedSamples.contains(name))
            .collect(Collectors.toSet());
    if (checkedSamples.addAll(known)) {
      study.checkColumns(
          name ->
              keys.result(name)
                  .filter(unused -> known.contains(name))
                  .map(result -> result.table(Sample.DATA)));
    }
    return checked && !study.problems().hasErrors();
  }

  private void start(Step step, List<Job> jobs) throws IOException {
    StageKey key = keys.of(step);
    boolean forced =
        request.forced().contains(step.name())
            || (!request.trusting()
                && (pulled.has(key.hash()) || keys.families(step).stream().anyMatch(pulled::has)));
    Optional<StoredResult> stored = store.catalog().find(key.hash());
    if (stored.isPresent() && !forced) {
      succeed(step, stored.get(), StageRun.Status.CACHED, "its key is in the store", 0);
      return;
    }
    Optional<SharedFolder> shared = request.shared().filter(folder -> !forced);
    Optional<StoredResult> taken =
        shared.flatMap(folder -> Sharing.take(step, keys, store, folder, pulled));
    if (taken.isPresent()) {
      succeed(step, taken.get(), StageRun.Status.CACHED, "its key is in the shared folder", 0);
      return;
    }
    Active stage =
        new Active(
            step,
            stored.isPresent()
                ? "forced"
                : store.catalog().whyStale(request.history(), step.name(), key));
    active.put(step.name(), stage);
    if (step.stage() instanceof ReplicatedStage replicated) {
      String family = keys.family(step, replicated.task()).hash();
      if (shared.isPresent()) {
        shared.get().pullBlocks(family, replicated.replicates(), store, pulled);
      }
      int rows =
          Optional.ofNullable(step.inputs().get(Sample.DATA))
              .map(input -> keys.table(input).rows())
              .orElse(0);
      Replicates replicates =
          Replicates.cover(
              family,
              replicated.replicates(),
              replicated.hasLongReplicates() ? 1 : Replicates.blockSize(rows),
              forced ? List.of() : store.catalog().blocks(family));
      stage.replicates = replicates;
      stage.unsent.addAll(replicates.missing());
      progress.replicates(step.name(), replicates.computed(), replicates.count());
    }
    advance(stage, jobs);
  }

  /**
   * Adds the next blocks of a stage's replicates, or once they are all stored, the stage itself.
   */
  private void advance(Active stage, List<Job> jobs) throws IOException {
    if (stage.unsent.isEmpty()) {
      jobs.add(stageJob(stage));
      return;
    }
    Map<String, String> inputs = inputs(stage.step, true);
    for (int k = 0; k < MOST_BLOCKS && !stage.unsent.isEmpty(); k++) {
      jobs.add(
          job(
              new Purpose(stage, Optional.of(stage.unsent.remove())),
              ((ReplicatedStage) stage.step.stage()).task(),
              inputs));
    }
  }

  private Job stageJob(Active stage) throws IOException {
    Map<String, String> inputs = inputs(stage.step, false);
    if (stage.replicates != null) {
      inputs.put(
          ReplicatedStage.REPLICATES,
          scratch
              .folder()
              .put(
                  stage.replicates.join(
                      this::rowsOf, ((ReplicatedStage) stage.step.stage()).fold())));
    }
    Optional<Table> provenance = keys.provenance(stage.step);
    if (provenance.isPresent()) {
      inputs.put(Step.PROVENANCE, scratch.folder().put(provenance.get()));
    }
    return job(new Purpose(stage, Optional.empty()), stage.step.stage(), inputs);
  }

  private Table rowsOf(Block block) {
    TableDigest rows =
        store.catalog().find(block.key()).orElseThrow().table(ReplicatedStage.REPLICATES);
    Table read = scratch.read(rows, rows.names());
    scratch.folder().release(rows.hash());
    return read;
  }

  private Map<String, String> inputs(Step step, boolean replicates) throws IOException {
    boolean inProcess =
        request.runner() instanceof EmbeddedRunner || needs(step, replicates) == Job.Needs.DRIVER;
    Map<String, String> hashes = new TreeMap<>();
    for (Map.Entry<String, Input> input : step.inputs().entrySet()) {
      TableDigest table = keys.table(input.getValue());
      hashes.put(
          input.getKey(), scratch.offer(table, input.getValue().columnsOf(table), inProcess));
    }
    return hashes;
  }

  private Job job(Purpose purpose, Serializable work, Map<String, String> inputs) {
    Step step = purpose.stage().step;
    purposes.put(jobsMade, purpose);
    purpose.stage().underWay++;

    return new Job(
        jobsMade++,
        step.name(),
        work,
        purpose.block().map(Block::from).orElse(0),
        purpose.block().map(Block::to).orElse(0),
        inputs,
        study.seed(step),
        step.file() == null ? null : step.file().toAbsolutePath().toString(),
        study.fileHash(step),
        needs(step, purpose.block().isPresent()));
  }

  private Job.Needs needs(Step step, boolean replicates) {
    boolean sql = keys.of(step).parts().containsKey("library duckdb_jdbc");
    if (step.phase() == Phase.CLEAN
        || step.phase() == Phase.REPORT
        || step.stage().runsProgram()
        || (sql && !replicates)) {
      return Job.Needs.DRIVER;
    }
    return sql ? Job.Needs.DUCKDB : Job.Needs.NOTHING;
  }

  private void jobEnded(Job job, JobResult result) throws IOException {
    Purpose purpose = Objects.requireNonNull(purposes.remove(job.id()));
    Active stage = purpose.stage();
    stage.underWay--;
    Step step = stage.step;
    stage.seconds += result.seconds();
    progress.jobEnded(job.label());
    Failure failure = result.failure();
    if (!active.containsKey(step.name())) {
      return; // Another of its blocks has failed.
    } else if (failure != null) {
      failures.put(step.name(), failure);
      end(
          new StageRun(
              step.name(),
              step.phase().label(),
              StageRun.Status.FAILED,
              failure.message(),
              keys.of(step).hash(),
              "",
              stage.seconds));
    } else if (purpose.block().isPresent()) {
      store.commit(purpose.block().get(), scratch.tables(result));
      if (((ReplicatedStage) step.stage()).fold().isPresent()) {
        result.tables().values().forEach(scratch.folder()::release);
      }
      return;
    } else {
      Optional<StoredResult> before = store.catalog().find(keys.of(step).hash());
      StoredResult stored =
          store.commit(keys.of(step), scratch.tables(result), keys.families(step));
      if (stage.replicates == null || stage.replicates.stored().isEmpty()) {
        pulled.remove(
            Stream.concat(Stream.of(keys.of(step).hash()), keys.families(step).stream()).toList());
      }
      if (before.isPresent() && !before.get().equals(stored)) {
        progress.warn(
            step.name()
                + " gave another result than before under the same key, so it is not deterministic. The new one is kept.");
      }
      Replicates replicates = stage.replicates;
      String counted =
          replicates == null
              ? ""
              : "; computed " + replicates.computed() + " of " + replicates.count() + " replicates";
      succeed(step, stored, StageRun.Status.RAN, stage.reason + counted, stage.seconds);
    }
    active.remove(step.name());
    progress.stageEnded(Objects.requireNonNull(ended.get(step.name())));
  }

  /**
   * Stages that the run did not reach are skipped, but may be in the store and keep the report
   * current.
   */
  private void lookUpTheRest() {
    boolean refused = !mayLeaveCleaning();
    for (Step step : study.steps()) {
      if (!ended.containsKey(step.name())) {
        skip(step, refused ? "the study has errors" : "the run stopped before it, as asked");
        if (!refused && step.upstream().stream().allMatch(name -> keys.result(name).isPresent())) {
          store.catalog().find(keys.of(step).hash()).ifPresent(result -> keys.found(step, result));
        }
      }
    }
  }

  private void succeed(
      Step step, StoredResult result, StageRun.Status status, String reason, double seconds) {
    keys.found(step, result);
    end(
        new StageRun(
            step.name(),
            step.phase().label(),
            status,
            reason,
            keys.of(step).hash(),
            result.hash(),
            seconds));
  }

  private void skip(Step step, String reason) {
    end(
        new StageRun(
            step.name(), step.phase().label(), StageRun.Status.SKIPPED, reason, "", "", 0));
  }

  private void end(StageRun stage) {
    ended.put(stage.name(), stage);
  }
}
