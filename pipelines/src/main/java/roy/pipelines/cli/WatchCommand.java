package roy.pipelines.cli;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.TableDigest;
import roy.pipelines.engine.Staleness;
import roy.pipelines.execute.Failure;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;
import roy.pipelines.watch.LivePage;
import roy.pipelines.watch.WatchedFiles;
import roy.provenance.OptionFingerprint;
import roy.provenance.Store;
import roy.provenance.StoreException;
import roy.stages.contract.Step;

/** {@code roy watch}. */
@Command(
    name = "watch",
    description =
        "Reruns a study whenever it, its SQL, its scripts or its data change, and keeps its report current in a browser.")
final class WatchCommand extends RunningCommand {
  private static final long POLL_MILLIS = 20;
  private static final long BUSY_STORE_MILLIS = 500;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port of the page, on 127.0.0.1 (default: any free one).")
  int port;

  /** What the present run has written to standard error, without its progress. */
  private final StringWriter said;

  private @Nullable WatchedFiles watched;
  private @Nullable LivePage page;
  private boolean edited;
  private Map<String, TableDigest> levels = Map.of();

  /** The plan after the last edit, while a run of an earlier one goes on. */
  private Optional<Study> newer = Optional.empty();

  WatchCommand(Console console) {
    this(console, new StringWriter());
  }

  private WatchCommand(Console console, StringWriter said) {
    super(
        new Console(
            console.out(),
            new PrintWriter(
                new FilterWriter(console.err()) {
                  @Override
                  public void write(String text, int from, int length) throws IOException {
                    super.write(text, from, length);
                    said.write(text, from, length);
                  }
                },
                true),
            console.environment(),
            0));
    this.said = said;
  }

  @Override
  int run() throws IOException {
    if (files.size() != 1 || !Files.isRegularFile(files.get(0)) || port < 0 || port > 65_535) {
      throw new DataException(
          "roy watch takes one study file that is there, and a --port up to 65535.");
    }
    WatchedFiles own = new WatchedFiles(files.get(0));
    watched = own;
    try (LivePage live = new LivePage(out.resolve(Study.stem(files.get(0))), port)) {
      page = live;
      console.out().println("Watching " + files.get(0) + ". Its report is at " + live.address());
      while (true) {
        runOnce(live);
        while (!edited && !own.changed()) {
          Thread.sleep(POLL_MILLIS);
        }
      }
    } catch (InterruptedException stopped) {
      return ExitStatus.DONE;
    }
  }

  private void runOnce(LivePage live) throws IOException, InterruptedException {
    edited = false;
    newer = Optional.empty();
    said.getBuffer().setLength(0);
    int status = ExitStatus.FAILED;
    try {
      status = super.run();
    } catch (CancellationException pointless) {
      console
          .err()
          .println("The edit has cancelled the run. Its finished stages and tasks are stored.");
      return;
    } catch (IOException | RuntimeException e) {
      if (e instanceof StoreException store && store.problem() == StoreException.Problem.IN_USE) {
        Thread.sleep(BUSY_STORE_MILLIS);
        edited = true;
        return;
      }
      error(Failure.of(e).message(), Failure.of(e));
    }
    if (!edited && status != ExitStatus.DONE) {
      live.update(
          said.toString()
              .lines()
              .filter(line -> !line.startsWith("["))
              .collect(Collectors.joining("\n", "", "\n")));
    }
  }

  /** Each plan of the study comes by here, whether or not it has mistakes. */
  @Override
  List<String> settings(Study study) {
    Objects.requireNonNull(watched).add(study);
    return assignments;
  }

  @Override
  int run(Study study, Store open) throws IOException {
    levels = get(Staleness.class).levels(study, open.catalog());
    return compute(
        study,
        open,
        List.of(Step.REPORT),
        List.of(),
        outcome -> {
          new RunSummary(console, study, outcome, open)
              .print(publish(study, outcome, open, "").report(), List.of());
          int status = statusOf(study, outcome, open);
          // Closing the store takes a moment that the page need not wait for.
          if (status == ExitStatus.DONE && !edited) {
            Objects.requireNonNull(page).update("");
          }
          return status;
        });
  }

  /**
   * A run goes on while the edited study still needs all that it is computing. A mistake shows at
   * once, and cancels nothing.
   */
  @Override
  boolean isPointless(Study study, Set<String> stages) {
    if (Objects.requireNonNull(watched).changed()) {
      edited = true;
      newer = replanned(study);
    }
    return newer
        .filter(
            other ->
                !study.withAncestors(stages).stream()
                    .allMatch(name -> work(study, name).equals(work(other, name))))
        .isPresent();
  }

  private Optional<Study> replanned(Study study) {
    try {
      Study other =
          get(StudyPlanner.class).plan(StudyFile.parse(study.file()), study.overrides(), levels);
      if (refuse(other)) {
        Objects.requireNonNull(page).update(String.join("\n", other.problems().errors()));
      }
      return other.problems().hasErrors() ? Optional.empty() : Optional.of(other);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** All that decides a step's result, but the results that it reads. */
  private static List<List<?>> work(Study study, String name) {
    return study.steps().stream()
        .filter(step -> step.name().equals(name))
        .<List<?>>map(
            step ->
                List.of(
                    OptionFingerprint.of((Record) step.stage()),
                    step.inputs(),
                    study.fileHash(step),
                    String.valueOf(study.seed(step))))
        .toList();
  }
}
