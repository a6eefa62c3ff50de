package roy.pipelines.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.read.TextEncoding;
import roy.stages.contract.Place;
import roy.stages.options.Problems;
import roy.stages.options.Setting;

/**
 * The settings of a study file, after a profile and the command line's changes are laid over them.
 */
public final class StudyFile {
  /** The source that settings from the command line name as their place. */
  static final String COMMAND_LINE = "--set";

  private static final long MOST_BYTES = 16 << 20;

  private StudyFile() {}

  /**
   * What the command line changes.
   *
   * @param profile its name, or empty
   * @param assignments each KEY=VALUE
   */
  public record Overrides(String profile, List<String> assignments) {
    public static final Overrides NONE = new Overrides("", List.of());

    /** In words, or empty for none. A path keeps only its file's name, as outputs travel. */
    public String inWords() {
      return Stream.concat(
              Stream.of(profile).filter(name -> !name.isEmpty()).map(name -> "the profile " + name),
              assignments.stream()
                  .map(
                      setting ->
                          "the setting "
                              + (setting.matches(
                                      "(?s)[^=]*\\b(path|codebook|sql_file|script|helpers)\\b.*|.*\\bpath\\s*=.*")
                                  ? setting.replaceAll("(?<=[='\"])[^='\"]*[/\\\\]", "")
                                  : setting)))
          .collect(Collectors.joining(" and "));
    }
  }

  /** A file as it is written. It has no settings if it cannot be parsed at all. */
  public record Parsed(Path file, Optional<Setting> settings, Problems problems) {}

  public static Parsed parse(Path file) {
    Problems problems = new Problems();
    return new Parsed(file, read(file, problems), problems);
  }

  private static Optional<Setting> read(Path file, Problems problems) {
    Place whole = new Place(file.toString(), 0);
    try {
      if (!Files.isRegularFile(file) || Files.size(file) > MOST_BYTES) {
        problems.error(
            whole, Files.exists(file) ? "This is not a study file." : "There is no such file.");
        return Optional.empty();
      }
      TomlParseResult toml = Toml.parse(TextEncoding.readText(file));
      toml.errors().stream()
          .limit(10)
          .forEach(
              error ->
                  problems.error(
                      new Place(whole.source(), error.position().line()),
                      syntax(String.valueOf(error.getMessage()))));
      return toml.hasErrors() ? Optional.empty() : Optional.of(convert(toml, whole, true));
    } catch (IOException e) {
      problems.error(whole, "The file cannot be read: " + e);
    } catch (DataException e) {
      problems.error(whole, String.valueOf(e.getMessage()));
    } catch (StackOverflowError e) {
      problems.error(whole, "The file is nested too deeply to be a study.");
    }
    return Optional.empty();
  }

  private static String syntax(String message) {
    String advice =
        message.contains("escape")
            ? "\n  Write a Windows path with forward slashes, or in 'single quotes'."
            : "";
    return "This is not valid TOML. " + message + advice;
  }

  static Set<String> profiles(Setting study) {
    Setting profiles = study.children().get("profile");
    return profiles == null ? Set.of() : profiles.children().keySet();
  }

  static Setting apply(Setting study, Overrides overrides, Problems problems) {
    Setting result = study.without("profile");
    Setting profiles =
        study.children().getOrDefault("profile", Setting.table(study.place(), Map.of()));
    if (profiles.entries() == null
        || profiles.children().values().stream().anyMatch(profile -> profile.entries() == null)) {
      problems.error(
          profiles.place(), "A profile must be a table with a name, as in [profile.full].");
    } else if (!overrides.profile().isEmpty()) {
      Setting profile = profiles.children().get(overrides.profile());
      if (profile == null) {
        problems.error(
            new Place("--profile", 0),
            study.place()
                + " has no profile \""
                + overrides.profile()
                + "\"."
                + Spelling.hint(overrides.profile(), profiles(study)));
      } else {
        result = overlay(result, profile);
      }
    }
    for (String assignment : overrides.assignments()) {
      Optional<Setting> change = assignment(assignment);
      if (change.isEmpty()) {
        problems.error(
            new Place(COMMAND_LINE, 0),
            "\""
                + assignment
                + "\" is not of the form KEY=VALUE, such as model.returns.bootstrap=500.");
      }
      result = change.isPresent() ? overlay(result, change.get()) : result;
    }
    return result;
  }

  /** The settings that some KEY=VALUE assignments make on their own. */
  public static Setting settings(List<String> assignments, Problems problems) {
    return apply(
        Setting.table(new Place(COMMAND_LINE, 0), Map.of()),
        new Overrides("", assignments),
        problems);
  }

  /**
   * A value that is not valid TOML is taken as text, which spares a layer of quotes in the shell.
   */
  public static String asToml(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals < 0 || !Toml.parse(assignment).hasErrors()) {
      return assignment;
    }
    return assignment.substring(0, equals)
        + " = \""
        + Toml.tomlEscape(assignment.substring(equals + 1))
        + '"';
  }

  private static Optional<Setting> assignment(String assignment) {
    TomlParseResult toml = Toml.parse(asToml(assignment));
    return toml.hasErrors() || toml.isEmpty()
        ? Optional.empty()
        : Optional.of(convert(toml, new Place(COMMAND_LINE, 0), false));
  }

  /** A path given to a simulated source replaces the simulation, so that real data can stand in. */
  private static Setting overlay(Setting study, Setting change) {
    Setting sources = study.children().get("data");
    Setting changed = change.children().get("data");
    if (sources == null || changed == null) {
      return study.overlaid(change);
    }
    for (Map.Entry<String, Setting> entry : changed.children().entrySet()) {
      Setting source = sources.children().get(entry.getKey());
      if (source != null
          && source.children().containsKey("simulate")
          && entry.getValue().children().containsKey("path")) {
        Map<String, Setting> kept = new LinkedHashMap<>(source.children());
        kept.keySet().retainAll(Access.OPTIONS);
        sources = sources.with(entry.getKey(), Setting.table(source.place(), kept));
      }
    }
    return study.with("data", sources).overlaid(change);
  }

  private static Setting convert(Object value, Place place, boolean numbered) {
    Function<@Nullable TomlPosition, Place> at =
        position ->
            numbered && position != null ? new Place(place.source(), position.line()) : place;
    if (value instanceof TomlTable table) {
      Map<String, Setting> entries = new LinkedHashMap<>();
      table
          .entrySet()
          .forEach(
              e ->
                  entries.put(
                      e.getKey(),
                      convert(
                          e.getValue(),
                          at.apply(table.inputPositionOf(List.of(e.getKey()))),
                          numbered)));
      return Setting.table(place, entries);
    }
    if (value instanceof TomlArray array) {
      return Setting.array(
          place,
          IntStream.range(0, array.size())
              .mapToObj(i -> convert(array.get(i), at.apply(array.inputPositionOf(i)), numbered))
              .toList());
    }
    return Setting.of(place, value);
  }
}
