package roy.pipelines.study;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import roy.data.FileHashes;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.read.Codebook;
import roy.data.read.DataFiles;
import roy.data.read.FileNames;
import roy.stages.options.Options;

/** Finds the files of one source, and hashes them. */
final class SourceLocator {

  private final String name;
  private final Options options;
  private final Path study;
  private final DataPath dataPath;

  /** The files that were taken for their name alone. */
  final Set<Path> guessed = new HashSet<>();

  SourceLocator(String name, Options options, Path study, DataPath dataPath) {
    this.name = name;
    this.options = options;
    this.study = study;
    this.dataPath = dataPath;
  }

  /**
   * The data files. One that is not there has no hash, and an open item without files counts as
   * one.
   */
  List<SourceFile> locate(FileSet set) {
    List<String> hashes =
        perItem("sha256", set, "[0-9a-fA-F]{64}", "must be 64 hexadecimal digits.");
    List<String> urls =
        perItem(
            "url",
            set,
            "(?i)https?://\\S+",
            "must start with https:// or http://, and hold no spaces.");
    Map<String, SourceFile> files = new LinkedHashMap<>();
    try {
      for (int k = 0; k < set.items().size(); k++) {
        String item = set.items().get(k);
        if (set.isOpen(item)) {
          expand(set, item).forEach(file -> files.putIfAbsent(file.name(), file));
        } else {
          String own = set.stacked() ? name + "." + item : name;
          files.putIfAbsent(
              own,
              file(
                  own,
                  "path",
                  set,
                  set.base().resolve(item),
                  Table.fold(hashes.get(k)),
                  urls.get(k)));
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      options.error("path", "cannot be read: " + e.getMessage());
      return List.of();
    }
    warnOfCopies(List.copyOf(files.values()));
    return List.copyOf(files.values());
  }

  private List<String> perItem(String key, FileSet set, String form, String complaint) {
    List<String> values = options.texts(key).stream().filter(value -> !value.isEmpty()).toList();
    if (!values.stream().allMatch(value -> value.matches(form))) {
      options.error(key, complaint);
    } else if (!values.isEmpty()
        && (values.size() != set.items().size() || set.items().stream().anyMatch(set::isOpen))) {
      options.error(
          key, "must have one entry for each file, so path must list the files one by one.");
    } else if (!values.isEmpty()) {
      return values;
    }
    return Collections.nCopies(set.items().size(), "");
  }

  /**
   * From the first place that has any: the declared one, or the same relative path under
   * ROY_DATA_PATH.
   */
  private List<SourceFile> expand(FileSet set, String item) throws IOException {
    List<Path> bases = new ArrayList<>(List.of(set.base()));
    dataPath.folders().forEach(folder -> bases.add(folder.resolve(withinStudy(set.base()))));
    for (Path base : bases) {
      List<String> passedOver = new ArrayList<>();
      List<SourceFile> files = new ArrayList<>();
      for (String found : FileSet.expand(base, item, passedOver::add)) {
        files.add(
            described(
                name + "." + found,
                "path",
                set,
                set.base().resolve(found),
                base.resolve(found),
                hash(base.resolve(found)),
                "",
                ""));
      }
      if (!files.isEmpty()) {
        if (!passedOver.isEmpty()) {
          options.warn(
              "path",
              "names a folder, and passes over "
                  + Numbers.count(passedOver.size(), "file")
                  + " there whose name is not that of a data file, such as "
                  + passedOver.get(0)
                  + ". A pattern such as \"*.csv\" says which to read.");
        }
        return files;
      }
    }
    Path declared =
        set.base().resolve(item.replaceAll("[*?]", File.separatorChar == '/' ? "$0" : "_"));
    return List.of(described(name + "." + item, "path", set, declared, declared, "", "", ""));
  }

  private void warnOfCopies(List<SourceFile> files) {
    Map<String, SourceFile> seen = new HashMap<>();
    for (SourceFile file : files.stream().filter(own -> !own.hash().isEmpty()).toList()) {
      for (String sign : List.of(file.hash(), FileNames.stem(file.name()) + "/")) {
        SourceFile earlier = seen.putIfAbsent(sign, file);
        if (earlier != null && (sign.equals(file.hash()) || FileNames.isData(file.name()))) {
          options.warn(
              "path",
              "stacks "
                  + earlier.declared().getFileName()
                  + " and "
                  + file.declared().getFileName()
                  + ", which look like copies of one table. Its rows would count twice.");
        }
      }
    }
  }

  /** The one that the option names. */
  Optional<SourceFile> codebook() {
    try {
      Optional<Path> path = StudyPaths.path(options, "codebook", study);
      return path.isEmpty()
          ? Optional.empty()
          : Optional.of(
              file(
                  name + ".codebook",
                  "codebook",
                  FileSet.of(options.path("codebook"), path.get()),
                  path.get(),
                  "",
                  ""));
    } catch (IOException e) {
      options.error("codebook", "cannot be read: " + e.getMessage());
      return Optional.empty();
    }
  }

  /** The one beside a data file, which goes wherever that does. */
  Optional<SourceFile> codebookBeside(SourceFile data) {
    try {
      Optional<Path> found =
          data.hash().isEmpty() ? Optional.empty() : Codebook.beside(data.found());
      return found.isEmpty()
          ? Optional.empty()
          : Optional.of(
              described(
                  data.name() + ".codebook",
                  "path",
                  data.set(),
                  data.declared().resolveSibling(String.valueOf(found.get().getFileName())),
                  found.get(),
                  hash(found.get()),
                  "",
                  ""));
    } catch (IOException e) {
      options.error("path", "has a codebook beside it that cannot be read: " + e.getMessage());
      return Optional.empty();
    }
  }

  private SourceFile described(
      String own,
      String key,
      FileSet set,
      Path declared,
      Path found,
      String hash,
      String expected,
      String url) {
    return new SourceFile(
        own,
        options.place(key),
        declared,
        found,
        hash,
        expected,
        url,
        Access.read(options),
        options.text("citation", ""),
        options.text("licence", ""),
        options.text("obtain", ""),
        set);
  }

  private SourceFile file(
      String own, String key, FileSet set, Path declared, String expected, String url)
      throws IOException {
    if (Files.isDirectory(declared)) {
      throw new IOException(declared + " is a folder");
    }
    boolean there = Files.exists(declared);
    List<Path> candidates =
        there ? List.of(declared) : dataPath.filesNamed(String.valueOf(declared.getFileName()));
    List<Path> byPath =
        candidates.stream()
            .filter(
                file ->
                    there || !expected.isEmpty() || dataPath.matches(file, withinStudy(declared)))
            .toList();
    Map<String, Path> byHash = new LinkedHashMap<>();
    for (Path candidate : byPath.isEmpty() ? candidates : byPath) {
      byHash.putIfAbsent(hash(candidate), candidate);
    }
    if (!expected.isEmpty() && there && !byHash.containsKey(expected)) {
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
          key,
          "is not there, and ROY_DATA_PATH has different files of that name: "
              + byHash.values()
              + ".\n  Give the sha256 of the right one.");
    } else if (byPath.isEmpty() && !candidates.isEmpty()) {
      guessed.add(candidates.get(0));
      options.warn(
          key,
          "is not there, so "
              + dataPath.shown(candidates.get(0))
              + " under ROY_DATA_PATH is read, which has only its name in common. Give the sha256 of the right file.");
    }
    Map.Entry<String, Path> found =
        byHash.entrySet().stream().findFirst().orElse(Map.entry("", declared));
    return described(own, key, set, declared, found.getValue(), found.getKey(), expected, url);
  }

  /** A path from the study's folder, without the steps that lead out of that. */
  private Path withinStudy(Path path) {
    return Path.of(
        StudyPaths.relative(study.resolveSibling(""), path).replaceFirst("^(\\.\\.(/|$))+", ""));
  }

  private static String hash(Path file) throws IOException {
    if (Files.size(file) > DataFiles.MOST_BYTES) {
      throw new IOException(
          file + " is larger than the limit of " + (DataFiles.MOST_BYTES >> 30) + " GB");
    }
    if (!Files.isReadable(file)) {
      throw new IOException("you have no permission to read " + file);
    }
    return FileHashes.of(file);
  }
}
