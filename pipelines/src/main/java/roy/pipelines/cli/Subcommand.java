package roy.pipelines.cli;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.ProvisionException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import roy.pipelines.execute.Failure;
import roy.pipelines.study.Study;
import roy.provenance.StoreException;

/** What all commands share: their surroundings, and how an error reaches the user. */
abstract class Subcommand implements Callable<Integer> {
  final Console console;
  private @Nullable Injector injector;

  @Option(names = "--verbose", description = "Shows stack traces.")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  Subcommand(Console console) {
    this.console = console;
  }

  abstract int run() throws IOException;

  final <T> T get(Class<T> type) {
    if (injector == null) {
      injector = Guice.createInjector(new Wiring(console.environment()));
    }
    return injector.getInstance(type);
  }

  @Override
  public final Integer call() {
    try {
      return run();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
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
