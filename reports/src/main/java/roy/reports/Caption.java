package roy.reports;

import java.util.List;
import java.util.stream.Stream;

/**
 * What identifies and explains an exhibit.
 *
 * @param id the stem of its files, unique within its section
 * @param counterpart the exhibit of a paper that it corresponds to, or empty
 * @param stages the stages whose results it shows
 */
public record Caption(
    String id, String title, String counterpart, List<String> notes, List<String> stages) {
  public static Caption of(String id, String title) {
    return new Caption(id, title, "", List.of(), List.of());
  }

  public Caption after(String paperExhibit) {
    return new Caption(id, title, paperExhibit, notes, stages);
  }

  /** Adds notes; empty ones are passed over. */
  public Caption note(String... more) {
    List<String> all =
        Stream.concat(notes.stream(), Stream.of(more)).filter(note -> !note.isEmpty()).toList();
    return new Caption(id, title, counterpart, all, stages);
  }

  public Caption from(List<String> sources) {
    return new Caption(id, title, counterpart, notes, sources);
  }
}
