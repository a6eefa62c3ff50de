package roy.provenance;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import roy.data.Column;
import roy.data.Table;
import roy.data.TableDigest;

/** Builds a catalog from the four tables in which both the database and the index give it. */
final class CatalogTables {
  private CatalogTables() {}

  /** The rows of {@code columns} come table by table, and within a table in the columns' order. */
  static Catalog toCatalog(Table columns, Table blocks, Table lastKeys, Supplier<Table> parts) {
    Catalog catalog = new Catalog();
    for (int row = 0; row < columns.rows(); row++) {
      int rows = (int) columns.numbers("rows")[row];
      catalog
          .results
          .computeIfAbsent(columns.text("key", row), key -> new StoredResult(new TreeMap<>()))
          .tables()
          .computeIfAbsent(
              columns.text("table", row), name -> new TableDigest(rows, new ArrayList<>()))
          .columns()
          .add(
              new TableDigest.Entry(
                  columns.text("column", row),
                  Column.Type.valueOf(columns.text("type", row)),
                  columns.text("hash", row)));
    }
    for (int row = 0; row < blocks.rows(); row++) {
      catalog.blocks.add(
          new Block(
              blocks.text("family", row),
              (int) blocks.numbers("first")[row],
              (int) blocks.numbers("next")[row]));
    }
    for (int row = 0; row < lastKeys.rows(); row++) {
      catalog.lastKeys.put(
          List.of(lastKeys.text("study", row), lastKeys.text("stage", row)),
          lastKeys.text("key", row));
    }
    catalog.unreadParts = Optional.of(parts);
    return catalog;
  }
}
