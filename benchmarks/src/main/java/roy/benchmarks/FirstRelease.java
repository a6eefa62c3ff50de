package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Release 0.1.0, built from its commit in this repository. */
final class FirstRelease {

  static final String NAME = "Roy 0.1.0";

  private static final String COMMIT = "a3e2450";

  private FirstRelease() {}

  /** Its folder. It is built once. */
  static Path home() throws IOException, InterruptedException {
    Path home =
        Files.createDirectories(Path.of("benchmarks", "target", "roy-0.1.0").toAbsolutePath());
    if (!Files.exists(home.resolve("pipelines/target/.built"))) {
      Usage.of(
          new ProcessBuilder(
              "sh",
              "-c",
              "git archive " + COMMIT + " | tar -x -C \"$0\" && make -C \"$0\" build",
              home.toString()),
          home.resolve("build.log"));
    }
    return home;
  }
}
