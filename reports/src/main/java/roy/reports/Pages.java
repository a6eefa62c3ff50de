package roy.reports;

import java.util.List;
import java.util.Map;

/** The small pages round the reports. */
public final class Pages {
  private Pages() {}

  /**
   * A study in the index. {@code folder} is its output folder's name. Its main finding, and the
   * path of its main figure, may be empty.
   */
  public record Entry(
      String folder,
      String title,
      boolean current,
      boolean simulated,
      String finding,
      String figure) {}

  public static String index(List<Entry> studies) {
    return Templates.render("index.ftlh", Map.of("studies", studies));
  }

  /** What stands in place of a report that no longer matches its study. */
  public static String notCurrent(String title, List<String> reasons) {
    return Templates.render("not-current.ftlh", Map.of("title", title, "reasons", reasons));
  }

  /**
   * Rows under a heading. The first {@code textColumns} columns are words, and the rest numbers.
   */
  public record Listing(
      String heading,
      String ifEmpty,
      List<String> columns,
      int textColumns,
      List<List<String>> rows) {}

  public static String listings(
      String title, String introduction, boolean simulated, List<Listing> listings) {
    return Templates.render(
        "listings.ftlh",
        Map.of(
            "title",
            title,
            "introduction",
            introduction,
            "simulated",
            simulated,
            "listings",
            listings));
  }

  /** The README of a replication package, as Markdown. */
  public static String packageReadme(Map<String, Object> facts) {
    return Templates.render("package-readme.ftl", facts);
  }
}
