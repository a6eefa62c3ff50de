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
import java.util.regex.Pattern;

/** The folders of ROY_DATA_PATH, under which a source that is not at its path is looked for. */
public final class DataPath {
  private static final int MOST_DEPTH = 12;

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

  /** All files with this name, folder by folder and within one in alphabetical order. */
  List<Path> filesNamed(String name) throws IOException {
    List<Path> all = new ArrayList<>();
    for (Path folder : folders) {
      SortedSet<Path> found = new TreeSet<>();
      Files.walkFileTree(
          folder,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          MOST_DEPTH,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              if (attributes.isRegularFile() && String.valueOf(file.getFileName()).equals(name)) {
                found.add(file);
              }
              return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
              return FileVisitResult.CONTINUE;
            }
          });
      all.addAll(found);
    }
    return all;
  }
}
