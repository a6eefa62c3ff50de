package roy.stages.learning;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.learning.AggregateShocks;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.Glossary;
import roy.stages.report.Presentation;

/** Tables 5 to 9, A.5 and A.6. */
record ParameterTables(LearningSpec spec, Presentation page) {
  private static final Glossary INDEX =
      Glossary.of("lambda0", "Later years: shift, λ0", "lambda1", "Later years: scale, λ1");

  void add() {
    signals(
        false,
        caption("grades", "Grade equations", "Table 5")
            .note("From a set year of schooling on, a grade is λ0 plus λ1 times its index."));
    signals(
        true,
        caption("wages", "Log wage equations", "Table 6")
            .note("Each sector has year effects, with a mean of zero over its wages."));
    abilities();
    variances();
    shocks();
    if (spec.hasDegrees()) {
      page.add(
          equations(
              caption("graduation", "The logit of graduating at the end of a year", "Table A.6"),
              List.of("Estimate"),
              List.of(LearningSpec.GRADUATION)));
    }
    utilities("");
    if (page.estimates().has(FitSolved.PREFIX + ParameterRows.UTILITIES)) {
      utilities(FitSolved.PREFIX);
    }
  }

  private Caption caption(String id, String title, String table) {
    double replicates = page.estimates().value(ParameterRows.FIT, BootstrapLearning.BOOTSTRAP);
    return LearningExhibits.caption(id, title, table)
        .from(
            page.stages(
                "first", id.matches("utilities|refit") ? id : "", BootstrapLearning.BOOTSTRAP))
        .note(
            Double.isNaN(replicates)
                ? "There are no standard errors without a bootstrap."
                : "Standard errors, from "
                    + Numbers.count(replicates, "replicate")
                    + " of the parametric bootstrap, are in parentheses.");
  }

  private Cell cell(String group, String term) {
    Estimate estimate = page.estimates().get(group, term);
    return Cell.estimate(estimate.value(), estimate.error(), 3);
  }

  private TableExhibit equations(Caption caption, List<String> names, List<String> groups) {
    TableExhibit table = new TableExhibit(caption, Presentation.headings(names));
    groups.stream()
        .map(page.estimates()::terms)
        .flatMap(List::stream)
        .distinct()
        .sorted(Comparator.comparing(term -> term.startsWith("type_")))
        .forEach(
            term ->
                table.row(
                    page.label(term, INDEX),
                    groups.stream().map(group -> cell(group, term)).toList()));
    return table;
  }

  private void signals(boolean wages, Caption caption) {
    List<LearningSpec.Signal> signals =
        spec.signals().stream().filter(signal -> signal.isWage() == wages).toList();
    if (!signals.isEmpty()) {
      List<String> groups = signals.stream().map(LearningSpec.Signal::group).toList();
      page.add(
          equations(caption, signals.stream().map(LearningSpec.Signal::name).toList(), groups)
              .row(
                  "Person-years",
                  groups.stream()
                      .map(
                          group ->
                              Cell.count(Math.rint(page.estimates().value("observations", group))))
                      .toList()));
    }
  }

  private void abilities() {
    List<String> names = spec.abilities();
    TableExhibit table =
        new TableExhibit(
            caption("abilities", "Correlations and variances of the unknown abilities", "Table 7"),
            Presentation.headings(names));
    for (String row : names) {
      table.row(
          Presentation.capitalised(Presentation.words(row)),
          names.stream()
              .map(
                  column ->
                      column.equals(row)
                          ? Cell.fixed(1, 3)
                          : cell(ParameterRows.CORRELATIONS, column + ":" + row))
              .toList());
    }
    page.add(
        table.row(
            "Variance",
            names.stream().map(name -> cell(ParameterRows.ABILITY_VARIANCES, name)).toList()));
  }

  private void variances() {
    TableExhibit table =
        new TableExhibit(
            caption("variances", "Variances of the noise in grades and wages", "Table 8")
                .note("The last variance of a column holds for all later years of schooling."),
            Presentation.headings(spec.signals().stream().map(LearningSpec.Signal::name).toList()));
    int most = spec.signals().stream().mapToInt(LearningSpec.Signal::variances).max().orElse(1);
    IntStream.range(0, most)
        .forEach(
            year ->
                table.row(
                    most == 1 ? "Variance" : "Year " + (year + 1),
                    spec.signals().stream()
                        .map(
                            signal ->
                                year < signal.variances()
                                    ? cell(
                                        ParameterRows.VARIANCES,
                                        ParameterRows.varianceNames(signal).get(year))
                                    : Cell.EMPTY)
                        .toList()));
    page.add(table);
  }

  private void shocks() {
    if (page.estimates().has(ParameterRows.SHOCKS)) {
      Caption caption =
          LearningExhibits.caption("shocks", "The AR(1) of each sector's year effects", "Table A.5")
              .from(page.stages("first"))
              .note(
                  "Over the years with at least "
                      + AggregateShocks.FEWEST_WAGES
                      + " wages, with the regression's own standard errors. A short series understates persistence.");
      page.add(
          new TableExhibit(caption, Presentation.headings(spec.sectors()))
              .row(
                  "Persistence",
                  spec.sectors().stream()
                      .map(sector -> cell(ParameterRows.SHOCKS, "persistence_" + sector))
                      .toList())
              .row(
                  "Std. dev. of the news",
                  spec.sectors().stream()
                      .map(sector -> cell(ParameterRows.SHOCKS, "sd_" + sector))
                      .toList()));
    }
  }

  /** Those of equation 29, or with a prefix those of the solved model. */
  private void utilities(String prefix) {
    Estimates estimates = page.estimates();
    Caption caption =
        (prefix.isEmpty()
                ? caption("utilities", "Flow utilities", "Table 9")
                : caption("refit", "Flow utilities, fitted against the solved model", "Table 9")
                    .note("Full information and policies use these."))
            .note(
                "Staying home gives zero. The discount factor is "
                    + Numbers.exact(spec.foresight().discount())
                    + ". The expected log wage has one coefficient for all jobs.",
                "The first stage ended with a fixed-point residual of "
                    + Numbers.significant(estimates.value(ParameterRows.FIT, "residual"), 1)
                    + " standard errors.");
    TableExhibit table =
        equations(
            caption,
            spec.components(),
            spec.components().stream()
                .map(component -> prefix + LearningSpec.utilityOf(component))
                .toList());
    spec.jobNames()
        .forEach(
            job ->
                table.row(
                    "With " + Presentation.words(job),
                    spec.schoolNames().stream()
                        .map(school -> cell(prefix + ParameterRows.UTILITIES, school + ":" + job))
                        .toList()));
    table.row(
        "Expected log wage",
        spec.components().stream()
            .map(
                c ->
                    spec.jobNames().contains(c)
                        ? cell(prefix + ParameterRows.UTILITIES, ParameterRows.EXPECTED_WAGE)
                        : Cell.EMPTY)
            .toList());
    table.panel("Fit");
    estimates
        .terms(ParameterRows.TYPES)
        .forEach(
            type ->
                table.row("Share of " + Presentation.words(type), cell(ParameterRows.TYPES, type)));
    page.add(
        table
            .row(
                "Log-likelihood",
                Cell.fixed(estimates.value(ParameterRows.FIT, prefix + "loglik"), 1))
            .row("Person-years", Cell.count(estimates.value(ParameterRows.FIT, "n"))));
  }
}
