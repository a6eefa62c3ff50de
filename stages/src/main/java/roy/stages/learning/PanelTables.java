package roy.stages.learning;

import java.util.List;
import java.util.stream.Stream;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.estimates.Means;
import roy.stages.report.Presentation;

/** Tables 1 to 4. */
record PanelTables(LearningSpec spec, Presentation page, Means means) {
  void add(List<String> described) {
    List<String> starts =
        Stream.of(
                spec.schoolNames().stream(),
                spec.colleges().stream().map(college -> college + "_missing"),
                Stream.of("none", DescribePanel.TOTAL))
            .flatMap(names -> names)
            .filter(start -> means.count(DescribePanel.BACKGROUND + start, "") > 0)
            .toList();
    TableExhibit background =
        new TableExhibit(
            caption("background", "People by their first school", "Table 1")
                .note(
                    "Means, with standard deviations in parentheses. \"Missing\" is an unknown major."),
            Presentation.headings(starts));
    for (String column : described) {
      background.row(
          page.label(column),
          starts.stream()
              .map(start -> DescribePanel.BACKGROUND + start)
              .map(
                  group ->
                      Cell.estimate(
                          means.mean(group, column),
                          means.deviation(group, column),
                          Math.abs(
                                      means.mean(
                                          DescribePanel.BACKGROUND + DescribePanel.TOTAL, column))
                                  < 1000
                              ? 3
                              : 0))
              .toList());
    }
    page.add(
        background.row(
            "People",
            starts.stream()
                .map(start -> Cell.count(means.count(DescribePanel.BACKGROUND + start, "")))
                .toList()));
    if (spec.hasDegrees()) {
      outcomes(starts.stream().filter(start -> !start.equals("none")).toList());
    }
    List<String> graded =
        spec.colleges().stream()
            .filter(college -> means.count("grades_" + college, "leave_false") > 0)
            .toList();
    if (!graded.isEmpty()) {
      TableExhibit table =
          contrasts(
              caption("grades-and-choices", "Grades by next year's choice", "Table 3")
                  .note(
                      "Residuals are from a regression on the model's traits, age dummies and work, by college. Switching is among those who stay enrolled."));
      for (String college : graded) {
        for (String kind : List.of("", DescribePanel.RESIDUAL)) {
          table.panel(Presentation.capitalised(Presentation.words(college + kind)));
          contrast(table, "grades_" + college + kind, "leave", "Leave college", "Stay enrolled");
          contrast(
              table,
              "grades_" + college + kind,
              "switch",
              "Switch school or major",
              "Do not switch");
        }
      }
      page.add(table);
    }
    if (means.count("wages", "return_true") > 0) {
      TableExhibit table =
          contrasts(
              caption(
                      "wages-and-choices",
                      "Log wages of those who left school, by next year's choice",
                      "Table 4")
                  .note(
                      "Workers with some schooling and no degree. Residuals are from a regression of all wages on the model's traits, experience, school and work, and age and year dummies."));
      contrast(table.panel("Log wage"), "wages", "return", "Return to school", "Stay in work");
      contrast(
          table.panel("Residual"),
          "wages" + DescribePanel.RESIDUAL,
          "return",
          "Return to school",
          "Stay in work");
      page.add(table);
    }
  }

  private Caption caption(String id, String title, String table) {
    return LearningExhibits.caption(id, title, table).from(page.stages("describe"));
  }

  private void outcomes(List<String> starts) {
    TableExhibit table =
        new TableExhibit(
            caption(
                "outcomes", "What became of those who enrolled, by their first school", "Table 2"),
            Presentation.headings(starts));
    CollegePath.outcomeLabels(spec)
        .forEach(
            (outcome, label) -> {
              if (means.mean(DescribePanel.OUTCOMES + DescribePanel.TOTAL, outcome) > 0) {
                table.row(
                    label,
                    starts.stream()
                        .map(
                            start ->
                                Cell.percent(means.mean(DescribePanel.OUTCOMES + start, outcome)))
                        .toList());
              }
            });
    page.add(
        table.row(
            "People",
            starts.stream()
                .map(start -> Cell.count(means.count(DescribePanel.OUTCOMES + start, "graduate")))
                .toList()));
  }

  private static TableExhibit contrasts(Caption caption) {
    return new TableExhibit(
        caption.note(
            "Each t statistic is for the difference from the row below, with a pooled variance and years taken as independent."),
        List.of("Mean", "Std. dev.", "Years", "t"));
  }

  private void contrast(
      TableExhibit table, String group, String contrast, String moves, String stays) {
    List<String> terms = List.of(contrast + "_true", contrast + "_false");
    double[] n = terms.stream().mapToDouble(term -> means.count(group, term)).toArray();
    double[] sd = terms.stream().mapToDouble(term -> means.deviation(group, term)).toArray();
    double pooled = ((n[0] - 1) * sd[0] * sd[0] + (n[1] - 1) * sd[1] * sd[1]) / (n[0] + n[1] - 2);
    double t =
        (means.mean(group, terms.get(0)) - means.mean(group, terms.get(1)))
            / Math.sqrt(pooled * (1 / n[0] + 1 / n[1]));
    for (int k = 0; k < 2 && n[0] > 0; k++) {
      table.row(
          k == 0 ? moves : stays,
          Cell.fixed(means.mean(group, terms.get(k)), 3),
          Cell.fixed(sd[k], 3),
          Cell.count(n[k]),
          k == 0 ? Cell.fixed(t, 2) : Cell.EMPTY);
    }
  }
}
