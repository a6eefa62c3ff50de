package roy.pipelines.lock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlInvalidTypeException;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.read.TextEncoding;
import roy.pipelines.output.Json;
import roy.pipelines.study.Study;

/** A lock as TOML, beside its study. */
public final class LockFile {
  private static final long FORMAT = 1;
  private static final int DIGITS = 10;

  private LockFile() {}

  /** Each profile has its own. */
  public static Path of(Path study, String profile) {
    return study.resolveSibling(
        Study.stem(study) + (profile.isEmpty() ? "" : "." + profile) + ".lock");
  }

  /** Those that a study has. */
  public static List<Path> all(Path study) throws IOException {
    if (!Files.exists(study)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(study.toAbsolutePath().resolveSibling(""))) {
      return files
          .filter(
              file ->
                  String.valueOf(file.getFileName())
                      .matches(Pattern.quote(Study.stem(study)) + "(\\.[^.]+)?\\.lock"))
          .sorted()
          .toList();
    }
  }

  public static String write(Lock lock) {
    StringBuilder text =
        new StringBuilder(
            "# Written by roy lock, and checked by roy verify.\nformat = "
                + FORMAT
                + "\nsettings = "
                + Json.write(lock.settings, false)
                + "\n\n[files]\n");
    lock.files.forEach((name, hash) -> text.append(quoted(name) + " = " + quoted(hash) + "\n"));
    lock.stages.forEach(
        (stage, tables) -> {
          text.append("\n[stages." + quoted(stage) + "]\n");
          tables.forEach(
              (name, table) ->
                  text.append(
                      quoted(name)
                          + " = { hash = "
                          + quoted(table.hash())
                          + (table.shape().isEmpty()
                              ? ""
                              : ", shape = "
                                  + quoted(table.shape())
                                  + ", summaries = "
                                  + numbers(table.summaries()))
                          + (table.estimates().length == 0
                              ? ""
                              : ", estimates = " + numbers(table.estimates()))
                          + " }\n"));
        });
    return text.toString();
  }

  private static String quoted(String text) {
    return Json.write(text, false);
  }

  private static String numbers(double[] values) {
    return Arrays.stream(values)
        .mapToObj(value -> Numbers.significant(value, DIGITS))
        .collect(Collectors.joining(" ", "\"", "\""));
  }

  public static Lock read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new DataException("%s: There is no such lock file. Write it with: roy lock", file);
    }
    TomlParseResult toml = Toml.parse(TextEncoding.readText(file));
    if (toml.get("format") instanceof Long format && format > FORMAT) {
      throw new DataException(
          "%s has format %d, from a newer Roy; this one reads format %d. Upgrade Roy.",
          file, format, FORMAT);
    }
    try {
      if (!toml.hasErrors() && toml.isLong("format") && toml.isTable("stages")) {
        Map<String, Map<String, LockedTable>> stages =
            entries(
                toml.getTableOrEmpty("stages"),
                stage -> entries((TomlTable) stage, table -> table((TomlTable) table)));
        return new Lock(
            toml.getArrayOrEmpty("settings").toList().stream().map(String.class::cast).toList(),
            entries(toml.getTableOrEmpty("files"), String.class::cast),
            stages);
      }
    } catch (ClassCastException | NumberFormatException | TomlInvalidTypeException e) {
      throw new DataException(
          e, "%s is damaged. Restore it, or write it again with: roy lock", file);
    }
    throw new DataException(
        "%s is damaged, or is not a lock file. Restore it, or write it again with: roy lock", file);
  }

  private static <T> Map<String, T> entries(TomlTable table, Function<Object, T> convert) {
    Map<String, T> entries = new LinkedHashMap<>();
    table.entrySet().forEach(entry -> entries.put(entry.getKey(), convert.apply(entry.getValue())));
    return entries;
  }

  private static LockedTable table(TomlTable table) {
    Function<String, double[]> numbers =
        key ->
            Pattern.compile(" ")
                .splitAsStream(table.getString(key, () -> ""))
                .filter(number -> !number.isEmpty())
                .mapToDouble(Double::parseDouble)
                .toArray();
    return new LockedTable(
        table.getString("hash", () -> ""),
        table.getString("shape", () -> ""),
        numbers.apply("summaries"),
        numbers.apply("estimates"));
  }
}
