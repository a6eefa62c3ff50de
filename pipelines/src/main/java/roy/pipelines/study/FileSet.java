package roy.pipelines.study;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.read.FileNames;
import roy.stages.options.Options;

/**
 * The files that an option names: one, or a list of files, folders and patterns.
 *
 * @param option its full name
 * @param base the deepest folder that holds all that it can name
 * @param items what it lists, relative to that
 * @param stacked whether it is anything but one file
 */
public record FileSet(String option, Path base, List<String> items, boolean stacked) {
  private static final Pattern WILD = Pattern.compile("(?s)((?:[^*?\\[{]*/)?)([^/]*[*?\\[{].*)");
  private static final int MOST_FILES = 10_000;

  static FileSet of(String option, Path file) {
    return new FileSet(
        option, file.resolveSibling(""), List.of(String.valueOf(file.getFileName())), false);
  }

  static Optional<FileSet> read(Options options, String key, Path study) {
    List<String> texts = options.require(key) ? options.texts(key) : List.of();
    if (options.has(key) && options.items(key).isEmpty()) {
      options.error(key, "lists no file.");
    }
    List<Map.Entry<Path, String>> parts = new ArrayList<>();
    boolean stacked = options.isList(key);
    for (String text : texts) {
      Matcher wild = WILD.matcher(text.replace('\\', '/'));
      Optional<Path> whole =
          wild.matches() && File.separatorChar == '\\' && text.matches("(?s).*[*?].*")
              ? Optional.empty()
              : StudyPaths.resolve(text, options, key, study);
      if (wild.matches()
          && whole.filter(Files::exists).isEmpty()
          && (text.matches("(?s).*[*?].*") || !options.has("sha256"))) {
        StudyPaths.resolve(wild.group(1), options, key, study)
            .ifPresent(folder -> parts.add(Map.entry(folder, wild.group(2))));
        stacked = true;
      } else if (whole.isPresent()) {
        boolean folder = Files.isDirectory(whole.get()) || text.endsWith("/");
        parts.add(
            folder
                ? Map.entry(whole.get(), "")
                : Map.entry(
                    whole.get().resolveSibling(""), String.valueOf(whole.get().getFileName())));
        stacked |= folder;
      }
    }
    if (parts.isEmpty() || parts.size() < texts.size()) {
      return Optional.empty();
    }
    Path base = parts.get(0).getKey();
    for (Map.Entry<Path, String> part : parts) {
      while (StudyPaths.relative(base, part.getKey()).startsWith("..")) {
        base = base.resolve("..").normalize();
      }
    }
    Path common = base;
    return Optional.of(
        new FileSet(
            options.path(key),
            base,
            parts.stream()
                .map(
                    part ->
                        (StudyPaths.relative(common, part.getKey()) + "/").replaceFirst("^/", "")
                            + part.getValue())
                .toList(),
            stacked));
  }

  /** Whether an item stands for whatever files there are. */
  boolean isOpen(String item) {
    return stacked
        && (item.isEmpty()
            || item.endsWith("/")
            || (WILD.matcher(item).matches() && !isFile(item)));
  }

  private boolean isFile(String item) {
    try {
      return Files.exists(base.resolve(item));
    } catch (InvalidPathException pattern) {
      return false;
    }
  }

  /**
   * The files of an open item under a folder, relative to it and in alphabetical order. Others in a
   * named folder are passed over.
   */
  static List<String> expand(Path base, String item, Consumer<String> passedOver)
      throws IOException {
    Matcher wild = WILD.matcher(item);
    boolean pattern = !item.endsWith("/") && wild.matches();
    Path start = base.resolve(pattern ? wild.group(1) : item).toAbsolutePath();
    if (!Files.isDirectory(start)) {
      return List.of();
    }
    PathMatcher matcher =
        start
            .getFileSystem()
            .getPathMatcher("glob:" + (pattern ? wild.group(2).replace("**/", "{,**/}") : "**"));
    int depth =
        pattern && !item.contains("**")
            ? (int) wild.group(2).chars().filter(c -> c == '/').count() + 1
            : DataPath.MOST_DEPTH;
    List<String> files = new ArrayList<>();
    for (Path file :
        DataPath.filesUnder(start, depth, found -> matcher.matches(start.relativize(found)))) {
      String within = StudyPaths.relative(start, file);
      if (within.matches("(?s)(.*/)?\\..*") || FileNames.isClutter(within)) {
        continue;
      }
      if (pattern
          || ((FileNames.isData(within) && !within.endsWith(".dct")) || within.endsWith(".zip"))) {
        files.add(StudyPaths.relative(base, file));
      } else if (!within.matches("(?is).*\\.(xml|cdb|sdf|sps|sas|do|pdf|md|html?|docx?)")) {
        passedOver.accept(within);
      }
    }
    if (files.size() > MOST_FILES) {
      throw new IOException("it has more files than the limit of " + MOST_FILES);
    }
    return files.stream().sorted().toList();
  }
}
