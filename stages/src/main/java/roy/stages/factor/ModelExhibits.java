package roy.stages.factor;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.linalg.Vectors;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** The parameters of a factor model: loadings, coefficients, and the factors' densities. */
record ModelExhibits(FactorView view, Presentation page, Curves curves) {
  void add() {
    page.add(loadings());
    coefficients(
        "measurements",
        "Coefficients of the measurements",
        equations(variable -> !variable.isOutcome()));
    coefficients("outcomes", "Coefficients of the outcomes", equations(Variable::isOutcome));
    coefficients("choice", "Coefficients of the choice", choiceEquations());
    Map<String, String> factors = new LinkedHashMap<>();
    view.spec().factorNames().forEach(name -> factors.put(name, name));
    table("means", "Coefficients of the factors' means", ParameterRows.MEANS, factors, page::label);
    table(
        "cuts",
        "Cuts of the ordinal measurements",
        ParameterRows.CUTS,
        equations(variable -> !variable.isOutcome()),
        category -> "Below " + category);
    addDensities();
  }

  /** Each equation's name and label. */
  private Map<String, String> equations(Predicate<Variable> chosen) {
    Map<String, String> equations = new LinkedHashMap<>();
    for (Variable variable : view.spec().variables().stream().filter(chosen).toList()) {
      for (int level = 0; level < variable.patterns().size(); level++) {
        for (int state = 0; state < variable.states(); state++) {
          equations.put(
              variable.equation(level, state),
              page.label(variable.name())
                  + (variable.isOutcome() ? ", " + view.level(level) : "")
                  + (variable.after().isEmpty()
                      ? ""
                      : ", after " + variable.after() + " = " + state));
        }
      }
    }
    return equations;
  }

  private Map<String, String> choiceEquations() {
    Map<String, String> equations = new LinkedHashMap<>();
    equations.put(ParameterRows.GAIN, "Gross gain");
    equations.put(ParameterRows.COST, "Cost");
    equations.put(FactorModel.CHOICE, "Choice");
    int thresholds = view.spec().schooling().map(s -> s.thresholds().size()).orElse(0);
    IntStream.rangeClosed(1, thresholds)
        .forEach(s -> equations.put(ParameterRows.threshold(s), "Threshold " + s));
    return equations;
  }

  private Exhibit loadings() {
    List<String> factors = view.spec().factorNames();
    Estimates estimates = page.estimates();
    Caption caption =
        Caption.of("loadings", "Factor loadings")
            .after(FactorView.paper("Tables 3a and 3b"))
            .note(
                FactorView.POSTERIOR_NOTE,
                "A value without one is fixed. Variances are net of the covariates; a discrete or censored variable's is that of its latent value.",
                view.spec().schooling().isPresent()
                    ? "When they choose, people know " + Rival.knowledge(view.spec()) + "."
                    : "")
            .from(page.stages("posterior"));
    TableExhibit table =
        new TableExhibit(
            caption,
            Stream.of(
                    factors.stream(),
                    Stream.of("Variance"),
                    factors.stream().map(f -> "Share of " + f),
                    Stream.of("People"))
                .flatMap(s -> s)
                .toList());
    BiConsumer<String, String> row =
        (name, label) -> {
          List<Cell> cells = new ArrayList<>();
          factors.forEach(
              factor ->
                  cells.add(shown(estimates.get(ParameterRows.LOADINGS, name + ":" + factor))));
          cells.add(page.cell(ParameterRows.TOTAL_VARIANCES, name));
          factors.forEach(
              factor ->
                  cells.add(
                      Cell.percent(estimates.value(ParameterRows.SHARES, name + ":" + factor))));
          cells.add(Cell.count(estimates.value(FindStart.OBSERVATIONS, name)));
          table.row(label, cells);
        };
    table.panel("Measurements");
    equations(variable -> !variable.isOutcome()).forEach(row);
    table.panel("Outcomes");
    equations(Variable::isOutcome).forEach(row);
    table.panel("Schooling");
    choiceEquations().forEach(row);
    if (view.spec().outcomes().isEmpty()) {
      factors.forEach(
          f ->
              page.finding(
                  "The factor "
                      + f
                      + " has a variance of "
                      + Presentation.inWords(estimates.get(ParameterRows.FACTOR_VARIANCES, f))
                      + "."));
    }
    return table
        .panel("Factors")
        .row(
            "Variance",
            factors.stream()
                .map(factor -> page.cell(ParameterRows.FACTOR_VARIANCES, factor))
                .toList())
        .row(
            "Skewness",
            factors.stream()
                .map(factor -> shown(estimates.get(ParameterRows.SKEWNESS, factor)))
                .toList());
  }

  private static Cell shown(Estimate estimate) {
    return estimate.exists()
            && Double.isNaN(estimate.error())
            && estimate.value() == Math.rint(estimate.value())
        ? Cell.fixed(estimate.value(), 0)
        : Presentation.cell(estimate);
  }

  private void coefficients(String id, String title, Map<String, String> equations) {
    table(id, title, ParameterRows.COEFFICIENTS, equations, page::label);
  }

  /** A column for each name that has a group of estimates with this prefix. */
  private void table(
      String id,
      String title,
      String prefix,
      Map<String, String> equations,
      UnaryOperator<String> label) {
    equations.keySet().removeIf(name -> !page.estimates().has(prefix + name));
    List<String> groups = equations.keySet().stream().map(name -> prefix + name).toList();
    if (!groups.isEmpty()) {
      TableExhibit table =
          new TableExhibit(
              Caption.of("coefficients-" + id, title)
                  .note(FactorView.POSTERIOR_NOTE)
                  .from(page.stages("posterior")),
              List.copyOf(equations.values()));
      groups.stream()
          .flatMap(group -> page.estimates().terms(group).stream())
          .distinct()
          .forEach(
              term ->
                  table.row(
                      label.apply(term),
                      groups.stream().map(group -> page.cell(group, term)).toList()));
      page.add(table);
    }
  }

  /** On shared axes, a factor with a far larger variance than another would lie flat. */
  private void addDensities() {
    List<String> factors = view.spec().factorNames();
    double[] variances = page.estimates().values(ParameterRows.FACTOR_VARIANCES);
    if (Vectors.max(variances) <= 25 * Vectors.min(variances)) {
      page.add(densities(Caption.of("factors", "Densities of the factors"), factors));
    } else {
      factors.forEach(
          factor ->
              page.add(
                  densities(
                      Caption.of(
                          "factor-" + factors.indexOf(factor), "Density of the factor " + factor),
                      List.of(factor))));
    }
  }

  private Exhibit densities(Caption caption, List<String> factors) {
    XyChart chart = new XyChart("Value of the factor", "Density");
    for (int k = 0; k < factors.size(); k++) {
      String factor = factors.get(k);
      NormalMixture normal =
          NormalMixture.normal(page.estimates().value(ParameterRows.FACTOR_VARIANCES, factor));
      curves
          .draw(chart, factor, factor, k)
          .dashed(
              "Normal with the variance of " + factor,
              k,
              curves.x(factor),
              Vectors.map(curves.x(factor), normal::density));
    }
    return new Figure(
        caption
            .after(FactorView.paper("Figure 2"))
            .note(
                Curves.NOTE,
                view.spec().means().isEmpty()
                    ? ""
                    : "Factors are net of the covariates of their means.")
            .from(page.stages("posterior")),
        chart);
  }
}
