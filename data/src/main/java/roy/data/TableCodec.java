package roy.data;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The bytes in which tables travel between a run's processes. They are never kept as results. */
public final class TableCodec {
  private static final int CHUNK = 8192;
  private static final long MOST_CELLS_IN_HEAP = 1L << 24;

  private TableCodec() {}

  public static void write(Table table, DataOutputStream out) throws IOException {
    out.writeInt(table.columns().size());
    out.writeInt(table.rows());
    byte[] buffer = new byte[CHUNK * Double.BYTES];
    for (Column column : table.columns()) {
      writeText(column.name(), out);
      out.writeUTF(column.type().name());
      for (Column part : column.parts()) {
        writeValues(part, buffer, out);
      }
    }
  }

  private static void writeValues(Column column, byte[] buffer, DataOutputStream out)
      throws IOException {
    if (column.isText()) {
      for (int row = 0; row < column.size(); row++) {
        writeText(column.isMissing(row) ? null : column.text(row), out);
      }
      return;
    }
    for (int from = 0; from < column.size(); from += CHUNK) {
      int count = Math.min(CHUNK, column.size() - from);
      ByteBuffer.wrap(buffer).asDoubleBuffer().put(column.numbers(), from, count);
      out.write(buffer, 0, count * Double.BYTES);
    }
  }

  public static Table read(DataInputStream in) throws IOException {
    int width = in.readInt();
    int rows = in.readInt();
    byte[] buffer = new byte[CHUNK * Double.BYTES];
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < width; j++) {
      String name = Objects.requireNonNull(readText(in));
      Column.Type type = Column.Type.valueOf(in.readUTF());
      if (type == Column.Type.TEXT) {
        ColumnBuilder texts = new ColumnBuilder(name, type);
        for (int row = 0; row < rows; row++) {
          texts.add(readText(in));
        }
        columns.add(texts.build());
        continue;
      }
      double[] values = new double[rows];
      for (int from = 0; from < rows; from += CHUNK) {
        int count = Math.min(CHUNK, rows - from);
        in.readFully(buffer, 0, count * Double.BYTES);
        ByteBuffer.wrap(buffer).asDoubleBuffer().get(values, from, count);
      }
      Column column = Column.of(name, type, values);
      columns.add((long) rows * width > MOST_CELLS_IN_HEAP ? column.packed() : column);
    }
    return Table.of(columns);
  }

  private static void writeText(@Nullable String text, DataOutputStream out) throws IOException {
    if (text == null) {
      out.writeInt(-1);
      return;
    }
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static @Nullable String readText(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
