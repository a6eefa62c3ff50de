package roy.stages.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.equilibrium.Reform;
import roy.econometrics.linalg.Vectors;
import roy.reports.Caption;
import roy.reports.Cell;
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
  private static final List<String> KINDS = List.of(ScenarioRows.PARTIAL, ScenarioRows.GENERAL);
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
        + ". In partial equilibrium prices stay as in the baseline, and nobody pays for it. In general equilibrium prices clear the markets"
        + (reform.balanced() ? ", and the tax balances the budget in every year." : ".");
  }

  @Override
  public void present(StageContext context, Presentation page) {
    Estimates own = page.estimates();
    Estimates baseline = Estimates.from(context.input(ScenarioRows.BASELINE));
    String lasting = ScenarioRows.BASELINE + ScenarioRows.STEADY;
    Function<String, String> change =
        kind ->
            Intervals.inPoints(
                Estimate.of(
                    own.value(kind + ScenarioRows.STEADY, "enrolment")
                        - baseline.value(lasting, "enrolment")));
    page.checkedFinding(
        "In the long run enrolment changes by "
            + change.apply(ScenarioRows.GENERAL)
            + " in general equilibrium, against "
            + change.apply(ScenarioRows.PARTIAL)
            + " in partial equilibrium.");
    TableExhibit table =
        new TableExhibit(
            Caption.of("steady-states", "Steady states")
                .note(
                    note(),
                    EquilibriumExhibits.solverNote(own),
                    "Welfare is the share of lifetime consumption that is worth as much. By schooling it is for those who would have it in the baseline and keep it. No effect has a standard error."),
            List.of("Baseline", "Partial equilibrium", "General equilibrium"));
    for (String measure : own.terms(ScenarioRows.GENERAL + ScenarioRows.STEADY)) {
      boolean welfare = measure.startsWith(ScenarioRows.WELFARE);
      table
          .panel(welfare ? "Gain in welfare, per cent" : "Levels")
          .row(
              welfare
                  ? Presentation.capitalised(
                      Presentation.words(measure.substring(ScenarioRows.WELFARE.length())))
                  : EquilibriumExhibits.MEASURES.getOrDefault(measure, measure),
              Stream.concat(
                      Stream.of(Cell.number(baseline.value(lasting, measure))),
                      KINDS.stream()
                          .map(kind -> own.value(kind + ScenarioRows.STEADY, measure))
                          .map(value -> welfare ? Cell.fixed(100 * value, 3) : Cell.number(value)))
                  .toList());
    }
    page.add(table);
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
