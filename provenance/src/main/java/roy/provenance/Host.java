package roy.provenance;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Where a run took place, and what it needed there.
 *
 * @param peakBytes the most memory that the process had held when the run ended
 * @param storeBytes the size of the whole store then
 */
public record Host(String java, String system, int cores, long peakBytes, long storeBytes) {
  public static Host now(long storeBytes) {
    return new Host(
        Runtime.version().toString(),
        System.getProperty("os.name") + " " + System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        peak(),
        storeBytes);
  }

  /** Linux counts DuckDB's memory too. Elsewhere only Java's own is known. */
  private static long peak() {
    try (Stream<String> status =
        Files.lines(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1)) {
      return 1024
          * status
              .filter(line -> line.startsWith("VmHWM:"))
              .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
              .sum();
    } catch (IOException notLinux) {
      return ManagementFactory.getMemoryPoolMXBeans().stream()
          .mapToLong(pool -> pool.getPeakUsage().getCommitted())
          .sum();
    }
  }
}
