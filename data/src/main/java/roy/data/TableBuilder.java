package roy.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Builds a small table row by row: first the columns, then the rows. */
public final class TableBuilder {
  private final List<ColumnBuilder> columns = new ArrayList<>();

  public TableBuilder texts(String... names) {
    Stream.of(names).forEach(name -> columns.add(new ColumnBuilder(name, Column.Type.TEXT)));
    return this;
  }

  public TableBuilder numbers(String... names) {
    Stream.of(names).forEach(name -> columns.add(new ColumnBuilder(name, Column.Type.NUMBER)));
    return this;
  }

  /** Adds a row of strings and numbers, one for each column. */
  public TableBuilder row(Object... values) {
    if (values.length != columns.size()) {
      throw new IllegalArgumentException(values.length + " values for " + columns.size());
    }
    for (int j = 0; j < values.length; j++) {
      if (columns.get(j).type() == Column.Type.TEXT) {
        columns.get(j).add((String) values[j]);
      } else {
        columns.get(j).add(((Number) values[j]).doubleValue());
      }
    }
    return this;
  }

  public Table build() {
    return Table.of(columns.stream().map(ColumnBuilder::build).toList());
  }
}
