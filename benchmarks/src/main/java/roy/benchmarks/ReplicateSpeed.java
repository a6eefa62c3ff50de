package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import roy.data.Folders;

/**
 * The studies that release 0.1.0 had, from an empty store, in that release and in this one. Their
 * answers are not compared, as several have been corrected since.
 */
public final class ReplicateSpeed {

  private ReplicateSpeed() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path first = FirstRelease.home();
    List<Path> studies =
        Folders.files(first.resolve("studies")).stream()
            .filter(file -> file.toString().endsWith(".toml"))
            .sorted()
            .toList();
    List<String> own =
        studies.stream()
            .map(file -> Path.of("studies").resolve(file.getFileName()).toAbsolutePath().toString())
            .toList();
    System.out.println("| Program | Seconds | CPU | MB |\n|---|---|---|---|");
    print(FirstRelease.NAME, first, studies.stream().map(Path::toString).toList());
    print("Roy", Path.of(""), own);
  }

  private static void print(String name, Path home, List<String> studies)
      throws IOException, InterruptedException {
    try (TimedRun run = new TimedRun("")) {
      System.out.println(
          "| "
              + name
              + " | "
              + run.afresh(
                      home, Stream.concat(Stream.of("--skip-missing"), studies.stream()).toList())
                  .cells()
              + " |");
    }
  }
}
