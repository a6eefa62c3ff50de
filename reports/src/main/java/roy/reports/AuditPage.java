package roy.reports;

import java.util.List;
import java.util.Map;

/**
 * The page of an audit.
 *
 * @param skipped a sentence for each model that could not be audited
 */
public record AuditPage(String title, List<Section> sections, List<String> skipped) {
  /**
   * The part on one model or policy. {@code source} says where its samples come from, and {@code
   * rest} is folded away.
   */
  public record Section(
      String name,
      String source,
      List<String> findings,
      List<Rendered> main,
      List<Rendered> rest) {}

  public String html() {
    return Templates.render("audit.ftlh", Map.of("page", this));
  }
}
