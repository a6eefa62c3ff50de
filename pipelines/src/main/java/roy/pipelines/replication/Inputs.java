package roy.pipelines.replication;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.read.TextEncoding;
import roy.pipelines.output.Json;
import roy.pipelines.study.FileSet;
import roy.pipelines.study.SourceFile;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPaths;
import roy.stages.options.Setting;

/**
 * Gives each file that a study names a place in its package. One within the study's folder keeps
 * its path. Any other moves, and a setting in the lock file points the study to it. The study file
 * only loses its absolute paths.
 */
final class Inputs {
  private static final Pattern TAKEN =
      Pattern.compile(
          "(?i)(program|exhibits|output|moved|\\.roy)/.*|README\\.md|Makefile|SHA256SUMS|DISCLOSURE\\.csv|ro-crate-metadata\\.json");

  private final Study study;
  private final Path home;
  private final String text;
  private final List<String> others;
  private final List<String> moves = new ArrayList<>();
  private final Map<String, String> places = new LinkedHashMap<>();
  private final List<String> programs = new ArrayList<>();

  /** By option, the paths of its files in the package. */
  private final Map<String, List<String>> pointed = new HashMap<>();

  /** {@code hashes} are those of the study file and its attachments when the run began. */
  Inputs(Study study, Map<Path, String> hashes, Contents contents) throws IOException {
    this.study = study;
    home = study.file().toAbsolutePath().normalize().resolve("..").normalize();
    text = TextEncoding.readText(study.file());
    others = new ArrayList<>(study.overrides().assignments());
    String name = String.valueOf(study.file().getFileName());
    contents.copy(name, study.file(), hashes.getOrDefault(study.file(), ""));

    Map<FileSet, List<SourceFile>> sets = new LinkedHashMap<>();
    study
        .files()
        .values()
        .forEach(file -> sets.computeIfAbsent(file.set(), set -> new ArrayList<>()).add(file));
    for (Map.Entry<FileSet, List<SourceFile>> set : sets.entrySet()) {
      String folder = place(set.getKey(), set.getValue());
      for (SourceFile file : set.getValue()) {
        places.put(file.name(), folder + StudyPaths.relative(set.getKey().base(), file.declared()));
        if (!isWithheld(file)) {
          contents.copy(placeOf(file), file.found(), file.hash());
        }
      }
    }
    for (Map.Entry<String, List<Path>> option : study.attachments().entrySet()) {
      List<String> own = place(option.getKey(), option.getValue());
      for (int k = 0; k < own.size(); k++) {
        Path file = option.getValue().get(k);
        String hash = hashes.getOrDefault(file, "");
        if (study.files().values().stream()
            .anyMatch(source -> source.restricted() && source.hash().equals(hash))) {
          throw new DataException(
              "%s names %s, which is restricted. Give it to the script through inputs.",
              option.getKey(), file);
        }
        contents.copy(own.get(k), file, hash);
      }
      programs.addAll(own);
    }
    String portable = withoutAbsolutePaths();
    if (!portable.equals(text)) {
      contents.text(name, portable);
    }
  }

  /** Restricted data, and the same file under another source's name. */
  boolean isWithheld(SourceFile file) {
    return study.files().values().stream()
        .anyMatch(other -> other.restricted() && other.hash().equals(file.hash()));
  }

  String placeOf(SourceFile file) {
    return Objects.requireNonNull(places.get(file.name()));
  }

  /** The SQL files and scripts. */
  List<String> programs() {
    return programs.stream().distinct().toList();
  }

  /**
   * The moves come first, as a path that replaces a simulation clears the source's other options.
   */
  List<String> settings() {
    return Stream.concat(moves.stream(), others.stream()).toList();
  }

  /**
   * The folder of a set's files in the package, with a slash at its end unless it is the top. They
   * keep their paths below it.
   */
  private String place(FileSet set, List<SourceFile> files) {
    boolean stays =
        files.stream().allMatch(file -> isWithin(file.declared()))
            && !StudyPaths.relative(home, set.base()).startsWith("..");
    String folder =
        stays
            ? (StudyPaths.relative(home, set.base()) + "/").replaceFirst("^/", "")
            : moved(set.option());
    point(
        set.option(),
        set.items().stream().map(item -> (folder + item).isEmpty() ? "./" : folder + item).toList(),
        set.stacked(),
        !stays);
    return folder;
  }

