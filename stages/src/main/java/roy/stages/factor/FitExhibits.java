package roy.stages.factor;

import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.factor.GibbsSampler;
import roy.econometrics.linalg.Vectors;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** How well a factor model fits beside its rivals, and how well its chains have mixed. */
record FitExhibits(FactorView view, Presentation page) {
  private static final String CHI_SQUARED_NOTE =
      "The χ² tests compare the data with simulations of the model, in cells of equal probability. Their degrees of freedom allow for the fitted means and variances. Those of left-out covariates and of the choice are score tests.";

  void addFit(Curves curves, List<Rival> rivals) {
    if (curves.has("actual")) {
      page.add(
          new Figure(
              Caption.of("fit", "Density of " + view.total() + ", actual and predicted")
                  .after(FactorView.paper("Figure 1"))
                  .note(view.totalNote(), "Both are smoothed with the same Gaussian kernel.")
                  .from(page.stages("fit")),
              new XyChart(Presentation.capitalised(view.total()), "Density")
                  .line("Actual", 0, curves.x("actual"), curves.y("actual"))
                  .dashed("Predicted", 1, curves.x("predicted"), curves.y("predicted"))));
    }
    Estimates estimates = page.estimates();
    List<String> tests = estimates.terms(Assessment.P_VALUES);
    if (!tests.isEmpty()) {
      TableExhibit table =
          new TableExhibit(
              Caption.of("fit-tests", "Tests of fit")
                  .note(CHI_SQUARED_NOTE)
                  .from(page.stages("fit")),
              List.of("χ²", "Degrees of freedom", "p-value"));
      tests.forEach(
          test ->
              table.row(
                  label(test),
                  Cell.fixed(estimates.value(Assessment.STATISTICS, test), 1),
                  Cell.count(estimates.value(Assessment.DEGREES, test)),
                  Cell.pValue(estimates.value(Assessment.P_VALUES, test))));
      double sign = estimates.value(AssessFit.ATTRACTION, "p_value");
      if (!Double.isNaN(sign)) {
        table.row(
            "A larger gain does not lower enrolment (one-sided)",
            Cell.EMPTY,
            Cell.EMPTY,
            Cell.pValue(sign));
      }
      page.add(table);
      double[] pValues = estimates.values(Assessment.P_VALUES);
      // Among many tests of a true model, one is often below 1%.
      if (Vectors.min(pValues) < Math.min(0.01, 0.05 / pValues.length)) {
        page.finding(
            "The model's fit is rejected at the 1% level by "
                + Vectors.where(pValues, p -> p < 0.01).length
                + " of "
                + Numbers.count(tests.size(), "χ² test")
                + ".");
      }
    }
    if (!rivals.isEmpty()) {
      page.add(
          comparison(
              rivals,
              tests.stream()
                  .filter(test -> test.startsWith(Assessment.TOTAL) || test.startsWith("joint_"))
                  .toList()));
    }
  }

  private String label(String test) {
    if (test.equals(AssessFit.RESTRICTION)) {
      return "The choice is the gain less a cost";
    }
    if (test.startsWith(AssessFit.OMITTED)) {
      return "Left out of the outcomes: " + page.label(test.substring(AssessFit.OMITTED.length()));
    }
    int end = test.indexOf('_');
    if (end < 0) {
      return Presentation.capitalised(view.total());
    }
    String rest = test.substring(end + 1);
    return test.startsWith("measurement_")
        ? page.label(rest)
        : (test.startsWith("joint_")
                ? "First and last outcome, "
                : Presentation.capitalised(view.total()) + ", ")
            + view.level(Integer.parseInt(rest));
  }

