package roy.pipelines.cli;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.ProvisionException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;
import roy.pipelines.execute.Failure;
import roy.pipelines.study.Study;
import roy.provenance.StoreException;

/** What all commands share: their surroundings, and how an error reaches the user. */
abstract class Subcommand implements Callable<Integer> {
  final Console console;
  private final FutureTask<Injector> injector;

  @Option(names = "--verbose", description = "Shows stack traces.")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  Subcommand(Console console) {
    this.console = console;
    injector = new FutureTask<>(() -> Guice.createInjector(new Wiring(console.environment())));
  }

  /** Starts on the wiring, which takes about as long as reading the command line does. */
  final void wireAhead() {
    Thread thread = new Thread(injector, "wiring");
    thread.setDaemon(true);
    thread.start();
  }

  abstract int run() throws IOException;

  final <T> T get(Class<T> type) {
    injector.run();
    try {
      return Objects.requireNonNull(Uninterruptibles.getUninterruptibly(injector))
          .getInstance(type);
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }

  @Override
  public final Integer call() {
    try {
      return run();
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      Throwable cause = e instanceof ProvisionException && e.getCause() != null ? e.getCause() : e;
      Failure failure = Failure.of(cause);
      error(failure.message(), failure);
      if (cause instanceof StoreException store) {
        return store.problem() == StoreException.Problem.IN_USE
            ? ExitStatus.STORE_IN_USE
            : ExitStatus.BAD_INPUT;
      }
      return failure.badInput() ? ExitStatus.BAD_INPUT : ExitStatus.FAILED;
    }
  }

  final void warn(String message) {
    console.err().println("warning: " + RunSummary.printable(message));
  }

  final void error(String message, Failure failure) {
    console.err().println(message);
    if (verbose) {
      console.err().println(failure.trace());
    }
  }

  /** Prints a study's errors, if it has any. */
  final boolean refuse(Study study) {
    List<String> errors = study.problems().errors();
    errors.forEach(console.err()::println);
    if (errors.size() > 1) {
      console.err().println(errors.size() + " errors in " + study.file() + ".");
    }
    return !errors.isEmpty();
  }

  /** Pads cells into columns. */
  static List<String> aligned(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    rows.forEach(
        row ->
            Arrays.setAll(
                widths, j -> Math.max(widths[j], j < row.size() ? row.get(j).length() : 0)));
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(j -> row.get(j) + " ".repeat(widths[j] - row.get(j).length()))
                    .collect(Collectors.joining("  "))
                    .stripTrailing())
        .toList();
  }
}
