package roy.pipelines.replication;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;

/**
 * The machines that a package runs on. For a single one, the jars lose the native libraries of the
 * others.
 */
public enum Platform {
  ANY(".*"),
  LINUX_X64(".*(linux_amd64|linux/amd64|Linux/x86_64/).*"),
  LINUX_ARM64(".*(linux_arm64|linux/aarch64|Linux/aarch64/).*"),
  MACOS(".*(osx_universal|darwin/|Mac/).*"),
  WINDOWS_X64(".*(windows_amd64|win/amd64|Windows/x86_64/).*");

  private static final Pattern NATIVE = Pattern.compile(".*\\.(so|so_\\w+|dll|dylib|jnilib)");

  /**
   * Beam brings these for its network services and for Java 8, which a run on one machine never
   * uses.
   */
  private static final Pattern UNUSED =
      Pattern.compile(
          "conscrypt.*|META-INF/native/.*|org/apache/beam/vendor/grpc/[^/]+/io/(netty|grpc/(xds|alts|netty))/.*");

  private final Pattern own;

  Platform(String own) {
    this.own = Pattern.compile(own);
  }

  /** The empty name is that of any. */
  public static Platform named(String name) {
    List<String> names = Stream.of(values()).map(Platform::label).toList();
    if (!names.contains(name)) {
      throw new DataException(
          "There is no platform \"%s\".%s",
          name, Spelling.hint(name, names.subList(1, names.size())));
    }
    return values()[names.indexOf(name)];
  }

  String label() {
    return this == ANY ? "" : Table.fold(name()).replace('_', '-');
  }

  boolean needs(Path jar) {
    return this == ANY || !UNUSED.matcher(String.valueOf(jar.getFileName())).matches();
  }

  private boolean needs(String entry) {
    return !UNUSED.matcher(entry).matches()
        && (!NATIVE.matcher(entry).matches() || own.matcher(entry).matches());
  }

  /**
   * For one platform its entries are left uncompressed, since the package's zip then packs them far
   * better together.
   */
  void copy(Path jar, Path target) throws IOException {
    if (this == ANY) {
      Files.write(target, Files.readAllBytes(jar));
      return;
    }
    try (ZipFile from = new ZipFile(jar.toFile());
        ZipOutputStream to =
            new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      to.setLevel(Deflater.NO_COMPRESSION);
      for (String name :
          from.stream().map(ZipEntry::getName).distinct().filter(this::needs).toList()) {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(Contents.TIME);
        to.putNextEntry(entry);
        try (InputStream in = from.getInputStream(from.getEntry(name))) {
          in.transferTo(to);
        }
      }
    }
  }
}