  private Exhibit comparison(List<Rival> rivals, List<String> tests) {
    Estimates estimates = page.estimates();
    Caption caption =
        Caption.of("rivals", "Other numbers of factors, and other information sets")
            .after(FactorView.paper("section 7"))
            .note(
                "The log-likelihood is its posterior mean. A lower BIC is better, and its simulation error is about 2. The other columns are p-values of the tests of fit.")
            .note(
                rivals.stream()
                    .flatMap(
                        rival ->
                            rival
                                .spec()
                                .identificationFailure()
                                .map(why -> "\"" + rival.label() + "\" is not identified: " + why)
                                .stream())
                    .toArray(String[]::new))
            .from(page.stages("fit", "rivals"));
    TableExhibit table =
        new TableExhibit(
            caption,
            Stream.concat(
                    Stream.of("Log-likelihood", "Parameters", "BIC"),
                    tests.stream().map(this::label))
                .toList());
    table.row(
        "This model",
        row(
            Assessment.FIT,
            tests.stream().map(test -> estimates.value(Assessment.P_VALUES, test))));
    for (Rival rival : rivals) {
      String group = CompareModels.PREFIX + rival.name();
      table.row(
          rival.label(),
          row(group, tests.stream().map(test -> estimates.value(group, test + "_p"))));
    }
    return table;
  }

  private List<Cell> row(String group, Stream<Double> pValues) {
    Estimates estimates = page.estimates();
    return Stream.concat(
            Stream.of(
                Cell.fixed(estimates.value(group, "loglik"), 1),
                Cell.count(estimates.value(group, "parameters")),
                Cell.fixed(estimates.value(group, "bic"), 1)),
            pValues.map(Cell::pValue))
        .toList();
  }

  void addMixing(Table mixing, Table traces) {
    GibbsSampler.Schedule schedule = view.schedule();
    Caption caption =
        Caption.of("mixing", "How well the chains have mixed")
            .note(
                Numbers.count(view.chains(), "chain")
                    + " of "
                    + Numbers.count(schedule.iterations(), "iteration")
                    + " after a burn-in of "
                    + Numbers.count(schedule.burnIn())
                    + ", of which one in "
                    + schedule.thin()
                    + " is kept. Counterfactuals use a subset of those.",
                "Split R-hat and bulk effective sizes follow Vehtari and others (2021). R-hat should be below 1.05.")
            .from(page.stages("posterior", "returns"));
    TableExhibit table =
        new TableExhibit(caption, List.of("Largest R-hat", "Smallest effective size"));
    List<String> kinds =
        mixing.texts("group").stream().map(group -> group.replaceAll("\\..*", "")).toList();
    for (String kind : new TreeSet<>(kinds)) {
      Table own = mixing.filter(row -> kinds.get(row).equals(kind));
      table.row(
          Presentation.capitalised(kind.replace('_', ' ')),
          Cell.fixed(Vectors.max(own.numbers("r_hat")), 3),
          Cell.count(Math.rint(Vectors.min(own.numbers("effective_size")))));
    }
    page.add(
        table.row(
            "Counterfactuals",
            Cell.fixed(page.estimates().value(SimulateReturns.MIXING, "largest_r_hat"), 3),
            Cell.count(
                Math.rint(
                    page.estimates().value(SimulateReturns.MIXING, "smallest_effective_size")))));
    List<String> quantities = traces.texts("quantity").stream().distinct().toList();
    for (String quantity : quantities) {
      XyChart chart = new XyChart("Iteration after the burn-in", "Draw");
      for (int chain = 1; chain <= view.chains(); chain++) {
        int own = chain;
        Table trace =
            traces.filter(
                row ->
                    traces.text("quantity", row).equals(quantity)
                        && traces.numbers("chain")[row] == own);
        chart.line("Chain " + chain, chain - 1, trace.numbers("iteration"), trace.numbers("value"));
      }
      int place = quantities.indexOf(quantity);
      String title =
          place < view.spec().factors().size()
              ? "the variance of " + view.spec().factorNames().get(place)
              : quantity + ", which has the largest R-hat";
      page.add(
          new Figure(
              Caption.of("trace-" + (place + 1), "Trace of " + title)
                  .from(page.stages("posterior")),
              chart));
    }
  }
}
