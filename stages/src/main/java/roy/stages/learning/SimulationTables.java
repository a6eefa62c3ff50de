package roy.stages.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.linalg.Vectors;
import roy.reports.BarChart;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** Tables 10 to 16 and A.7, and their figures. */
record SimulationTables(
    LearningSpec spec, Presentation page, Estimates estimates, int draws, int periods) {
  private static final String BASELINE = Scenario.BASELINE + ".";

  private Caption caption(String id, String title, String table, String... stages) {
    return LearningExhibits.caption(id, title, table)
        .from(page.stages(stages))
        .note(
            "From "
                + Numbers.count(draws, "simulation")
                + " of each person, over "
                + periods
                + " years, at the point estimates.");
  }

  private List<Cell> shares(List<String> groups, String term) {
    return groups.stream().map(group -> Cell.percent(estimates.value(group, term))).toList();
  }

  void addFit() {
    String same = "The model is counted over the years in which each person is observed.";
    List<String> events =
        ChoiceTally.EVENTS.stream().filter(event -> estimates.has(BASELINE + event)).toList();
    if (!events.isEmpty()) {
      List<String> groups =
          events.stream()
              .flatMap(event -> Stream.of(DescribePanel.DATA + "." + event, BASELINE + event))
              .toList();
      List<String> labels =
          Presentation.headings(events).stream()
              .map(label -> label.replace("Re entry", "Re-entry"))
              .toList();
      Caption caption =
          caption(
                  "fit-by-period",
                  "Model fit: entry, attrition, re-entry and graduation by period",
                  "Table 10",
                  "describe",
                  Scenario.BASELINE)
              .note(same);
      TableExhibit table =
          new TableExhibit(
              caption,
              labels.stream()
                  .flatMap(label -> Stream.of(label + ", data", label + ", model"))
                  .toList());
      estimates.terms(groups.get(0)).forEach(period -> table.row(period, shares(groups, period)));
      page.add(table);
    }
    List<String> groups =
        Stream.of(DescribePanel.DATA, Scenario.BASELINE, Scenario.SOLVED)
            .map(name -> name + "." + ChoiceTally.CHOICES)
            .filter(estimates::has)
            .toList();
    page.add(
        choices(
            caption(
                    "fit-of-choices",
                    "Model fit: choice frequencies",
                    "Table 11",
                    "describe",
                    Scenario.BASELINE)
                .note(same, "Missing majors are split as the known ones are."),
            List.of("Data", "Model", "Solved model").subList(0, groups.size()),
            groups));
  }

  private TableExhibit choices(Caption caption, List<String> headings, List<String> groups) {
    TableExhibit table = new TableExhibit(caption, headings);
    estimates
        .terms(groups.get(0))
        .forEach(
            choice ->
                table.row(
                    Presentation.capitalised(Presentation.words(choice)), shares(groups, choice)));
    return table;
  }

  private List<Cell> byAbility(String group) {
    return spec.abilities().stream()
        .map(ability -> Cell.fixed(estimates.value(group, ability), 3))
        .toList();
  }

  private TableExhibit byPath(Caption caption, String scenario, String what) {
    TableExhibit table =
        new TableExhibit(
            caption,
            Stream.concat(Presentation.headings(spec.abilities()).stream(), Stream.of("Share"))
                .toList());
    BiConsumer<String, String> row =
        (path, label) -> {
          double share = estimates.value(scenario + "." + LifeTally.PATHS, path);
          if (share > 0) {
            table.row(
                label,
                Stream.concat(
                        byAbility(scenario + "." + what + path).stream(),
                        Stream.of(Cell.percent(share)))
                    .toList());
          }
        };
    if (!spec.hasDegrees()) {
      LifeTally.mainJobs(spec)
          .forEach(path -> row.accept(path, Presentation.capitalised(Presentation.words(path))));
      return table;
    }
    for (CollegePath.Kind kind : CollegePath.Kind.values()) {
      table.panel(kind.compareTo(CollegePath.Kind.NEVER) < 0 ? kind.label : "Others");
      CollegePath.rowLabels(spec, kind).forEach(row);
    }
    return table;
  }

  void addLearning() {
    String when =
        spec.hasDegrees()
            ? "Beliefs are those after the last year of college, or at the end for those who never enrol."
            : "Beliefs are those at the end.";
    page.add(
        byPath(
            caption("sorting", "Mean beliefs about ability, by path", "Table 12", Scenario.BASELINE)
                .note("In standard deviations of each ability.", when),
            Scenario.BASELINE,
            LifeTally.ABILITIES));
    page.add(
        byPath(
                caption(
                        "uncertainty",
                        "Mean variance of beliefs, by path",
                        "Table 13",
                        Scenario.BASELINE)
                    .note(when),
                Scenario.BASELINE,
                LifeTally.UNCERTAINTY)
            .panel("At the start")
            .row("Everyone", byAbility(ParameterRows.ABILITY_VARIANCES)));
    TableExhibit table =
        new TableExhibit(
            caption(
                "uncertainty-by-background",
                "Mean variance of beliefs at the end, by background",
                "Table A.7",
                Scenario.BASELINE),
            Presentation.headings(spec.abilities()));
    for (String column : spec.traitColumns()) {
      String prefix = BASELINE + LifeTally.UNCERTAINTY + column + "=";
      table.panel(page.label(column));
      estimates.groups().stream()
          .filter(group -> group.startsWith(prefix))
          .sorted()
          .forEach(
              group ->
                  table.row(
                      Presentation.capitalised(group.substring(prefix.length())),
                      byAbility(group)));
    }
    if (!spec.traitColumns().isEmpty()) {
      page.add(table);
    }
    XyChart chart = new XyChart("Years since the start", "Share of the variance that is left");
    for (int a = 0; a < spec.abilities().size(); a++) {
      double[] left =
          estimates.values(BASELINE + LifeTally.UNCERTAINTY + "after." + spec.abilities().get(a));
      if (left.length > 0) {
        chart.line(
            Presentation.headings(spec.abilities()).get(a),
            a,
            Vectors.generate(left.length, t -> t),
            Vectors.scaled(left, 1 / left[0]));
      }
    }
    page.add(
        new Figure(
            Caption.of("learning", "How fast people learn each ability")
                .note("The mean over all simulated people.")
                .from(page.stages(Scenario.BASELINE)),
            chart));
  }

  /** Two scenarios side by side. */
  void addComparison(String before, String after, List<String> headings, String note) {
    String[] stages = {before, after, ""};
    double error = estimates.value(after + CheckSolver.GROUP, CheckSolver.MEAN);
    String solver =
        Double.isNaN(error)
            ? ""
            : "Solved again at other points, the choice probabilities of the two worlds move by "
                + Numbers.significant(
                    estimates.value(before + CheckSolver.GROUP, CheckSolver.MEAN), 1)
                + " and "
                + Numbers.significant(error, 1)
                + " on average.";
    boolean paper = estimates.has(SimulateLives.PAPER_CHANGE + "." + LifeTally.COMPLETION);
    Function<String, List<String>> groups =
        group ->
            Stream.of(before, after, SimulateLives.CHANGE)
                .map(scenario -> scenario + "." + group)
                .toList();
    List<String> withChange = Stream.concat(headings.stream(), Stream.of("Change")).toList();
    if (spec.hasDegrees()) {
      TableExhibit table =
          new TableExhibit(
              caption("completion", "College completion", "Table 14", stages)
                  .note(
                      note,
                      solver,
                      paper
                          ? "The last two columns are the paper's comparison, whose baseline takes the future from the choice probabilities. It mixes information with the method of solution."
                          : ""),
              Stream.concat(
                      withChange.stream(),
                      Stream.of(
                              "Its standard error",
                              "The paper's baseline",
                              "The paper's comparison")
                          .limit(paper ? 3 : 1))
                  .toList());
      BarChart chart = new BarChart("Share of people");
      CollegePath.outcomeLabels(spec)
          .forEach(
              (outcome, label) -> {
                if (estimates.value(before + "." + LifeTally.COMPLETION, outcome)
                        + estimates.value(after + "." + LifeTally.COMPLETION, outcome)
                    > 0) {
                  List<Cell> cells =
                      new ArrayList<>(shares(groups.apply(LifeTally.COMPLETION), outcome));
                  cells.add(
                      Cell.percent(
                          estimates
                              .get(SimulateLives.CHANGE + "." + LifeTally.COMPLETION, outcome)
                              .error()));
                  if (paper) {
                    cells.addAll(
                        shares(
                            List.of(
                                BASELINE + LifeTally.COMPLETION,
                                SimulateLives.PAPER_CHANGE + "." + LifeTally.COMPLETION),
                            outcome));
                  }
                  table.row(label, cells);
                  if (List.of("graduate", "stop_out_drop_out", "drop_out", "never")
                      .contains(outcome)) {
                    IntStream.range(0, 2)
                        .forEach(
                            s ->
                                chart.bar(
                                    label,
                                    headings.get(s),
                                    estimates.value(
                                        groups.apply(LifeTally.COMPLETION).get(s), outcome),
                                    Double.NaN,
                                    Double.NaN));
                  }
                }
              });
      page.add(table);
      page.add(
          new Figure(
              Caption.of("completion-shares", "College completion")
                  .note(note)
                  .from(page.stages(stages)),
              chart));
    }
    page.add(
        choices(
            Caption.of("choices", "Choice frequencies")
                .note(note, spec.hasDegrees() ? "" : solver)
                .from(page.stages(stages)),
            withChange,
            groups.apply(ChoiceTally.CHOICES)));
    page.add(
        byPath(
            caption(
                    "informed-sorting",
                    (estimates.has(
                                after
                                    + "."
                                    + LifeTally.UNCERTAINTY
                                    + "after."
                                    + spec.abilities().get(0))
                            ? "Mean beliefs by path: "
                            : "Mean abilities by path: ")
                        + headings.get(1).toLowerCase(Locale.ROOT),
                    "Table 15",
                    stages)
                .note("In standard deviations of each ability."),
            after,
            LifeTally.ABILITIES));
    if (spec.hasDegrees()) {
      premium(
          List.of(
              before + "." + WagePremium.GROUP,
              after + "." + WagePremium.GROUP,
              after + "." + WagePremium.GROUP + "_same_experience"),
          headings,
          caption("premium", "The college wage premium", "Table 16", stages).note(note));
    }
  }

  private void premium(List<String> groups, List<String> headings, Caption caption) {
    TableExhibit table =
        new TableExhibit(
            caption.note(
                "Log wages at the end, in the job with the most hours, with that year's effects. People who are moved to the other sector keep their traits and abilities, and get the mean schooling and experience of those who are there."),
            List.of(
                headings.get(0), headings.get(1), "The same, with the first column's experience"));
    BiConsumer<String, String> row =
        (term, label) ->
            table.row(
                label,
                groups.stream().map(group -> Cell.fixed(estimates.value(group, term), 3)).toList());
    table.panel("Premium");
    row.accept("graduates", "Graduates");
    row.accept("others", "Others");
    row.accept("gap", "Gap");
    table.panel("Sorting");
    row.accept("others_as_graduates", "Others, as graduates");
    row.accept("sorting_as_graduates", "Graduates less that");
    row.accept("graduates_as_others", "Graduates, as others");
    row.accept("sorting_as_others", "That less the others");
    page.add(table);
  }
}
