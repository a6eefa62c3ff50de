package roy.pipelines.execute;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.List;
import java.util.UUID;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResolveOptions.StandardResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.util.MimeTypes;
import roy.data.Table;
import roy.data.TableCodec;

/**
 * Writes and reads tables on any file system that Beam knows. A file appears whole or not at all.
 */
final class TableFiles {
  private static final int BUFFER = 1 << 16;

  private TableFiles() {}

  static void write(String folder, String name, Table table) throws IOException {
    ResourceId draft = file(folder, name + "." + UUID.randomUUID());
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                Channels.newOutputStream(FileSystems.create(draft, MimeTypes.BINARY)), BUFFER))) {
      TableCodec.write(table, out);
    }
    FileSystems.rename(List.of(draft), List.of(file(folder, name)));
  }

  static Table read(String folder, String name) throws IOException {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                Channels.newInputStream(FileSystems.open(file(folder, name))), BUFFER))) {
      return TableCodec.read(in);
    }
  }

  static boolean exists(String folder, String name) throws IOException {
    try (ReadableByteChannel file = FileSystems.open(file(folder, name))) {
      return file.isOpen();
    } catch (FileNotFoundException absent) {
      return false;
    }
  }

  private static ResourceId file(String folder, String name) {
    return FileSystems.matchNewResource(folder, true)
        .resolve(name, StandardResolveOptions.RESOLVE_FILE);
  }
}
