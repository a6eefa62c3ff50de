package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.Numbers;

/**
 * What a whole process took. Its CPU time and its peak of resident memory are read while it runs,
 * the latter on Linux only.
 */
record Usage(double seconds, double cpuSeconds, double megabytes) {

  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+)");

  /** Runs it to its end, with its output in the log. */
  static Usage of(ProcessBuilder command, Path log) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    double cpu = 0;
    double peak = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      cpu = Math.max(cpu, process.info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1e3);
      peak = Math.max(peak, peak(process));
    }
    if (process.exitValue() != 0) {
      throw new IOException(command.command() + " failed: " + Files.readString(log));
    }
    return new Usage((System.nanoTime() - start) / 1e9, cpu, peak);
  }

  private static double peak(Process process) {
    try {
      Matcher found =
          PEAK.matcher(Files.readString(Path.of("/proc", Long.toString(process.pid()), "status")));
      return found.find() ? Double.parseDouble(found.group(1)) / 1024 : 0;
    } catch (IOException endedOrNotLinux) {
      return 0;
    }
  }

  Usage faster(Usage other) {
    return other.seconds < seconds ? other : this;
  }

  /** Three cells of a table. */
  String cells() {
    return Numbers.significant(seconds, 3)
        + " | "
        + Numbers.significant(cpuSeconds, 3)
        + " | "
        + Numbers.fixed(megabytes, 0);
  }
}
