package roy.data.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import roy.data.DataException;

/** A zip file, whose members are checked against their checksums. */
final class ZipArchive extends Archive {
  private final ZipFile zip;
  private final long most;
  private final Map<String, ZipArchiveEntry> members = new TreeMap<>();

  /** A zip within another archive has no file, and is held in memory. */
  ZipArchive(ByteSource source, Optional<Path> file, long most) throws IOException {
    ZipFile.Builder builder = ZipFile.builder();
    this.zip =
        (file.isPresent()
                ? builder.setPath(file.get())
                : builder.setSeekableByteChannel(
                    new SeekableInMemoryByteChannel(source.head(1 << 30))))
            .get();
    this.most = most;
    Collections.list(zip.getEntries()).stream()
        .filter(entry -> !entry.isDirectory())
        .forEach(entry -> members.put(entry.getName(), entry));
  }

  @Override
  Set<String> names() {
    return members.keySet();
  }

  @Override
  ByteSource member(String name) {
    ZipArchiveEntry entry = Objects.requireNonNull(members.get(name));
    if (!zip.canReadEntryData(entry)) {
      throw new DataException(
          "The member %s is encrypted, or compressed in a way that Roy does not read. Unpack it first.",
          name);
    }
    return () ->
        Compression.limited(
            new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
              @Override
              public int read(byte[] bytes, int offset, int length) throws IOException {
                int count = super.read(bytes, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                  throw BinaryInput.damaged("a member that fails its checksum");
                }
                return count;
              }
            },
            most);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
