package roy.data.read;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import roy.data.DataException;

/** A tar file. It has no index, so each member is found by reading from the start. */
final class TarArchive extends Archive {
  private static final int MOST_MEMBERS = 100_000;

  private final ByteSource source;
  private final long most;

  /** By name, the place of its last entry: a later one replaces an earlier. */
  private final Map<String, Integer> members = new TreeMap<>();

  TarArchive(ByteSource source, long most) throws IOException {
    this.source = source;
    this.most = most;
    try (InputStream in = source.open();
        TarArchiveInputStream tar = open(in)) {
      int place = 0;
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (entry.isFile() && !entry.isSymbolicLink() && !entry.isLink()) {
          members.put(entry.getName().replaceFirst("^\\./", ""), place);
        }
        if (++place > MOST_MEMBERS) {
          throw new DataException(
              "The archive has more members than the limit of %,d. Unpack it first.", MOST_MEMBERS);
        }
      }
    }
  }

  static boolean recognises(byte[] head) {
    return TarArchiveInputStream.matches(head, head.length);
  }

  private static TarArchiveInputStream open(InputStream in) {
    return new TarArchiveInputStream(new BufferedInputStream(in), StandardCharsets.UTF_8.name());
  }

  @Override
  Set<String> names() {
    return members.keySet();
  }

  @Override
  ByteSource member(String name) {
    int place = Objects.requireNonNull(members.get(name));
    return () -> {
      TarArchiveInputStream tar = open(source.open());
      for (int k = 0; k <= place; k++) {
        tar.getNextEntry();
      }
      return Compression.limited(tar, most);
    };
  }

  @Override
  public void close() {}
}
