package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import roy.data.RecordFields;
import roy.data.layout.Field;

/** The files that the tests read, and the tools that only some machines have. */
final class Fixtures {
  static final Path ROOT = Path.of(System.getProperty("roy.root", "..")).resolve("data/src/test");

  private Fixtures() {}

  static Path file(String name) {
    return ROOT.resolve("resources/fixtures").resolve(name);
  }

  /** Skips the test, except in CI, which must have everything. */
  static void require(boolean present, String what) {
    assertTrue(present || System.getenv("ROY_REQUIRE_ALL") == null, "CI lacks " + what);
    if (!present) {
      System.err.println("Skipped: this test needs " + what + ".");
    }
    assumeTrue(present, "needs " + what);
  }

  static Path external(String name) {
    String folder = System.getenv("ROY_DATA_PATH");
    assumeTrue(
        folder != null && Files.exists(Path.of(folder, name)),
        () -> announce("Skipped: this test needs " + name + " under ROY_DATA_PATH."));
    return Path.of(folder, name);
  }

  private static String announce(String message) {
    System.err.println(message);
    return message;
  }

  /** Options by the names of their components. */
  @SuppressWarnings("unchecked")
  static ReadOptions options(Object... pairs) {
    Map<String, Object> o = new HashMap<>(RecordFields.of(ReadOptions.DEFAULTS));
    for (int i = 0; i < pairs.length; i += 2) {
      assertNotNull(o.put((String) pairs[i], pairs[i + 1]));
    }
    return new ReadOptions(
        (String) o.get("encoding"),
        (String) o.get("delimiter"),
        (String) o.get("decimal"),
        (Integer) o.get("skip"),
        (List<String>) o.get("names"),
        (List<String>) o.get("text"),
        (List<Double>) o.get("missingNumbers"),
        (List<String>) o.get("missingWords"),
        (String) o.get("member"),
        (String) o.get("sheet"),
        (String) o.get("object"),
        (Integer) o.get("footer"),
        (String) o.get("multiline"),
        (List<Field>) o.get("positions"),
        (String) o.get("record"),
        (List<String>) o.get("columns"),
        (List<String>) o.get("numbers"),
        (Map<String, ReadOptions.Codes>) o.get("missingByColumn"),
        (Boolean) o.get("part"));
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey());
        entry.setTimeLocal(LocalDateTime.of(2020, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(content);
    }
    return bytes.toByteArray();
  }

  static byte[] tar(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
        TarArchiveEntry entry = new TarArchiveEntry(member.getKey());
        entry.setSize(member.getValue().length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(member.getValue());
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
