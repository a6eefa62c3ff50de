package roy.data;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The file of a large table. It has the columns in turn, and then the place at which each starts
 * and the last ends, so that a few can be read alone. A column is a series of runs: the numbers of
 * its rows and of its bytes, and then those bytes in the form of {@link RunCodec}.
 */
public final class PackedTable {

  private static final int BUFFER = 1 << 16;

  private PackedTable() {}

  public static void write(Table table, Path file) throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), BUFFER))) {
      ByteBuffer places = ByteBuffer.allocate(Long.BYTES * (table.columns().size() + 1));
      long written = 0;
      for (Column column : table.columns()) {
        places.putLong(written);
        for (PackedValues.Run run : column.packedValues().runs()) {
          byte[] bytes = run.bytes().get();
          out.writeInt(run.rows());
          out.writeInt(bytes.length);
          out.write(bytes);
          written += 2L * Integer.BYTES + bytes.length;
        }
      }
      out.write(places.putLong(written).array());
    }
  }

  /**
   * Some of its columns. Empty if the file is not in its form, or they do not match their hashes.
   */
  public static Optional<Table> read(Path path, TableDigest table, List<String> columns)
      throws IOException {
    Map<String, Integer> positions = new HashMap<>();
    table.names().forEach(name -> positions.put(Table.fold(name), positions.size()));
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      byte[] end = new byte[Long.BYTES * (positions.size() + 1)];
      file.seek(Math.max(0, file.length() - end.length));
      file.readFully(end);
      LongBuffer places = ByteBuffer.wrap(end).asLongBuffer();
      List<Column> read = new ArrayList<>();
      for (String name : columns) {
        int j = Objects.requireNonNull(positions.get(Table.fold(name)));
        read.add(
            column(file, places.get(j), places.get(j + 1), name, table.columns().get(j).type()));
      }
      return Optional.of(Table.of(read))
          .filter(found -> found.digest().equals(table.select(columns)));
    } catch (EOFException
        | IndexOutOfBoundsException
        | IllegalArgumentException
        | BufferUnderflowException damaged) {
      return Optional.empty();
    }
  }

  private static Column column(
      RandomAccessFile file, long from, long to, String name, Column.Type type) throws IOException {
    Objects.checkFromToIndex(from, to, file.length());
    file.seek(from);
    DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                Channels.newInputStream(file.getChannel()), (int) Math.min(BUFFER, to - from + 1)));
    PackedValues values = new PackedValues(type == Column.Type.TEXT);
    for (long left = to - from; left > 0; ) {
      int rows = Objects.checkIndex(in.readInt() - 1, PackedValues.MOST_RUN_ROWS) + 1;
      byte[] bytes = new byte[(int) Objects.checkIndex(in.readInt(), left)];
      in.readFully(bytes);
      values.add(rows, bytes);
      left -= 2L * Integer.BYTES + bytes.length;
    }
    return Column.of(name, type, values);
  }
}
