package roy.pipelines.study;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import roy.stages.options.Options;

/** Turns the paths that a study writes into files. */
public final class StudyPaths {
  private StudyPaths() {}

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
    return options.texts(key).stream()
        .flatMap(text -> resolve(text, options, key, study).stream())
        .toList();
  }

  static Optional<Path> resolve(String text, Options options, String key, Path study) {
    try {
      Path path = Path.of(text.replace('\\', '/'));
      boolean fromHere =
          options.place(key).source().equals(StudyFile.COMMAND_LINE)
              && !text.isEmpty()
              && Files.exists(path);
      return Optional.of(simplified(fromHere ? path : study.resolveSibling(path)));
    } catch (InvalidPathException | IOException e) {
      options.error(
          key,
          "is not a path that this system can open. If it has accents, run Roy in a UTF-8 locale.");
      return Optional.empty();
    }
  }

  /**
   * Without its dots. As for the operating system, {@code ..} after a link is the parent of the
   * link's target.
   */
  private static Path simplified(Path path) throws IOException {
    Path result = Objects.requireNonNullElse(path.getRoot(), Path.of(""));
    for (Path part : path) {
      if (part.toString().equals("..") && Files.isSymbolicLink(result) && Files.exists(result)) {
        result = result.toRealPath();
      }
      result = result.resolve(part).normalize();
    }
    return result;
  }

  /** Where a file is or would be, with every link on the way followed. */
  public static Path real(Path path) throws IOException {
    Path whole = path.toAbsolutePath();
    for (int links = 0;
        Files.isSymbolicLink(whole) && !Files.exists(whole) && links < 40;
        links++) {
      whole = whole.resolveSibling(Files.readSymbolicLink(whole));
    }
    Path parent = whole.getParent();
    return Files.exists(whole) || parent == null
        ? whole.toRealPath()
        : real(parent).resolve(String.valueOf(whole.getFileName())).normalize();
  }

  /** With forward slashes. */
  public static String relative(Path folder, Path file) {
    return folder
        .toAbsolutePath()
        .normalize()
        .relativize(file.toAbsolutePath().normalize())
        .toString()
        .replace(File.separatorChar, '/');
  }
}
