package roy.provenance;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import roy.data.AtomicFiles;
import roy.data.Sha256;

/**
 * Keeps fingerprints of code from one process to the next, for as long as no jar on the class path
 * is touched. It only saves time, so a file that cannot be read or written is no error.
 */
final class CodeMemo {
  private static final String FORMAT = "roy code 1";

  /** Each as the start of the URLs of its classes. Empty if a part of the path is not a file. */
  private final Set<String> jars = new HashSet<>();

  private final String stamp;

  /** By the name of the root: its classes, a tab, and its libraries. */
  private final SortedMap<String, String> lines = new TreeMap<>();

  private boolean news;

  CodeMemo(List<String> classPath) {
    StringBuilder state = new StringBuilder(FORMAT);
    try {
      for (String entry : classPath) {
        Path jar = Path.of(entry).toRealPath();
        if (!Files.isRegularFile(jar)) {
          jars.clear();
          break;
        }
        // Unlike the time of modification, that of the last change cannot be set back.
        boolean unix = jar.getFileSystem().supportedFileAttributeViews().contains("unix");
        Map<String, Object> attributes =
            Files.readAttributes(jar, unix ? "unix:size,ctime" : "size,lastModifiedTime");
        state.append('\n').append(jar);
        for (Object value : new TreeMap<>(attributes).values()) {
          state
              .append(' ')
              .append(value instanceof FileTime time ? time.to(TimeUnit.NANOSECONDS) : value);
        }
        jars.add("jar:" + jar.toFile().toURI().toASCIIString() + "!/");
      }
    } catch (IOException | InvalidPathException notThere) {
      jars.clear();
    }
    stamp = new Sha256().add(state.toString()).hex();
  }

  Optional<CodeFingerprint.Reach> find(String root) {
    String line = lines.get(root);
    if (line == null) {
      return Optional.empty();
    }
    int tab = line.indexOf('\t');
    return Optional.of(
        new CodeFingerprint.Reach(split(line.substring(0, tab)), split(line.substring(tab + 1))));
  }

  /** Passes over a reach with classes from elsewhere than the jars, whose change would not show. */
  void add(String root, CodeFingerprint.Reach reach, Set<String> origins) {
    if (jars.containsAll(origins)) {
      lines.put(root, join(reach.classes()) + '\t' + join(reach.libraries()));
      news = true;
    }
  }

  void read(Path file) {
    try {
      String text = jars.isEmpty() ? "" : Files.readString(file);
      int start = text.indexOf('\n') + 1;
      String body = text.substring(start);
      if (text.substring(0, start).equals(heading(body))) {
        for (int from = 0; from < body.length(); ) {
          int tab = body.indexOf('\t', from);
          int end = body.indexOf('\n', tab);
          lines.put(body.substring(from, tab), body.substring(tab + 1, end));
          from = end + 1;
        }
      }
    } catch (IOException absentOrDamaged) {
      // The code is read instead.
    }
  }

  void write(Path file) {
    if (!news) {
      return;
    }
    StringBuilder body = new StringBuilder();
    lines.forEach((root, line) -> body.append(root).append('\t').append(line).append('\n'));
    try {
      AtomicFiles.write(file, (heading(body.toString()) + body).getBytes(StandardCharsets.UTF_8));
      news = false;
    } catch (IOException unwritable) {
      // The next process reads the code again.
    }
  }

  private String heading(String body) {
    CRC32 sum = new CRC32();
    sum.update(body.getBytes(StandardCharsets.UTF_8));
    return stamp + ' ' + sum.getValue() + '\n';
  }

  /** No name of a class or a jar holds a slash. */
  private static String join(Map<String, String> values) {
    StringJoiner text = new StringJoiner("/");
    values.forEach((name, value) -> text.add(name).add(value));
    return text.toString();
  }

  private static SortedMap<String, String> split(String text) {
    SortedMap<String, String> values = new TreeMap<>();
    for (StringTokenizer words = new StringTokenizer(text, "/"); words.hasMoreTokens(); ) {
      values.put(words.nextToken(), words.nextToken());
    }
    return values;
  }
}
