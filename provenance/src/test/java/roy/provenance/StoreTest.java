package roy.provenance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Column;
import roy.data.Sha256;
import roy.data.Table;
import roy.data.TableDigest;

class StoreTest {
  private static final Table TABLE =
      Table.of(Column.ofNumbers("x", 1, 2.5), Column.ofTexts("it's \"odd\"", "a", null));

  @TempDir Path folder;

  private static StageKey key(String value) {
    return StageKey.builder().put(StageKey.Kind.OPTION, "a", value).build();
  }

  @Test
  void aResultComesBackWholeAfterTheStoreIsClosed() {
    StoredResult result;
    try (Store store = Store.open(folder)) {
      result = store.commit(key("1"), Map.of("full", TABLE, "empty", TABLE.filter(row -> false)));
    }
    try (Store store = Store.open(folder)) {
      assertEquals(Optional.of(result), store.catalog().find(key("1").hash()));
      for (TableDigest table : result.tables().values()) {
        assertEquals(table, store.read(table, table.names()).digest());
      }
    }
  }

  @Test
  void aCommitThatFailsPartWayLeavesNothing() throws IOException {
    try (Store store = Store.open(folder)) {
      store.commit(key("1"), Map.of("a", TABLE));
      Table unstorable = Table.of(Column.ofNumbers("", 1));
      assertThrows(
          StoreException.class,
          () ->
              store.commit(
                  key("2"),
                  new TreeMap<>(Map.of("a", TABLE.take(new int[] {0}), "b", unstorable))));
      store.commit(key("3"), Map.of("a", TABLE));
    }
    Files.delete(folder.resolve("index"));
    assertEquals(
        List.of(true, false, true),
        Stream.of("1", "2", "3")
            .map(value -> Store.peek(folder).find(key(value).hash()).isPresent())
            .toList());
  }

  @Test
  void aFileThatIsNoDatabaseIsRefusedAndKept() throws IOException {
    Path file = Files.writeString(folder.resolve("store.duckdb"), "not a database ".repeat(1000));
    assertTrue(
        assertThrows(StoreException.class, () -> Store.open(folder))
            .getMessage()
            .contains("cannot be used"));
    assertEquals("not a database ".repeat(1000), Files.readString(file));
  }

  @Test
  void aFingerprintFollowsWhatTheCodeUsesAndNamesLibrariesByVersion() {
    CodeFingerprint.Reach reach = new CodeFingerprint().of(Database.class);
    assertTrue(reach.classes().containsKey(Sha256.class.getName()));
    assertFalse(
        reach.classes().containsKey(Store.class.getName())
            || reach.classes().containsKey("java.lang.String"));
    assertTrue(reach.libraries().get("duckdb_jdbc").matches("\\d+(\\.\\d+)+"));
  }
}
