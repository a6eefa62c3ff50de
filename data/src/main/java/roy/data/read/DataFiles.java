package roy.data.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import roy.data.Table;

/** Reads a data file of any supported format. */
public final class DataFiles {
  private DataFiles() {}

  public static Dataset read(Path file, ReadOptions options) throws IOException {
    Remarks remarks = new Remarks(false);
    Table table = DelimitedReader.read(() -> Files.newInputStream(file), options, remarks);
    return new Dataset(MissingCodes.apply(table, options), remarks.labels(), remarks.warnings());
  }

  public static final long MOST_BYTES = 64L << 30;

  public static Dataset inspect(Path file, ReadOptions options) throws IOException {
    return read(file, options);
  }
}
