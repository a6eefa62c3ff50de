package roy.reports;

import java.util.List;
import java.util.Map;

/** The small pages round the reports. */
public final class Pages {
  private Pages() {}

  /** A study in the index; {@code folder} is its output folder's name. */
  public record Entry(String folder, String title, boolean current, boolean simulated) {}

  public static String index(List<Entry> studies) {
    return Templates.render("index.ftlh", Map.of("studies", studies));
  }

  /** What stands in place of a report that no longer matches its study. */
  public static String notCurrent(String title, List<String> reasons) {
    return Templates.render("not-current.ftlh", Map.of("title", title, "reasons", reasons));
  }
}
