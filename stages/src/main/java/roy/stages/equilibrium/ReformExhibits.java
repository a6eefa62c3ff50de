package roy.stages.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.equilibrium.Reform;
import roy.econometrics.linalg.Vectors;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Intervals;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The section of a policy. It always has partial beside general equilibrium. */
record ReformExhibits(Subject subject, Split split, Reform reform) implements ExhibitStage {
  private static final Map<String, String> HEADINGS =
      Map.of(
          ScenarioRows.UNFUNDED,
          "Nobody pays",
          ScenarioRows.PARTIAL,
          "Partial equilibrium",
          ScenarioRows.GENERAL,
          "General equilibrium");
  private static final int YEARS_SHOWN = 100;

  private String note() {
    List<String> parts =
        Stream.of(
                reform.subsidy() == 0
                    ? ""
                    : "pays " + Numbers.exact(reform.subsidy()) + " for each year at college",
                reform.progressivity() == 0
                    ? ""
                    : "gives the tax a progressivity of " + Numbers.exact(reform.progressivity()),
                reform.spending() == 0
                    ? ""
                    : "changes public spending by " + Numbers.percent(reform.spending()),
                reform.balanced()
                    ? ""
                    : "holds the tax rate at " + Numbers.percent(reform.taxRate()))
            .filter(part -> !part.isEmpty())
            .toList();
    return "The policy "
        + (parts.isEmpty() ? "changes nothing" : String.join(", and ", parts))
        + ". In general equilibrium prices clear the markets"
        + (reform.balanced() ? ", and the tax balances the budget in every year." : ".")
        + " Partial equilibrium has the same taxes, at the baseline's prices."
        + (EvaluateReform.scenarios(reform).contains(ScenarioRows.UNFUNDED)
            ? " Where nobody pays, as in a small trial, the tax rate stays as it was too."
            : "");
  }

  @Override
  public void present(StageContext context, Presentation page) {
    Estimates own = page.estimates();
    Estimates baseline = Estimates.merged(context.numbered(ScenarioRows.BASELINE));
    page.checkedFinding(finding(own, baseline));
    page.add(steadyStates(page, baseline));
    for (List<String> measures :
        List.of(
            List.of("enrolment"),
            List.of("price_high_school", "price_college"),
            List.of("premium", "sd_log_wage"),
            List.of("tax_rate"))) {
      XyChart chart = new XyChart("Year", "Change from the baseline");
      for (String measure : measures) {
        lines(
            chart,
            EquilibriumExhibits.MEASURES.getOrDefault(measure, measure),
            measures.indexOf(measure),
            kind -> own.points(kind + "." + measure),
            kind ->
                own.terms(kind + "." + measure).stream()
                    .mapToDouble(
                        year ->
                            own.value(kind + "." + measure, year)
                                - baseline.value(ScenarioRows.BASELINE + "." + measure, year))
                    .toArray(),
            YEARS_SHOWN);
      }
      String subject =
          measures.size() == 1
              ? Presentation.words(measures.get(0))
              : measures.get(0).equals("premium") ? "inequality" : "skill prices";
      page.add(
          new Figure(Caption.of(subject.replace(' ', '-'), "The transition: " + subject), chart));
    }
    for (int sex = 0; sex < split.sexes(); sex++) {
      XyChart chart = new XyChart("Year of choosing", "Per cent of remaining consumption");
      for (int s = 0; s < 2; s++) {
        String group = "." + ScenarioRows.WELFARE + split.name(sex, s);
        lines(
            chart,
            s == 0 ? "High school" : "College",
            s,
            kind -> own.points(kind + group),
            kind -> Vectors.scaled(own.values(kind + group), 100),
            Integer.MAX_VALUE);
      }
      page.add(
          new Figure(
              Caption.of(
                      "welfare-" + split.sex(sex),
                      "Gains in welfare by cohort"
                          + (split.sexes() == 1 ? "" : ": " + split.sex(sex)))
                  .note("Cohorts before the policy have chosen their schooling already."),
              chart));
    }
  }

