package roy.stages.equilibrium;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.estimates.Estimates;
import roy.stages.report.Glossary;
import roy.stages.report.Presentation;

/** The tables of step 2: wages, staying home, and the distribution of ability. */
record WageTables(Split split) {
  private static final Glossary WORDS =
      Glossary.of(
          "b_u",
          "Weight of the wage's shock, b",
          "alpha",
          "Weight of ability, α",
          "sigma_u",
          "Std. dev. of the wage's shock",
          "sd_ability",
          "Std. dev. of ability",
          "point_(\\d+)",
          "Point $1",
          "mass_(\\d+)",
          "Mass $1");

  void addTo(Presentation page) {
    Estimates estimates = page.estimates();
    boolean mixed = estimates.has(FitWages.ABILITY + split.names().get(0));
    for (String prefix : mixed ? List.of(FitWages.PLAIN, "") : List.of(FitWages.PLAIN)) {
      for (int sex = 0; sex < split.sexes(); sex++) {
        int own = sex;
        List<String> names =
            IntStream.range(0, 2)
                .filter(s -> split.exists(2 * own + s))
                .mapToObj(s -> split.name(own, s))
                .toList();
        List<String> schools =
            names.size() == 1 ? List.of("") : List.of("High school: ", "College: ");
        Caption caption =
            EquilibriumExhibits.caption(
                    prefix.replace('_', '-') + "wages-" + split.sex(sex),
                    "Wages and staying home"
                        + (split.sexes() == 1 ? "" : " of " + split.sex(sex))
                        + (prefix.isEmpty() ? ", with" : ", without")
                        + " heterogeneity",
                    "Table " + (prefix.isEmpty() ? 2 : 1) + "ab".charAt(sex))
                .note(
                    "Maximum likelihood, with standard errors in parentheses.",
                    prefix.isEmpty() ? "Ability has a mean of zero." : "")
                .from(page.stages("wages"));
        TableExhibit table =
            page.table(
                    caption,
                    schools.stream()
                        .flatMap(
                            school ->
                                Stream.of(
                                    Presentation.capitalised(school + "stay home"),
                                    Presentation.capitalised(school + "log wage")))
                        .toList(),
                    names.stream()
                        .flatMap(
                            name ->
                                Stream.of(
                                    prefix + FitWages.HOME + name, prefix + FitWages.WAGE + name))
                        .toList(),
                    WORDS)
                .panel("Fit");
        BiFunction<String, DoubleFunction<Cell>, List<Cell>> fit =
            (term, cell) ->
                names.stream()
                    .flatMap(
                        name ->
                            Stream.of(
                                cell.apply(estimates.value(FitWages.FIT + "_" + name, term)),
                                Cell.EMPTY))
                    .toList();
        page.add(
            table
                .row("Log-likelihood", fit.apply(prefix + "loglik", value -> Cell.fixed(value, 1)))
                .row("Person-years", fit.apply("n", Cell::count))
                .row("People", fit.apply("people", Cell::count)));
      }
    }
    if (mixed) {
      page.add(
          page.table(
              EquilibriumExhibits.caption(
                      "abilities", "The distribution of ability", "Tables 2a and 2b")
                  .note(
                      "Points are added while each raises the log-likelihood by a half, so there may be fewer than allowed. Standard errors take their number as known.")
                  .from(page.stages("wages")),
              Presentation.headings(split.names()),
              split.names().stream().map(name -> FitWages.ABILITY + name).toList(),
              WORDS));
      page.finding(
          "Ability has a deviation of "
              + split.names().stream()
                  .map(
                      name ->
                          Numbers.fixed(estimates.value(FitWages.WAGE + name, "sd_ability"), 2)
                              + (name.equals("all")
                                  ? ""
                                  : " for "
                                      + Presentation.words(
                                          name.replaceFirst("(?<=men)_", " with "))))
                  .collect(Collectors.joining(", "))
              + " in log wages.");
    }
  }
}
