package roy.pipelines.engine;

import jakarta.inject.Inject;
import java.io.IOException;
import roy.pipelines.study.Study;
import roy.provenance.CodeFingerprint;
import roy.provenance.Store;
import roy.provenance.StoreException;

/** Brings a study up to date in a store. */
public final class Engine {
  private static final int MOST_REPAIRS = 20;

  private final CodeFingerprint code;

  @Inject
  Engine(CodeFingerprint code) {
    this.code = code;
  }

  /**
   * Runs what is stale, and hands the outcome to {@code then}. If either meets a damaged result,
   * the store has dropped it, and the run starts again to compute it anew.
   */
  public <T> T run(
      Study study, Store store, RunRequest request, Progress progress, Delivery<T> then)
      throws IOException {
    for (int repairs = 0; ; repairs++) {
      try (Scratch scratch = new Scratch(store, request.work())) {
        return then.accept(
            new StudyRun(study, new Keys(study, code), store, scratch, request, progress).run());
      } catch (StoreException e) {
        if (e.problem() != StoreException.Problem.DAMAGED_RESULT || repairs == MOST_REPAIRS) {
          throw e;
        }
        progress.warn(e.getMessage() + " It is computed again.");
      }
    }
  }

  /** Does something with a run's outcome while the store is open. */
  @FunctionalInterface
  public interface Delivery<T> {
    T accept(RunOutcome outcome) throws IOException;
  }
}
