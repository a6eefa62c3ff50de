package roy.stages.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.Numbers;
import roy.reports.Caption;
import roy.reports.Figure;
import roy.reports.XyChart;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** A section whose findings, tables and figures are all read straight from groups of estimates. */
public record Sheet(Subject subject, List<Item> items) implements ExhibitStage {
  /**
   * In a sentence, {group|term} stands for an estimate, {group|term%} for a share, {group|term~}
   * for an estimate with its interval, {group|term%~} for a change in a share with its interval,
   * and {|term} for the term's label.
   */
  private static final Pattern PLACE = Pattern.compile("\\{([^|{}]*)\\|([^{}]+?)(%?~?)}");

  /** What is left out if its estimates are not there. */
  public sealed interface Item extends Serializable {}

  /** A sentence with places for estimates. */
  public record Finding(String text) implements Item {}

  /** What a caption has. {@code notes} may have places for estimates. */
  public record Title(String id, String text, String counterpart, List<String> notes)
      implements Serializable {
    public static Title of(String id, String text, String... notes) {
      return new Title(id, text, "", List.of(notes));
    }

    public Title after(String exhibit) {
      return new Title(id, text, exhibit, notes);
    }

    /**
     * A column for each group. One that ends in "." or "_" stands for all that begin so, headed by
     * their ends.
     */
    public Grid table(String... groups) {
      return new Grid(this, List.of(groups), List.of(), Glossary.NONE);
    }

    public Plot figure(String across, String up, Curve... curves) {
      return new Plot(this, across, up, List.of(curves));
    }
  }

  /** A table with a row for each term. Without headings, columns are named for their groups. */
  public record Grid(Title title, List<String> groups, List<String> headings, Glossary glossary)
      implements Item {
    public Grid worded(Glossary words) {
      return new Grid(title, groups, headings, words);
    }

    public Grid headed(String... others) {
      return new Grid(title, groups, List.of(others), glossary);
    }
  }

  /** How a group is drawn. A line has a band if its estimates have intervals. */
  public enum Style {
    LINE,
    DASHED,
    POINTS
  }

  /** A group whose terms are numbers, or all groups with a beginning as in {@link Title#table}. */
  public record Curve(String name, String group, Style style) implements Serializable {}

  /** A figure. */
  public record Plot(Title title, String across, String up, List<Curve> curves) implements Item {}

  /** Adds the section to a plan. */
  public static Function<Subject, ExhibitStage> of(List<Item> items) {
    return subject -> new Sheet(subject, List.copyOf(items));
  }

  @Override
  public void present(StageContext context, Presentation page) {
    for (Item item : items) {
      if (item instanceof Finding finding) {
        fill(finding.text(), page).ifPresent(page::checkedFinding);
      } else if (item instanceof Grid grid) {
        table(grid, page);
      } else {
        figure((Plot) item, page);
      }
    }
  }

  /** Empty if an estimate is not there. */
  private static Optional<String> fill(String text, Presentation page) {
    StringBuilder filled = new StringBuilder();
    Matcher place = PLACE.matcher(text);
    while (place.find()) {
      Estimate estimate = page.estimates().get(place.group(1), place.group(2));
      boolean label = place.group(1).isEmpty();
      if (!label && !estimate.exists()) {
        return Optional.empty();
      }
      place.appendReplacement(
          filled,
          Matcher.quoteReplacement(
              label ? page.phrase(place.group(2)) : inWords(estimate, place.group(3))));
    }
    return Optional.of(place.appendTail(filled).toString());
  }

  private static String inWords(Estimate estimate, String form) {
    if (form.endsWith("~")) {
      return form.startsWith("%") ? Intervals.inPoints(estimate) : Intervals.of(estimate);
    }
    if (form.equals("%")) {
      return Numbers.percent(estimate.value());
    }
    return Presentation.isCount(estimate)
        ? Numbers.count(estimate.value())
        : Presentation.inWords(estimate);
  }

  private static Caption caption(Title title, Presentation page) {
    return Caption.of(title.id(), title.text())
        .after(title.counterpart())
        .note(
            title.notes().stream().map(note -> fill(note, page).orElse("")).toArray(String[]::new));
  }

  /** The groups that a name stands for, each with what it adds to that name. */
  private static Map<String, String> matches(String name, Presentation page) {
    Map<String, String> found = new LinkedHashMap<>();
    page.estimates().groups().stream()
        .filter(
            group ->
                (name.endsWith(".") || name.endsWith("_"))
                    ? group.startsWith(name)
                    : group.equals(name))
        .forEach(group -> found.put(group, group.substring(name.length())));
    return found;
  }

  private static void table(Grid grid, Presentation page) {
    Map<String, String> columns = new LinkedHashMap<>();
    for (int g = 0; g < grid.groups().size(); g++) {
      String given =
          !grid.headings().isEmpty()
              ? grid.headings().get(g)
              : grid.groups().size() == 1
                  ? "Estimate"
                  : Presentation.capitalised(Presentation.words(grid.groups().get(g)));
      matches(grid.groups().get(g), page)
          .forEach(
              (group, end) ->
                  columns.put(
                      group,
                      end.isEmpty()
                          ? given
                          : Presentation.capitalised(Presentation.words(page.label(end)))));
    }
    if (!columns.isEmpty()) {
      page.add(
          page.table(
              caption(grid.title(), page),
              List.copyOf(columns.values()),
              List.copyOf(columns.keySet()),
              grid.glossary()));
    }
  }

  private static void figure(Plot plot, Presentation page) {
    XyChart chart = new XyChart(page.label(plot.across()), page.label(plot.up()));
    Estimates estimates = page.estimates();
    List<String> names = new ArrayList<>();
    for (Curve curve : plot.curves()) {
      matches(curve.group(), page)
          .forEach(
              (group, end) -> {
                String name =
                    Presentation.capitalised(
                        (curve.name() + " " + Presentation.words(end)).strip());
                if (!names.contains(name)) {
                  names.add(name);
                }
                List<Estimate> points =
                    estimates.terms(group).stream()
                        .map(term -> estimates.get(group, term))
                        .toList();
                switch (curve.style()) {
                  case LINE ->
                      Presentation.withBand(
                          chart,
                          name,
                          names.size() == 1 ? "95% interval" : "",
                          names.indexOf(name),
                          estimates.points(group),
                          points);
                  case DASHED -> page.dashed(chart, name, names.indexOf(name), group);
                  case POINTS ->
                      chart.points(
                          name,
                          names.indexOf(name),
                          estimates.points(group),
                          estimates.values(group));
                }
              });
    }
    if (!names.isEmpty()) {
      page.add(new Figure(caption(plot.title(), page), chart));
    }
  }
}
