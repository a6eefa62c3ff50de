package roy.pipelines.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import roy.data.Sha256;
import roy.data.Table;
import roy.data.read.Codebook;
import roy.data.read.DataFiles;
import roy.data.read.ReadOptions;
import roy.stages.options.Options;
import roy.stages.options.Setting;

/** Reads the options of a source that is a file, and finds the file. */
public final class SourceOptions {
  private enum Access {
    PUBLIC,
    RESTRICTED
  }

  private SourceOptions() {}

  /** The options that say how a file is read. */
  public static ReadOptions reading(Options options) {
    String delimiter = options.text("delimiter", "");
    if (delimiter.length() > 1
        ? !Set.of("tab", "whitespace").contains(delimiter)
        : delimiter.matches("[\"\r\n]")) {
      options.error("delimiter", "must be one character, \"tab\" or \"whitespace\".");
    }
    String decimal =
        options
            .text("decimal")
            .filter(mark -> options.isOneOf("decimal", mark, List.of(".", ",")))
            .orElse("");
    List<Double> numbers = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (Setting code : options.items("missing")) {
      if (code.value() instanceof Number number) {
        numbers.add(number.doubleValue());
      } else if (code.value() instanceof String word && word.matches("-?\\d{1,15}(\\.\\d+)?")) {
        numbers.add(Double.valueOf(word));
      } else if (code.value() instanceof String word) {
        words.add(word.strip());
      } else {
        options.error("missing", "must be a list of numbers and words.");
      }
    }
    boolean numberedSheet =
        options.items("sheet").stream().anyMatch(sheet -> sheet.value() instanceof Long);
    return new ReadOptions(
        options.text("encoding", ""),
        delimiter,
        decimal,
        (int) options.integer("skip", -1, 0, 1_000_000),
        options.texts("names"),
        options.texts("text").stream().sorted().toList(),
        numbers.stream().sorted().distinct().toList(),
        words.stream().sorted().distinct().toList(),
        options.text("member", ""),
        numberedSheet
            ? Long.toString(options.integer("sheet", 1, 1, 100_000))
            : options.text("sheet", ""),
        options.text("object", ""));
  }

  /**
   * A path from the study file is relative to it, and one from the command line to the present
   * folder.
   */
  static Optional<Path> path(Options options, String key, Path study) {
    return options
        .requiredText(key)
        .flatMap(text -> paths(options, key, study).stream().findFirst());
  }

  static List<Path> paths(Options options, String key, Path study) {
    try {
      boolean fromHere = options.place(key).source().equals(StudyFile.COMMAND_LINE);
      return options.texts(key).stream()
          .map(text -> Path.of(text.replace('\\', '/')))
          .map(
              path ->
                  fromHere && Files.exists(path) ? path : study.resolveSibling(path).normalize())
          .toList();
    } catch (InvalidPathException e) {
      options.error(
          key,
          "is not a path that this system can open. If it has accents, run Roy in a UTF-8 locale.");
      return List.of();
    }
  }

  static Optional<SourceFile> locate(String name, Options options, Path study, DataPath dataPath) {
    String expected = Table.fold(options.text("sha256", ""));
    if (!expected.matches("|[0-9a-f]{64}")) {
      options.error("sha256", "must be 64 hexadecimal digits.");
    }
    String url = options.text("url", "");
    if (!url.matches("|(?i)https?://\\S+")) {
      options.error("url", "must start with https:// or http://, and hold no spaces.");
    }
    boolean restricted = options.choice("access", Access.PUBLIC) == Access.RESTRICTED;
    Optional<Path> declared = path(options, "path", study);
    if (declared.isEmpty()) {
      return Optional.empty();
    }
    try {
      Map.Entry<String, Path> found = find(declared.get(), expected, options, dataPath);
      return Optional.of(
          new SourceFile(
              name,
              options.place("path"),
              declared.get(),
              found.getValue(),
              found.getKey(),
              expected,
              url,
              restricted,
              options.text("citation", ""),
              options.text("licence", ""),
              options.text("obtain", "")));
    } catch (IOException e) {
      options.error("path", "names " + declared.get() + ", which cannot be read: " + e);
      return Optional.empty();
    }
  }

  /** The codebook that lies beside a data file under the same stem, as in an NLS download. */
  public static Optional<Path> codebookBeside(Path data) {
    return Codebook.ENDINGS.stream()
        .map(ending -> data.resolveSibling(Study.stem(data) + ending))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** The one that the option names, or else the one beside the source. */
  static Optional<SourceFile> codebook(
      SourceFile source, Options options, Path study, DataPath dataPath) {
    Optional<Path> path =
        options.has("codebook") ? path(options, "codebook", study) : codebookBeside(source.found());
    try {
      if (path.isPresent()) {
        Map.Entry<String, Path> found = find(path.get(), "", options, dataPath);
        return Optional.of(
            new SourceFile(
                source.name() + ".codebook",
                options.place("codebook"),
                path.get(),
                found.getValue(),
                found.getKey(),
                "",
                "",
                source.restricted(),
                source.citation(),
                source.licence(),
                source.obtain()));
      }
    } catch (IOException e) {
      options.error("codebook", "cannot be read: " + e);
    }
    return Optional.empty();
  }

  /** The file's hash and place; the hash is empty if it is nowhere. */
  private static Map.Entry<String, Path> find(
      Path declared, String expected, Options options, DataPath dataPath) throws IOException {
    if (Files.isDirectory(declared)) {
      throw new IOException("it is a folder");
    }
    Map<String, Path> byHash = new LinkedHashMap<>();
    for (Path candidate :
        Files.exists(declared)
            ? List.of(declared)
            : dataPath.filesNamed(String.valueOf(declared.getFileName()))) {
      if (Files.size(candidate) > DataFiles.MOST_BYTES) {
        throw new IOException(
            "it is larger than the limit of " + (DataFiles.MOST_BYTES >> 30) + " GB");
      }
      byHash.putIfAbsent(Sha256.of(candidate), candidate);
    }
    if (!expected.isEmpty() && Files.exists(declared) && !byHash.containsKey(expected)) {
      options.error(
          "sha256",
          "does not match "
              + declared
              + ", whose hash is "
              + byHash.keySet().iterator().next()
              + ".\n  If the file was meant to change, put that hash in the study.");
    } else if (!expected.isEmpty()) {
      byHash.keySet().retainAll(Set.of(expected));
    } else if (byHash.size() > 1) {
      options.error(
          "path",
          "is not there, and ROY_DATA_PATH has different files of that name: "
              + byHash.values()
              + ".\n  Give the sha256 of the right one.");
    }
    return byHash.entrySet().stream().findFirst().orElse(Map.entry("", declared));
  }
}
