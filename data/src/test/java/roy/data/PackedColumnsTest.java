package roy.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A column that is packed as it grows is the same as one that is given whole. */
class PackedColumnsTest {

  private static double[] values(long seed, int rows) {
    SplittableRandom random = new SplittableRandom(seed);
    List<DoubleSupplier> kinds =
        List.of(
            () -> random.nextInt(-128, 128),
            () -> random.nextInt(-32_768, 32_768),
            random::nextInt,
            () -> random.nextInt(-99_999, 99_999) / 1e3,
            () -> (float) random.nextDouble(),
            random::nextDouble,
            () -> Double.NaN,
            () -> -0.0,
            () -> Integer.MIN_VALUE,
            () -> Integer.MAX_VALUE + 1.0,
            () -> 1e-300,
            () -> Double.NEGATIVE_INFINITY);
    DoubleSupplier usual = kinds.get(random.nextInt(6));
    DoubleSupplier rare = kinds.get(random.nextInt(kinds.size()));
    return DoubleStream.generate(() -> (random.nextInt(400) == 0 ? rare : usual).getAsDouble())
        .limit(rows)
        .toArray();
  }

  private static Column grown(double[] values) {
    ColumnBuilder builder = new ColumnBuilder("x", Column.Type.NUMBER, 1_000_000);
    Arrays.stream(values).forEach(builder::add);
    return builder.build();
  }

  @Test
  void numbersKeepTheirBits() {
    for (int seed = 0; seed < 200; seed++) {
      double[] values = values(seed, 255 + 50 * seed);
      Column packed = grown(values);
      Column whole = Column.ofNumbers("x", values.clone());
      assertEquals(whole.isWhole(), packed.isWhole());
      assertEquals(Arrays.stream(values).filter(Double::isNaN).count(), packed.missingCount());
      assertEquals(ColumnSummary.of(whole), ColumnSummary.of(packed));
      assertEquals(whole.hash(), packed.hash());
      assertArrayEquals(
          Arrays.stream(values).map(value -> value + 0.0).toArray(), packed.numbers());
    }
  }

  @Test
  void textsKeepTheirValues() {
    String[] texts =
        IntStream.range(0, 150_000)
            .mapToObj(
                row ->
                    row % 7 == 0
                        ? null
                        : row % 11 == 0 ? "" : "Zoë " + (row < 70_000 ? row % 5 : row))
            .toArray(String[]::new);
    ColumnBuilder builder = new ColumnBuilder("t", Column.Type.TEXT);
    Stream.of(texts).forEach(builder::add);
    Column packed = builder.build();
    assertEquals(Column.ofTexts("t", texts).hash(), packed.hash());
    assertArrayEquals(
        texts,
        IntStream.range(0, texts.length)
            .mapToObj(row -> packed.isMissing(row) ? null : packed.text(row))
            .toArray());
  }

  @Test
  void aFileWithAnyByteChangedIsRefusedOrGivesTheSameTable(@TempDir Path folder)
      throws IOException {
    Table table =
        Table.of(
            grown(values(1, 300)),
            Column.ofTexts(
                "t",
                IntStream.range(0, 300).mapToObj(row -> "t" + row % 3).toArray(String[]::new)));
    Path file = folder.resolve("table");
    PackedTable.write(table, file);
    assertArrayEquals(
        table.numbers("x"),
        PackedTable.read(file, table.digest(), List.of("x")).orElseThrow().numbers("x"));
    byte[] bytes = Files.readAllBytes(file);
    for (int at = 0; at < bytes.length; at++) {
      byte[] damaged = bytes.clone();
      damaged[at] ^= (byte) (1 << at % 8);
      Files.write(file, damaged);
      PackedTable.read(file, table.digest(), table.names())
          .ifPresent(
              read -> {
                assertArrayEquals(table.numbers("x"), read.numbers("x"));
                assertEquals(table.texts("t"), read.texts("t"));
              });
    }
  }
}
