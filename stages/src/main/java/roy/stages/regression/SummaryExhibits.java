package roy.stages.regression;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Vectors;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The descriptive or balance table of a {@link FitSummary}. */
record SummaryExhibits(
    Subject subject,
    List<String> columns,
    List<String> groups,
    String errorsNote,
    String weightsNote)
    implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    Estimates estimates = page.estimates();
    if (estimates.get("mean", columns.get(0)).exists() && page.interest().isEmpty()) {
      Estimate gap = estimates.get("difference", columns.get(0));
      page.finding(
          "The mean of "
              + page.phrase(columns.get(0))
              + " is "
              + Presentation.inWords(estimates.get("mean", columns.get(0)))
              + (gap.exists()
                  ? ", and its difference by "
                      + page.phrase(groups.get(0))
                      + " is "
                      + Presentation.inWords(gap)
                  : "")
              + ".");
    }
    List<String> shown =
        groups.isEmpty()
            ? List.of("mean", "sd", "rows")
            : Stream.of("mean_.*", "difference.*")
                .flatMap(kind -> estimates.groups().stream().filter(group -> group.matches(kind)))
                .toList();
    TableExhibit table =
        new TableExhibit(
            Caption.of(
                    "means",
                    groups.isEmpty()
                        ? "Means and standard deviations"
                        : "Means by "
                            + groups.stream()
                                .map(page::phrase)
                                .collect(Collectors.joining(" and ")))
                .note(
                    errorsNote,
                    weightsNote,
                    groups.isEmpty()
                        ? ""
                        : "A difference is from the lowest value of "
                            + page.phrase(groups.get(groups.size() - 1))
                            + ". The p-value is that of equal means."),
            Stream.concat(
                    shown.stream().map(group -> heading(group, page)),
                    Stream.of("p-value").limit(Math.min(1, groups.size())))
                .toList());
    for (String column : columns) {
      table.row(
          page.label(column),
          Stream.concat(
                  shown.stream()
                      .map(
                          group ->
                              group.equals("rows")
                                  ? Cell.count(estimates.value(group, column))
                                  : page.cell(group, column)),
                  Stream.of(
                          Cell.pValue(
                              shown.contains("difference")
                                  ? estimates.get("difference", column).pValue()
                                  : estimates.value("equal_means_p", column)))
                      .limit(Math.min(1, groups.size())))
              .toList());
    }
    page.add(
        table
            .rule()
            .row(
                "Rows",
                shown.stream()
                    .map(group -> group.replaceFirst("^mean_", "rows_"))
                    .map(
                        group ->
                            group.startsWith("rows_") && estimates.has(group)
                                ? Cell.count(Vectors.max(estimates.values(group)))
                                : Cell.EMPTY)
                    .toList()));
  }

  private String heading(String group, Presentation page) {
    if (!group.contains("_") || group.equals("difference_in_differences")) {
      return group.equals("sd") ? "Std. dev." : Presentation.capitalised(Presentation.words(group));
    }
    String[] values = group.substring(group.indexOf('_') + 1).split("_", groups.size());
    return (group.startsWith("difference") ? "Difference, " : "")
        + IntStream.range(0, values.length)
            .mapToObj(k -> page.level(groups.get(k), values[k]))
            .collect(Collectors.joining(", "));
  }
}
