package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import roy.data.Numbers;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.smoothing.KernelSum;

/**
 * The hot kernels under JMH, with and without vector instructions, and as a share of the
 * processor's peak.
 */
@State(Scope.Thread)
public class Kernels {
  private static final int N = 8192;
  private static final int WIDTH = 44;

  /**
   * The sums, products and quotients that each kernel needs for one element, counted from its code.
   */
  private static final Map<String, Integer> OPERATIONS =
      Map.of(
          "crossProducts",
          2,
          "exp",
          20,
          "log",
          31,
          "normalCdf",
          51,
          "logSumExp",
          23,
          "kernelSums",
          52,
          "normalDraws",
          25,
          "stream",
          2);

  private final RandomStream random = RandomStream.of(1, 0);
  private final double[] x = random.normals(N);
  private final double[] positive = Elementary.exp(x);
  private final double[] buffer = new double[N];
  private final Columns design =
      Columns.of(N, IntStream.range(0, WIDTH).mapToObj(j -> random.normals(N)).toList());
  private final KernelSum sums = new KernelSum(0.5, x, x);

  public Kernels() {}

  @Benchmark
  @OperationsPerInvocation(N * WIDTH * (WIDTH + 1) / 2)
  public double[][] crossProducts() {
    return design.gram(positive);
  }

  @Benchmark
  @OperationsPerInvocation(N)
  public double[] exp() {
    return Elementary.exp(x);
  }

  @Benchmark
  @OperationsPerInvocation(N)
  public double[] log() {
    return Elementary.log(positive);
  }

  @Benchmark
  @OperationsPerInvocation(N)
  public double[] normalCdf() {
    return StandardNormal.cdf(x);
  }

  @Benchmark
  @OperationsPerInvocation(N)
  public double logSumExp() {
    System.arraycopy(x, 0, buffer, 0, N);
    return Elementary.softmax(buffer);
  }

  @Benchmark
  @OperationsPerInvocation(N)
  public double[] kernelSums() {
    return sums.of(positive);
  }

  @Benchmark
  @OperationsPerInvocation(N)
  public double[] normalDraws() {
    return random.normals(N);
  }

  /**
   * The simplest vector loop, on data in the second cache: as fast as memory lets any of the others
   * be.
   */
  @Benchmark
  @OperationsPerInvocation(N)
  public double[] stream() {
    Vectors.addTo(buffer, 1e-9, x);
    return buffer;
  }

  /**
   * Takes the peak of one core, in billions of sums or products a second. By default it is that of
   * its vector units at the listed clock: four from AMD's Zen 5 on, and otherwise two.
   */
  public static void main(String[] arguments) throws RunnerException, IOException {
    double peak = arguments.length > 0 ? Double.parseDouble(arguments[0]) : peak();
    Map<String, Double> scalar = nanoseconds("-XX:-UseSuperWord");
    System.out.println(
        "Peak: "
            + Numbers.fixed(peak, 1)
            + " billion operations a second\n\n| Kernel | Nanoseconds an element | Without vector instructions | Share of the peak |\n|---|---|---|---|");
    nanoseconds("-XX:+UseSuperWord")
        .forEach(
            (name, time) ->
                System.out.println(
                    "| "
                        + name
                        + " | "
                        + Numbers.significant(time, 2)
                        + " | "
                        + Numbers.significant(scalar.getOrDefault(name, Double.NaN), 2)
                        + " | "
                        + Numbers.percent(OPERATIONS.getOrDefault(name, 0) / time / peak)
                        + " |"));
  }

  private static double peak() throws IOException {
    String processor = Files.readString(Path.of("/proc/cpuinfo"));
    boolean zen5 =
        processor.contains("AuthenticAMD")
            && Pattern.compile("cpu family\\s*: (2[6-9]|[3-9]\\d)").matcher(processor).find();
    return (zen5 ? 4 : 2)
        * (processor.contains("avx512f") ? 8 : processor.contains("avx") ? 4 : 2)
        * Pattern.compile("cpu MHz\\s*: ([0-9.]+)")
            .matcher(processor)
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)) / 1000)
            .findFirst()
            .orElse(Double.NaN);
  }

  /** The best iteration of each, since others share the machine. */
  private static Map<String, Double> nanoseconds(String flag) throws RunnerException {
    Map<String, Double> times = new TreeMap<>();
    new Runner(
            new OptionsBuilder()
                .include(Kernels.class.getName())
                .forks(3)
                // A small heap is soon warm, so that no kernel pays for touching new pages.
                .jvmArgsAppend(flag, "-Xms128m", "-Xmx128m")
                .warmupIterations(4)
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(3)
                .measurementTime(TimeValue.milliseconds(300))
                .verbosity(VerboseMode.SILENT)
                .build())
        .run()
        .forEach(
            result ->
                times.put(
                    result.getParams().getBenchmark().replaceFirst(".*\\.", ""),
                    1e9 / result.getPrimaryResult().getStatistics().getMax()));
    return times;
  }
}
