package roy.provenance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Column;
import roy.data.Table;

/** A large table comes back from its file with the same bits, and a store of format 1 takes one. */
class LargeTablesTest {
  private static final int ROWS = 70_000;

  @TempDir Path folder;

  private static Table table() {
    SplittableRandom random = new SplittableRandom(1);
    List<IntToDoubleFunction> kinds =
        List.of(
            row -> row % 255 - 127,
            row -> row % 9 == 0 ? Double.NaN : row % 256 - 128,
            row -> row * 1e5,
            row -> random.nextInt(2_000_000) / 1e6 - 1,
            row -> random.nextInt(9999) / 100.0,
            row -> random.nextDouble(),
            row -> row == 5 ? -0.0 : 0,
            row -> row == 5 ? Double.POSITIVE_INFINITY : 1,
            row -> row == 5 ? Integer.MIN_VALUE : 1);
    List<Column> columns = new ArrayList<>();
    kinds.forEach(
        kind ->
            columns.add(
                Column.ofNumbers(
                    "c" + columns.size(), IntStream.range(0, ROWS).mapToDouble(kind).toArray())));
    columns.add(
        Column.ofTexts(
            "text",
            IntStream.range(0, ROWS)
                .mapToObj(row -> row % 7 == 0 ? null : "Zoë " + row % 300)
                .toArray(String[]::new)));
    return Table.of(columns);
  }

  private static StageKey key(String name) {
    return StageKey.builder().put(StageKey.Kind.OPTION, "name", name).build();
  }

  private static double format(Store store) {
    return store.query(Map.of(), Map.of(), "select version from format").numbers("version")[0];
  }

  @Test
  void itMovesTheStoreToFormatTwoAndStaysWhole() {
    Table large = table();
    Table small = Table.of(Column.ofNumbers("x", 1, 2));
    try (Store store = Store.open(folder)) {
      store.commit(key("small"), Map.of("data", small));
      assertEquals(1, format(store));
      store.commit(key("large"), Map.of("data", large));
    }
    try (Store store = Store.open(folder)) {
      assertEquals(2, format(store));
      assertEquals(small.digest(), store.read(small.digest()).digest());
      assertEquals(large.digest(), store.read(large.digest()).digest());
      assertEquals(
          large.column("c4").hash(),
          store.read(large.digest(), List.of("text", "C4")).column("c4").hash());
      assertEquals(
          ROWS - ROWS / 7,
          store.query(Map.of("big", large.digest()), Map.of(), "select count(text) as n from big")
              .numbers("n")[0]);
      store.collect(1, result -> false, false);
      assertFalse(new LargeTables(folder).has(large.digest().hash()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 1000, 400_000})
  void aDamagedOrMissingFileIsDroppedAndWrittenAgain(int kept) throws IOException {
    Table large = table();
    try (Store store = Store.open(folder)) {
      store.commit(key("large"), Map.of("data", large));
      Path file = folder.resolve("tables").resolve(large.digest().hash());
      if (kept < 0) {
        Files.delete(file);
      } else {
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), kept));
      }
      assertEquals(
          StoreException.Problem.DAMAGED_RESULT,
          assertThrows(StoreException.class, () -> store.read(large.digest())).problem());
      store.commit(key("large"), Map.of("data", large));
      assertEquals(large.digest(), store.read(large.digest()).digest());
    }
  }
}
