package roy.pipelines.replication;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import roy.data.AtomicFiles;
import roy.data.DataException;
import roy.data.Folders;
import roy.data.Sha256;

/** The files of a package in the making, by their path within it. */
final class Contents {
  private static final String CHECKSUMS = "SHA256SUMS";

  /** Every entry has this time, so that the zip depends on the content alone. */
  static final LocalDateTime TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final Path folder;
  private final SortedMap<String, String> hashes = new TreeMap<>();

  Contents(Path folder) {
    this.folder = folder;
  }

  SortedMap<String, String> hashes() {
    return hashes;
  }

  long bytes(String path) {
    try {
      return Files.size(folder.resolve(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void put(String path, AtomicFiles.Writing writing) throws IOException {
    AtomicFiles.write(folder.resolve(path), writing);
    hashes.put(path, Sha256.of(folder.resolve(path)));
  }

  void text(String path, String text) throws IOException {
    put(path, file -> Files.writeString(file, text));
  }

  void copy(String path, Path source) throws IOException {
    put(
        path,
        file -> {
          try (InputStream in = Files.newInputStream(source)) {
            Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
          }
        });
  }

  /** Copies a file that the results were made from, and refuses one that has changed since. */
  void copy(String path, Path source, String hash) throws IOException {
    copy(path, source);
    if (!hash.equals(hashes.get(path))) {
      throw new DataException(
          "%s changed while the study ran, so it does not belong with the results. Run roy package again.",
          source);
    }
  }

  /** In the form that sha256sum --check reads. */
  void addChecksums() throws IOException {
    text(
        CHECKSUMS,
        hashes.entrySet().stream()
            .map(file -> file.getValue() + "  " + file.getKey() + "\n")
            .collect(Collectors.joining()));
  }

  /**
   * Whether a folder holds a package, and nothing but what was put there or what running it made.
   */
  static boolean isUntouched(Path folder) throws IOException {
    if (!Files.isRegularFile(folder.resolve(CHECKSUMS))) {
      return false;
    }
    Set<String> listed = new HashSet<>(Files.readAllLines(folder.resolve(CHECKSUMS)));
    for (Path file : Folders.files(folder)) {
      String path = pathOf(folder, file);
      if (!path.matches(
              CHECKSUMS
                  + "|(output|\\.roy)/.*|(.*/)?(\\.DS_Store|\\._[^/]*|Thumbs\\.db|desktop\\.ini)")
          && !listed.contains(Sha256.of(file) + "  " + path)) {
        return false;
      }
    }
    return true;
  }

  static String pathOf(Path folder, Path file) {
    return folder.relativize(file).toString().replace(File.separatorChar, '/');
  }

  /** Zips a folder's files, with a prefix before each path. */
  static void zip(Path folder, String prefix, boolean packJars, Path target) throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      for (String path :
          Folders.files(folder).stream().map(file -> pathOf(folder, file)).sorted().toList()) {
        ZipEntry entry = new ZipEntry(prefix + path);
        entry.setTimeLocal(TIME);
        zip.setLevel(
            path.endsWith(".jar") && !packJars
                ? Deflater.NO_COMPRESSION
                : Deflater.DEFAULT_COMPRESSION);
        zip.putNextEntry(entry);
        Files.copy(folder.resolve(path), zip);
        zip.closeEntry();
      }
    }
  }
}
