package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import roy.data.Numbers;

/** The dynamic model's likelihood on 5,000 people, as a whole run with all its starts. */
public final class SchoolingSpeed {
  private SchoolingSpeed() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.out.println("| Model | Seconds |\n|---|---|");
    for (String profile : List.of("types", "working", "factors")) {
      try (TimedRun run = new TimedRun("4g")) {
        double seconds =
            run.seconds(
                "run",
                Path.of("benchmarks", "schooling-speed.toml").toAbsolutePath().toString(),
                "--profile",
                profile,
                "--stage",
                "choices.likelihood");
        System.out.println("| " + profile + " | " + Numbers.fixed(seconds, 1) + " |");
      }
    }
  }
}
