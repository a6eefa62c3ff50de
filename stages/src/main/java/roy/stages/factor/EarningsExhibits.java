package roy.stages.factor;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** The earnings profiles of Appendix B. */
record EarningsExhibits(FactorView view, Presentation page) {
  void add(Table profiles) {
    List<Integer> levels =
        IntStream.range(0, view.spec().schooling().orElseThrow().levels().size()).boxed().toList();
    Estimates estimates = page.estimates();
    Caption caption =
        Caption.of("earnings", "Earnings profiles")
            .after(FactorView.paper("Appendix B"))
            .note(
                "Least squares, with standard errors clustered by person in parentheses.",
                estimates.has("year_effects") ? "Year effects are common to all levels." : "",
                "The imputation uses the paper's estimate of ρ, which taking out person means biases downwards.",
                "Imputed shares of the present values: "
                    + estimates.terms(ImputeEarnings.IMPUTED).stream()
                        .map(
                            period ->
                                period
                                    + " "
                                    + Numbers.percent(
                                        estimates.value(ImputeEarnings.IMPUTED, period)))
                        .collect(Collectors.joining(", "))
                    + ". The posterior treats the present values as data.")
            .from(page.stages("earnings"));
    TableExhibit table = new TableExhibit(caption, levels.stream().map(view::level).toList());
    for (String term : estimates.terms(ImputeEarnings.profile(0))) {
      table.row(
          page.label(term),
          levels.stream().map(level -> page.cell(ImputeEarnings.profile(level), term)).toList());
    }
    Function<String, List<Cell>> process =
        term ->
            levels.stream().map(level -> page.cell(ImputeEarnings.PROCESS + level, term)).toList();
    table
        .panel("Residuals")
        .row("Persistence, ρ", process.apply("rho"))
        .row("ρ without that bias", process.apply("rho_corrected"))
        .row("Deviation of the person effect", process.apply("sd_person_effect"))
        .row("Deviation of the innovation", process.apply("sd_innovation"));
    estimates
        .terms(ImputeEarnings.IMPUTED)
        .forEach(
            period ->
                table.row(
                    "Deviation of the AR(1) in " + period + ", matched in money",
                    process.apply(ImputeEarnings.WITHIN + period)));
    page.add(table);
    double[] ages = profiles.numbers("age");
    XyChart chart = new XyChart("Age", "Log earnings");
    levels.forEach(
        level ->
            chart.line(
                view.level(level), level, ages, profiles.numbers(ImputeEarnings.profile(level))));
    int[] seen = Vectors.where(profiles.numbers("seen"), share -> share > 0);
    if (seen[seen.length - 1] < ages.length - 1) {
      chart.shade(
          "Nobody in the sample is seen", ages[seen[seen.length - 1]], ages[ages.length - 1]);
    }
    page.add(
        new Figure(
            Caption.of("profiles", "Fitted log earnings by age").from(page.stages("earnings")),
            chart));
  }
}
