package roy.pipelines.study;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The folders of ROY_DATA_PATH, under which a source that is not at its path is looked for. */
public final class DataPath {
  static final int MOST_DEPTH = 12;

  private final List<Path> folders;

  /** Takes the folders joined as in PATH. */
  public DataPath(String joined) {
    folders =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(joined)
            .filter(folder -> !folder.isBlank())
            .map(Path::of)
            .toList();
  }

  List<Path> folders() {
    return folders;
  }

  /** All files with this name, folder by folder and within one in alphabetical order. */
  List<Path> filesNamed(String name) throws IOException {
    List<Path> all = new ArrayList<>();
    for (Path folder : folders) {
      all.addAll(
          filesUnder(folder, MOST_DEPTH, file -> String.valueOf(file.getFileName()).equals(name)));
    }
    return all;
  }

  /**
   * Whether a file has this path below one of the folders, or for a path with a folder of its own,
   * ends with it.
   */
  boolean matches(Path file, Path relative) {
    return relative.getNameCount() > 1
        ? file.endsWith(relative)
        : folders.stream().anyMatch(folder -> folder.resolve(relative).equals(file));
  }

  /** A file's path below the folder that it is in. */
  String shown(Path file) {
    return folders.stream()
        .filter(file::startsWith)
        .findFirst()
        .map(folder -> StudyPaths.relative(folder, file))
        .orElse(file.toString());
  }

  static SortedSet<Path> filesUnder(Path folder, int depth, Predicate<Path> wanted)
      throws IOException {
    SortedSet<Path> found = new TreeSet<>();
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        depth,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile() && wanted.test(file)) {
              found.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
            return FileVisitResult.CONTINUE;
          }
        });
    return found;
  }
}
