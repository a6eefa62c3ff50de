package roy.stages.report;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import roy.data.Spelling;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** Sets estimates beside published figures and beside the truth of a simulation. */
final class Comparisons {
  private final TableBuilder published =
      new TableBuilder()
          .texts("model", "group", "term")
          .numbers("published", "estimate")
          .texts("source");
  private final TableBuilder recovery =
      new TableBuilder().texts("model", "group", "term").numbers("truth", "estimate", "std_error");

  /**
   * One table for the figures of these sections' models. A model that is not reported heads its
   * rows.
   */
  TableExhibit published(
      List<AssembleReport.Section> sections,
      List<Published> figures,
      Map<String, Estimates> models,
      Consumer<String> warnings) {
    List<Subject> subjects = sections.stream().map(AssembleReport.Section::subject).toList();
    boolean targets =
        subjects.stream()
            .anyMatch(
                subject ->
                    subject.simulated()
                        && of(subject, figures).stream().anyMatch(Published::target));
    Caption caption =
        Caption.of("published", "Estimates beside published figures")
            .note(
                "Standard errors are in parentheses. No estimate is tuned to a published figure.",
                targets
                    ? "The simulation was calibrated to the figures marked as targets, so agreement there shows nothing."
                    : "")
            .from(
                subjects.stream()
                    .flatMap(subject -> subject.stages().stream())
                    .distinct()
                    .toList());
    TableExhibit table = new TableExhibit(caption, List.of("Published", "Estimate"));
    for (AssembleReport.Section section : sections) {
      Subject subject = section.subject();
      addRows(
          table,
          subject.reported() ? "" : section.heading() + ". ",
          subject,
          of(subject, figures),
          Objects.requireNonNull(models.get(subject.name())),
          warnings);
    }
    return table;
  }

  static List<Published> of(Subject subject, List<Published> figures) {
    return figures.stream().filter(figure -> figure.model().equals(subject.name())).toList();
  }

  private void addRows(
      TableExhibit table,
      String heading,
      Subject subject,
      List<Published> figures,
      Estimates estimates,
      Consumer<String> warnings) {
    for (Published figure : figures) {
      Estimate estimate = estimates.get(figure.group(), figure.term());
      if (!estimate.exists()) {
        String hint =
            estimates.has(figure.group())
                ? Spelling.hint(figure.term(), estimates.terms(figure.group()))
                : Spelling.hint(figure.group(), estimates.groups());
        warnings.accept(
            "A published figure names "
                + figure.group()
                + " "
                + figure.term()
                + ", which "
                + subject.name()
                + " does not estimate."
                + hint.replace("\n ", ""));
      }
      boolean target = subject.simulated() && figure.target();
      published.row(
          figure.model(),
          figure.group(),
          figure.term(),
          figure.value(),
          estimate.value(),
          figure.source() + (target ? " (calibration target)" : ""));
      table.panel(
          heading
              + (figure.source().isEmpty()
                  ? figure.group()
                  : figure.source() + ": " + figure.group()));
      table.row(
          figure.term() + (target ? " (calibration target)" : ""),
          Cell.estimate(figure.value(), figure.error()),
          Presentation.cell(estimate));
    }
  }

  TableExhibit recovery(Estimates truth, Estimates estimates, Subject subject) {
    Caption caption =
        Caption.of("recovery", "Estimates beside the truth")
            .note(
                "The truth follows from the simulation's parameters and this sample's covariates.",
                "recovery.csv has every parameter.")
            .from(subject.stages());
    TableExhibit table =
        new TableExhibit(caption, List.of("Truth", "Estimate", "Std. error", "Gap in std. errors"));
    truth.forEach(
        (group, term, actual) -> {
          Estimate estimate = estimates.get(group, term);
          if (estimate.exists() && actual.exists()) {
            recovery.row(
                subject.name(), group, term, actual.value(), estimate.value(), estimate.error());
            boolean detail =
                group.contains(".")
                    || truth.groups().stream().anyMatch(main -> group.startsWith(main + "_"));
            if (!detail && !Estimates.isCurvePoint(term)) {
              double gap = (estimate.value() - actual.value()) / estimate.error();
              table
                  .panel(group)
                  .row(
                      term,
                      Cell.number(actual.value()),
                      Cell.number(estimate.value()),
                      Cell.number(estimate.error()),
                      Cell.fixed(gap, 1));
            }
          }
        });
    return table;
  }

  Table publishedRows() {
    return published.build();
  }

  Table recoveryRows() {
    return recovery.build();
  }
}
