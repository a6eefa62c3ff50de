package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.Folders;
import roy.data.read.DataFiles;
import roy.data.read.ReadOptions;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * Runs of bin/roy in a fixed heap or else the default one, which share a folder that is empty at
 * first.
 */
final class TimedRun implements AutoCloseable {
  private final Path folder = Path.of("benchmarks", "target", "run");
  private final String heap;

  TimedRun(String heap) throws IOException {
    this.heap = heap;
    close();
    Files.createDirectories(folder);
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  /** The whole process, start-up included. */
  double seconds(String... arguments) throws IOException, InterruptedException {
    return seconds(
        Stream.concat(
                Stream.of(Path.of("bin", "roy").toAbsolutePath().toString()), Stream.of(arguments))
            .toList());
  }

  double seconds(List<String> command) throws IOException, InterruptedException {
    return usage(command).seconds();
  }

  Usage usage(List<String> command) throws IOException, InterruptedException {
    ProcessBuilder process = new ProcessBuilder(command).directory(folder.toFile());
    process.environment().put("JAVA_OPTS", heap.isEmpty() ? "" : "-Xmx" + heap);
    return Usage.of(process, file("log"));
  }

  /** Runs studies from an empty store, with the Roy of a folder. */
  Usage afresh(Path home, List<String> arguments) throws IOException, InterruptedException {
    Folders.delete(file(".roy"));
    Folders.delete(file("output"));
    return usage(
        Stream.concat(
                Stream.of(home.resolve("bin/roy").toAbsolutePath().toString(), "run"),
                arguments.stream())
            .toList());
  }

  /** A coefficient of the last run of study.toml, and its standard error. */
  double[] coefficient(String term) throws IOException {
    Estimate estimate =
        Estimates.from(
                DataFiles.read(file("output/study/estimates.csv"), ReadOptions.DEFAULTS).table())
            .get("coefficients", term);
    return new double[] {estimate.value(), estimate.error()};
  }

  /** A bundled study up to a stage, with the stages of earlier calls in the store. */
  double upTo(String study, String stage, String... settings)
      throws IOException, InterruptedException {
    return seconds(
        Stream.concat(
                Stream.of(
                    "run",
                    Path.of("studies", study + ".toml").toAbsolutePath().toString(),
                    "--stage",
                    stage),
                Stream.of(settings).flatMap(setting -> Stream.of("--set", setting)))
            .toArray(String[]::new));
  }

  @Override
  public void close() throws IOException {
    Folders.delete(folder);
  }

  /** What the last run recorded for one stage. */
  double stageSeconds(String study, String stage) throws IOException {
    Matcher found =
        Pattern.compile(
                "\"name\":\\s*\"" + Pattern.quote(stage) + "\".*?\"seconds\":\\s*([0-9.]+)",
                Pattern.DOTALL)
            .matcher(Files.readString(file("output").resolve(study).resolve("run.json")));
    return found.find() ? Double.parseDouble(found.group(1)) : Double.NaN;
  }
}
