package roy.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.Folders;

/** Runs of bin/roy in a fixed heap, which share a folder that is empty at first. */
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
    File log = file("log").toFile();
    ProcessBuilder roy = new ProcessBuilder(command).directory(folder.toFile());
    roy.redirectErrorStream(true).redirectOutput(log).environment().put("JAVA_OPTS", "-Xmx" + heap);
    long start = System.nanoTime();
    if (roy.start().waitFor() != 0) {
      throw new IOException("the run failed: " + Files.readString(log.toPath()));
    }
    return (System.nanoTime() - start) / 1e9;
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