  private List<String> place(String key, List<Path> files) {
    boolean stays = files.stream().allMatch(this::isWithin);
    List<String> chosen =
        files.stream()
            .map(
                file ->
                    isWithin(file)
                        ? StudyPaths.relative(home, file)
                        : moved(key) + besideScript(key, file))
            .toList();
    point(key, chosen, chosen.size() > 1, !stays);
    return chosen;
  }

  /** A helper keeps its path below its script. */
  private String besideScript(String key, Path file) {
    return study
        .attachments()
        .getOrDefault(key.replaceFirst("helpers$", "script"), List.of())
        .stream()
        .map(script -> StudyPaths.relative(script.resolveSibling(""), file))
        .filter(path -> !path.startsWith("../"))
        .findFirst()
        .orElse(String.valueOf(file.getFileName()));
  }

  /** They would tell where the authors keep their data. */
  private String withoutAbsolutePaths() {
    Map<String, String> paths = new TreeMap<>(Comparator.reverseOrder());
    StudyFile.parse(study.file())
        .settings()
        .ifPresent(settings -> collectPaths("", settings, 0, paths));
    String portable = text;
    for (Map.Entry<String, String> path : paths.entrySet()) {
      portable =
          portable
              .replace(path.getKey().replace("\\", "\\\\"), path.getValue())
              .replace(path.getKey(), path.getValue());
    }
    return portable;
  }

  /**
   * Notes what stands in for each absolute path. One that the run did not use keeps its last name
   * alone.
   */
  private void collectPaths(String option, Setting setting, int item, Map<String, String> paths) {
    if (option.matches("(?s).*\\.(path|codebook|sql_file|script|helpers)")
        && setting.value() instanceof String path
        && path.matches("(?s)([/\\\\~]|[A-Za-z]:[/\\\\]).+")) {
      List<String> chosen = pointed.getOrDefault(option, List.of());
      paths.putIfAbsent(
          path,
          item < chosen.size()
              ? chosen.get(item)
              : "moved/" + path.replaceFirst("[/\\\\]+$", "").replaceFirst(".*[/\\\\]", ""));
    }
    List<Setting> items = Objects.requireNonNullElse(setting.items(), List.of());
    IntStream.range(0, items.size()).forEach(k -> collectPaths(option, items.get(k), k, paths));
    setting
        .children()
        .forEach(
            (key, child) ->
                collectPaths(option.isEmpty() ? key : option + "." + key, child, 0, paths));
  }

  /** The settings that change a script, which a replicator must be seen to give. */
  List<String> scriptSettings() {
    return study.scripts().isEmpty()
        ? List.of()
        : settings().stream()
            .filter(
                setting ->
                    setting.matches(
                        "(?s).*\\b(script|helpers|command|code|method|extends)[\"']?\\s*=.*"))
            .toList();
  }

  private boolean isWithin(Path file) {
    String path = StudyPaths.relative(home, file);
    return !path.startsWith("../") && !TAKEN.matcher(path).matches();
  }

  private static String moved(String key) {
    return "moved/" + key.substring(0, key.lastIndexOf('.')) + "/";
  }

  /**
   * The study may spell a path within its folder in a way that only holds here, such as from the
   * root.
   */
  private void point(String key, List<String> chosen, boolean list, boolean moved) {
    pointed.put(key, chosen);
    boolean wasSet =
        others.removeIf(
            setting -> setting.replaceFirst("(?s)=.*", "").replaceAll("[\\s\"']", "").equals(key));
    if (wasSet
        || moved
        || !chosen.stream().allMatch(path -> text.contains('"' + path + '"'))
        || text.contains(home.toString())) {
      moves.add(
          key.replaceAll("[^.]*[^.\\w-][^.]*", "\"$0\"")
              + "="
              + Json.write(list ? chosen : chosen.get(0), false));
    }
  }
}
