package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.github.luben.zstd.Zstd;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Csv;
import roy.data.DataException;
import roy.data.layout.Layouts;

/**
 * A damaged file gives a clear error: no hang, no crash, and no allocation sized by a corrupt
 * header.
 */
class DamagedFilesTest {
  private static final long MOST_ALLOCATED = 100L << 20;
  private static final ReadOptions OPTIONS = Fixtures.options("object", "kinds");

  /** Formats that say where they end, or have a checksum. */
  private static List<byte[]> closedFormats() throws IOException {
    List<byte[]> files = new ArrayList<>();
    for (String name :
        List.of(
            "stata13.dta",
            "stata14.dta",
            "stata15.dta",
            "strl14.dta",
            "plain.rds",
            "workspace.rda",
            "plain.sav",
            "people.sas7bdat",
            "gzip.rds")) {
      files.add(Files.readAllBytes(Fixtures.file(name)));
    }
    files.add(StataFiles.write(118, ByteOrder.BIG_ENDIAN));
    files.add(SasFiles.write(4, ByteOrder.BIG_ENDIAN, true));
    files.add(SasFiles.write(8, ByteOrder.LITTLE_ENDIAN, false));
    files.add(Fixtures.zip(Map.of("x.dct", Fixtures.utf8(ArchivesTest.DICTIONARY))));
    return files;
  }

  @Property(seed = "2", tries = 1500, shrinking = ShrinkingMode.OFF)
  void aFileThatIsCutShortIsRefused(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<byte[]> files = closedFormats();
    byte[] whole = files.get(random.nextInt(files.size()));
    assertTrue(read(Arrays.copyOf(whole, 16 + random.nextInt(whole.length - 16))).isPresent());
  }

  @Property(seed = "3", tries = 4000, shrinking = ShrinkingMode.OFF)
  void aFileWithWrongBytesIsReadOrRefused(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<byte[]> files = closedFormats();
    for (String name : List.of("stata8.dta", "stata12.dta", "compressed.sav", "long.sav")) {
      files.add(Files.readAllBytes(Fixtures.file(name)));
    }
    files.add(Fixtures.utf8(ArchivesTest.DICTIONARY));
    files.add(Fixtures.utf8("Title\nid;\"pay\";day\n1;1.200,5;2020-01-01\n2;\"a\nb\";NA\n"));
    read(spoiled(files.get(random.nextInt(files.size())), random));
  }

  @Property(seed = "5", tries = 1500, shrinking = ShrinkingMode.OFF)
  void aSetUpFileOrASheetWithWrongBytesIsReadOrRefused(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> names = List.copyOf(FixedWidthTest.CODEBOOKS.keySet());
    String name = names.get(random.nextInt(names.size()));
    byte[] codebook = Fixtures.utf8(FixedWidthTest.CODEBOOKS.get(name));
    // Signs and digits reach further into a parser of text than bytes that are neither.
    codebook[random.nextInt(codebook.length)] = (byte) "09-/(.'\" @#".charAt(random.nextInt(11));
    read(
        Fixtures.tar(
            Map.of(
                "x.dat",
                Fixtures.utf8(FixedWidthTest.DATA),
                "x" + name.substring(name.indexOf('.')),
                random.nextBoolean() ? codebook : spoiled(codebook, random))));
    read(
        WorkbooksTest.workbook(
            new String(
                spoiled(Fixtures.utf8(WorkbooksTest.ROWS), random), StandardCharsets.ISO_8859_1),
            "0.0"));
    read(
        spoiled(Zstd.compress(Fixtures.tar(Map.of("x.csv", Fixtures.utf8("a,b\n1,2\n")))), random));
  }

  @Test
  void aFilePastTheLimitOfColumnsIsRefused() throws IOException {
    String header =
        IntStream.rangeClosed(0, Limits.COLUMNS)
            .mapToObj(j -> "c" + j)
            .collect(Collectors.joining(","));
    Path file =
        Files.writeString(
            Files.createTempFile("wide", ""), header + "\n" + "1,".repeat(Limits.COLUMNS) + "1\n");
    try {
      assertTrue(
          assertThrows(DataException.class, () -> DataFiles.read(file, ReadOptions.DEFAULTS))
              .getMessage()
              .contains("the limit is 200,000"));
    } finally {
      Files.delete(file);
    }
    assertThrows(DataException.class, () -> Layouts.parse("data list / x1 to x9999999 1-9999999."));
  }

  static byte[] spoiled(byte[] bytes, Random random) {
    for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
      // Runs of 0x7f and 0xff make the huge and the negative lengths.
      int near = random.nextInt(Math.min(bytes.length, 400));
      int at =
          new int[] {near, bytes.length - 1 - near, random.nextInt(bytes.length)}
              [random.nextInt(3)];
      Arrays.fill(
          bytes,
          at,
          Math.min(bytes.length, at + 1 + random.nextInt(4)),
          (byte) new int[] {0, 0x7f, 0xff, random.nextInt()}[random.nextInt(4)]);
    }
    return bytes;
  }

  @Test
  void aHeaderThatClaimsABillionRowsAllocatesNothingForThem() throws IOException {
    byte[] bytes = StataFiles.write(114, ByteOrder.BIG_ENDIAN);
    ByteBuffer.wrap(bytes).putInt(6, 1_000_000_000);
    assertTrue(read(bytes).orElseThrow().contains("ends too early"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"people.xlsx", "xz.rds", "bzip2.rds"})
  void theLibrariesFormatsAreRefusedWhenCutShort(String name, @TempDir Path folder)
      throws IOException {
    byte[] whole = Files.readAllBytes(Fixtures.file(name));
    for (int tenth = 1; tenth < 10; tenth++) {
      Path file =
          Files.write(folder.resolve("data"), Arrays.copyOf(whole, whole.length * tenth / 10));
      assertThrows(
          DataException.class,
          () -> DataFiles.read(file, ReadOptions.DEFAULTS),
          name + " at tenth " + tenth);
    }
  }

  /**
   * The message with which the bytes are refused, if they are. The time limit only catches a hang.
   */
  static Optional<String> read(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("damaged", ""), bytes);
    try {
      return assertTimeoutPreemptively(Duration.ofMinutes(2), () -> readMeasured(file));
    } finally {
      Files.delete(file);
    }
  }

  private static Optional<String> readMeasured(Path file) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    Optional<String> message = Optional.empty();
    try {
      Csv.write(DataFiles.read(file, OPTIONS).table());
    } catch (DataException e) {
      // The safety net for libraries must not be what catches a slip in Roy's own parsers.
      boolean ours =
          e.getCause() instanceof RuntimeException
              && Stream.of(e.getCause().getStackTrace())
                  .noneMatch(frame -> frame.getClassName().startsWith("org."));
      if (ours) {
        throw new AssertionError("a parser crashed", e.getCause());
      }
      message = Optional.of(e.getMessage());
    }
    assertTrue(
        threads.getCurrentThreadAllocatedBytes() - before < MOST_ALLOCATED,
        "it allocated too much");
    return message;
  }
}
