package roy.pipelines.execute;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The jars and folders that this program runs from. */
public final class ClassPath {
  private ClassPath() {}

  /** The first of each file name, in the order in which Java searches them. */
  public static List<Path> entries() {
    Set<Path> names = new HashSet<>();
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> Path.of(entry).toAbsolutePath().normalize())
        .filter(
            entry ->
                Files.isDirectory(entry) || (Files.exists(entry) && names.add(entry.getFileName())))
        .toList();
  }
}
