package roy.pipelines.study;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import roy.stages.options.Options;

/**
 * What only the author can say in a replication package. A part that the study lacks is empty.
 *
 * @param rights the statement that the authors may use the data, and pass on what the package holds
 */
public record Authorship(
    List<String> authors,
    String licence,
    String rights,
    String date,
    String software,
    List<String> references) {
  static final Authorship NONE = new Authorship(List.of(), "", "", "", "", List.of());

  static Authorship read(Options options) {
    String date = options.text("date", "");
    if (!date.isEmpty() && !isDay(date)) {
      options.error("date", "must be a day, as in \"2027-01-31\".");
    }
    return new Authorship(
        options.texts("authors"),
        options.text("licence", ""),
        options.text("rights", ""),
        date,
        options.text("software", ""),
        options.texts("references"));
  }

  private static boolean isDay(String text) {
    try {
      return LocalDate.parse(text).getYear() < 10_000;
    } catch (DateTimeException noSuchDay) {
      return false;
    }
  }
}
