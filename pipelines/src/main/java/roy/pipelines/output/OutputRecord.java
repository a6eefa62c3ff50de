package roy.pipelines.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.AtomicFiles;

/**
 * Whose files an output folder holds, as a hidden file in it says.
 *
 * @param study the path of the study file, from the folder
 * @param variant the profile and the settings, in words
 * @param report the hash of the report's result, or empty if there is none
 * @param files the hash of each file, by its path
 */
record OutputRecord(String study, String variant, String report, Map<String, String> files) {
  private static final String FILE = ".roy-run";

  static Optional<OutputRecord> read(Path folder) throws IOException {
    Path file = folder.resolve(FILE);
    List<String> lines =
        Files.isRegularFile(file)
            ? new String(Files.readAllBytes(file), StandardCharsets.UTF_8).lines().toList()
            : List.of();
    if (lines.size() < 3) {
      return Optional.empty();
    }
    Map<String, String> files = new TreeMap<>();
    lines.stream()
        .skip(3)
        .filter(line -> line.length() > 65)
        .forEach(line -> files.put(line.substring(65), line.substring(0, 64)));
    return Optional.of(new OutputRecord(lines.get(0), lines.get(1), lines.get(2), files));
  }

  void write(Path folder) throws IOException {
    Stream<String> lines =
        Stream.concat(
            Stream.of(study, variant, report),
            files.entrySet().stream().map(file -> file.getValue() + " " + file.getKey()));
    AtomicFiles.update(
        folder.resolve(FILE),
        lines.map(line -> line.replaceAll("\\R", " ") + "\n").collect(Collectors.joining()));
  }
}
