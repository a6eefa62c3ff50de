package roy.pipelines.replication;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.read.TextEncoding;
import roy.pipelines.output.Json;
import roy.pipelines.study.SourceFile;
import roy.pipelines.study.Study;

/**
 * Gives each file that a study names a place in its package. One within the study's folder keeps
 * its path. Any other moves, and a setting in the lock file points the study to it, so the study
 * file itself is never rewritten.
 */
final class Inputs {
  private static final Pattern TAKEN =
      Pattern.compile(
          "(?i)(program|exhibits|output|moved|\\.roy)/.*|README\\.md|Makefile|SHA256SUMS|ro-crate-metadata\\.json");

  private final Study study;
  private final Path home;
  private final String text;
  private final List<String> others;
  private final List<String> moves = new ArrayList<>();
  private final Map<String, String> places = new LinkedHashMap<>();
  private final List<String> programs = new ArrayList<>();

  Inputs(Study study, List<String> settings, Contents contents) throws IOException {
    this.study = study;
    home = study.file().toAbsolutePath().normalize().resolve("..").normalize();
    text = TextEncoding.readText(study.file());
    others = new ArrayList<>(settings);
    for (SourceFile file : study.files().values()) {
      String key = "data." + (file.name().contains(".") ? file.name() : file.name() + ".path");
      String place = place(key, List.of(file.declared())).get(0);
      places.put(file.name(), place);
      if (!isWithheld(file)) {
        contents.copy(place, file.found());
      }
    }
    for (Map.Entry<String, List<Path>> option : study.attachments().entrySet()) {
      List<String> own = place(option.getKey(), option.getValue());
      for (int k = 0; k < own.size(); k++) {
        contents.copy(own.get(k), option.getValue().get(k));
      }
      programs.addAll(own);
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

  private List<String> place(String key, List<Path> files) {
    boolean wasSet =
        others.removeIf(
            setting -> setting.replaceFirst("(?s)=.*", "").replaceAll("[\\s\"']", "").equals(key));
    List<String> within =
        files.stream()
            .map(file -> file.toAbsolutePath().normalize())
            .filter(file -> file.startsWith(home))
            .map(file -> Contents.pathOf(home, file))
            .filter(path -> !TAKEN.matcher(path).matches())
            .toList();
    List<String> chosen =
        within.size() == files.size()
            ? within
            : files.stream()
                .map(
                    file ->
                        "moved/"
                            + key.substring(0, key.lastIndexOf('.'))
                            + "/"
                            + file.getFileName())
                .toList();
    // The study may spell a path within its folder in a way that only holds here, such as from the
    // root.
    if (wasSet
        || !chosen.equals(within)
        || !chosen.stream().allMatch(path -> text.contains('"' + path + '"'))
        || text.contains(home.toString())) {
      moves.add(
          key.replaceAll("[^.]*[^.\\w-][^.]*", "\"$0\"")
              + "="
              + Json.write(chosen.size() == 1 ? chosen.get(0) : chosen, false));
    }
    return chosen;
  }
}
