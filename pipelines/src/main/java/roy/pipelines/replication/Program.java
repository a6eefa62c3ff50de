package roy.pipelines.replication;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import roy.data.DataException;
import roy.data.Folders;
import roy.pipelines.execute.ClassPath;

/** Copies the running program, with its launchers and its source, into a package. */
final class Program {
  static final String FOLDER = "program/";

  /** The build puts the source here, among the classes. */
  private static final String SOURCE = "roy-source/";

  private Program() {}

  static void addTo(Contents contents, Platform platform) throws IOException {
    int folders = 0;
    List<Path> jars = new ArrayList<>();
    for (Path entry : ClassPath.entries()) {
      if (Files.isDirectory(entry)) {
        contents.put(
            FOLDER + "lib/classes-" + ++folders + ".jar",
            file -> Contents.zip(entry, "", false, file));
        addSource(entry, contents);
      } else if (!String.valueOf(entry.getParent()).matches(".*[/\\\\]flink")
          && platform.needs(entry)) {
        jars.add(entry);
        contents.put(FOLDER + "lib/" + entry.getFileName(), file -> platform.copy(entry, file));
        if (String.valueOf(entry.getFileName()).startsWith("roy")) {
          try (FileSystem jar = FileSystems.newFileSystem(entry)) {
            addSource(jar.getPath("/"), contents);
          }
        }
      }
    }
    contents.text(FOLDER + Notices.FILE, Notices.of(jars));
    if (!contents.hashes().containsKey(FOLDER + "bin/roy")) {
      throw new DataException("This copy of Roy lacks its source. Build it with: make build");
    }
  }

  private static void addSource(Path root, Contents contents) throws IOException {
    Path source = root.resolve(SOURCE);
    for (Path file : Files.isDirectory(source) ? Folders.files(source) : List.<Path>of()) {
      String path = Contents.pathOf(source, file);
      contents.copy(FOLDER + "source/" + path, file);
      if (path.matches("bin/roy(\\.cmd)?")) {
        contents.copy(FOLDER + path, file);
      }
    }
  }
}