  /** A steady state that the path does not reach may be one that the economy never nears. */
  private String finding(Estimates own, Estimates baseline) {
    double gap =
        Math.max(
            own.value(SolveEquilibrium.SOLVER, ScenarioRows.GENERAL + ScenarioRows.GAP),
            baseline.value(SolveEquilibrium.SOLVER, ScenarioRows.BASELINE + ScenarioRows.GAP));
    if (gap > ScenarioRows.ARRIVED) {
      return "The economy cycles, or has not settled by the end of its path, so there is no long-run effect to report. The figures show the transition.";
    }
    Function<String, String> change =
        kind -> Intervals.inPoints(own.get(ScenarioRows.CHANGE + kind, "enrolment"));
    return "In the long run enrolment changes by "
        + change.apply(ScenarioRows.GENERAL)
        + " in general equilibrium, against "
        + change.apply(ScenarioRows.PARTIAL)
        + " in partial equilibrium, with the same taxes."
        + (own.has(ScenarioRows.CHANGE + ScenarioRows.UNFUNDED) && reform.subsidy() != 0
            ? " A trial that nobody pays for would find "
                + change.apply(ScenarioRows.UNFUNDED)
                + "."
            : "");
  }

  private Exhibit steadyStates(Presentation page, Estimates baseline) {
    List<String> kinds = EvaluateReform.scenarios(reform);
    Estimates own = page.estimates();
    TableExhibit table =
        new TableExhibit(
            Caption.of("steady-states", "Steady states")
                .note(
                    note(),
                    EquilibriumExhibits.solverNote(own),
                    "Welfare is the share of lifetime consumption that is worth as much. By schooling it is for those who would have it in the baseline and keep it.",
                    baseline.value(FitWages.FIT, "bootstrap") > 0
                        ? "Bootstrap standard errors are in parentheses."
                        : "Without a bootstrap, no effect has a standard error."),
            Stream.concat(Stream.of("Baseline"), kinds.stream().map(HEADINGS::get)).toList());
    List<String> measures = own.terms(ScenarioRows.CHANGE + ScenarioRows.GENERAL);
    BiConsumer<String, Function<String, Cell>> row =
        (label, cell) ->
            table.row(
                label,
                Stream.concat(Stream.of(ScenarioRows.BASELINE), kinds.stream()).map(cell).toList());
    table.panel("Levels");
    measures.forEach(
        measure ->
            row.accept(
                EquilibriumExhibits.MEASURES.getOrDefault(measure, measure),
                kind ->
                    Cell.number(
                        (kind.equals(ScenarioRows.BASELINE) ? baseline : own)
                            .value(kind + ScenarioRows.STEADY, measure))));
    table.panel("Changes");
    measures.forEach(
        measure ->
            row.accept(
                EquilibriumExhibits.MEASURES.getOrDefault(measure, measure),
                kind -> page.cell(ScenarioRows.CHANGE + kind, measure)));
    table.panel("Gain in welfare, per cent");
    own.terms(ScenarioRows.GENERAL + ScenarioRows.STEADY).stream()
        .filter(term -> term.startsWith(ScenarioRows.WELFARE))
        .forEach(
            term ->
                row.accept(
                    Presentation.capitalised(
                        Presentation.words(term.substring(ScenarioRows.WELFARE.length()))),
                    kind -> {
                      Estimate gain = own.get(kind + ScenarioRows.STEADY, term);
                      return gain.exists()
                          ? Cell.estimate(100 * gain.value(), 100 * gain.error(), 3)
                          : Cell.EMPTY;
                    }));
    return table;
  }

  private static void lines(
      XyChart chart,
      String label,
      int colour,
      Function<String, double[]> x,
      Function<String, double[]> y,
      int most) {
    UnaryOperator<double[]> shown = values -> Arrays.copyOf(values, Math.min(most, values.length));
    chart
        .line(
            label + ", general",
            colour,
            shown.apply(x.apply(ScenarioRows.GENERAL)),
            shown.apply(y.apply(ScenarioRows.GENERAL)))
        .dashed(
            label + ", partial",
            colour,
            shown.apply(x.apply(ScenarioRows.PARTIAL)),
            shown.apply(y.apply(ScenarioRows.PARTIAL)));
  }
}
