package roy.stages.mte;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Support;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** The exhibits of the estimated curves, their averages and their coefficients. */
record EffectExhibits(MteView view, Presentation page) {
  private static final List<String> MPRTE_LABELS =
      List.of(
          "A shift in an instrument",
          "The same rise in every P",
          "The same proportional rise in P");

  void addMain() {
    page.add(effects());
    view.estimators().forEach(estimator -> page.add(curve(estimator)));
    view.estimators().forEach(this::addChosenCurves);
    if (page.estimates().has(SplineEstimator.OUTCOMES)) {
      page.add(potentialOutcomes());
    }
    if (page.estimates().has(LocalIvEstimator.INDEX_GROUP)) {
      page.add(indexEffects());
    }
  }

  void addAppendix() {
    Stream.of(NormalEstimator.LIKELIHOOD, NormalEstimator.TWO_STEP)
        .filter(page.estimates()::has)
        .forEach(name -> page.add(normalCoefficients(name)));
    if (page.estimates().has("local_iv_gain_derivative")) {
      page.add(localIvDerivatives());
    }
    page.add(linear());
  }

  private Exhibit effects() {
    boolean localIv = view.estimators().stream().anyMatch(view::isRescaled);
    Caption caption =
        Caption.of(
                "table-5-effects",
                "Returns"
                    + view.perYear()
                    + " to "
                    + page.phrase(view.equations().choice().outcome().name()))
            .after(MteView.paper("Table 5"))
            .note(view.bootstrapNote(), view.yearsNote(), view.equations().survey().weightsNote())
            .note(
                "An MPRTE is the mean return of the people whom a small policy of that kind moves.")
            .note(
                localIv
                    ? "† Rescaled to the support, "
                        + FitPropensity.range(MteView.support(page.estimates()))
                        + (view.trim()
                            ? "."
                            : "; local IV does not identify these over all resistances.")
                    : "")
            .note(
                "The linear estimates are the same for every column, and their standard errors are analytic and robust.")
            .from(MteView.stages(page, view.estimators(), "linear"));
    TableExhibit table = new TableExhibit(caption, view.titles());
    Function<String, List<Cell>> cells =
        term -> view.estimators().stream().map(estimator -> page.cell(estimator, term)).toList();
    Function<String, List<Cell>> rescaled =
        term ->
            view.estimators().stream()
                .map(e -> view.isRescaled(e) ? page.cell(e, term).marked("†") : page.cell(e, term))
                .toList();
    table
        .panel("Average effects")
        .row("Everyone (ATE)", rescaled.apply("ate"))
        .row("The treated (TT)", rescaled.apply("tt"))
        .row("The untreated (TUT)", rescaled.apply("tut"));
    page.estimates().terms(view.estimators().get(0)).stream()
        .filter(term -> term.startsWith("late_"))
        .forEach(term -> table.row(MteView.target(term), cells.apply(term)));
    for (String suffix : List.of("", EffectRows.AT_MEAN_X)) {
      table.panel(
          suffix.isEmpty() ? "Marginal policy effects (MPRTE)" : "MPRTE with X at its mean");
      IntStream.range(0, 3)
          .forEach(
              k -> table.row(MPRTE_LABELS.get(k), cells.apply(EffectRows.MPRTES.get(k) + suffix)));
    }
    table
        .panel("Bounds on the ATE from the outcome's limits")
        .row("Lower", cells.apply("ate_lower_bound"))
        .row("Upper", cells.apply("ate_upper_bound"));
    table
        .panel("Linear estimates")
        .row("IV with the propensity", page.cell(FitLinear.GROUP, "iv_propensity"))
        .row("OLS", page.cell(FitLinear.GROUP, "ols"));
    double rows = page.estimates().value("fit", "n");
    return table
        .panel("Fit")
        .row(
            "Observations",
            view.estimators().stream()
                .map(e -> Cell.count(view.isRescaled(e) ? page.estimates().value(e, "n") : rows))
                .toList());
  }

  private Exhibit curve(String estimator) {
    boolean local = estimator.equals(LocalIvEstimator.NAME);
    Support support = MteView.support(page.estimates());
    double[] u = EffectRows.resistances();
    List<Estimate> points = new ArrayList<>();
    for (int j = 0; j < u.length; j++) {
      points.add(
          local && !support.contains(u[j])
              ? Estimate.NONE
              : page.estimates().get(estimator, EffectRows.curveTerms("mte").get(j)));
    }
    int colour = view.colour(estimator);
    XyChart chart =
        Presentation.withBand(
            axes(view.effectTitle(page)), "MTE", "95% interval", colour, u, points);
    double critical = page.estimates().value(estimator, Estimates.UNIFORM_CRITICAL);
    for (int side : new int[] {-1, 1}) {
      chart.dashed(
          "95% uniform band",
          colour,
          u,
          Vectors.generate(
              u.length,
              j ->
                  support.contains(u[j])
                      ? points.get(j).value() + side * critical * points.get(j).error()
                      : Double.NaN));
    }
    boolean normal = estimator.equals("normal");
    String id = normal ? "figure-1-normal" : local ? "figure-4-local-iv" : "curve-" + estimator;
    Caption caption =
        Caption.of(
                id,
                "The marginal treatment effect: "
                    + Character.toLowerCase(MteView.title(estimator).charAt(0))
                    + MteView.title(estimator).substring(1))
            .after(normal || local ? MteView.paper(normal ? "Figure 1" : "Figure 4") : "")
            .note(
                "X is at its mean. People with a low u are the keenest on treatment, so a falling curve means selection on gains.",
                view.yearsNote())
            .note(
                local
                    ? "A local quadratic with a bandwidth of "
                        + Numbers.significant(page.estimates().value(estimator, "bandwidth"), 3)
                        + "; the bands do not allow for its bias."
                    : "")
            .note(
                Double.isNaN(critical)
                    ? ""
                    : "The uniform band covers the whole curve over the support in 95% of the bootstrap replicates.")
            .from(MteView.stages(page, List.of(estimator)));
    return new Figure(caption, chart);
  }

  private void addChosenCurves(String estimator) {
    String prefix = estimator + ChosenEffects.AT;
    List<String> groups =
        page.estimates().groups().stream().filter(group -> group.startsWith(prefix)).toList();
    XyChart chart = axes(view.effectTitle(page));
    for (String group : groups) {
      String name = Presentation.capitalised(Presentation.words(group.substring(prefix.length())));
      Presentation.withBand(
          chart,
          name,
          name + ", 95% interval",
          groups.indexOf(group),
          EffectRows.resistances(),
          EffectRows.curveTerms("mte").stream()
              .map(term -> page.estimates().get(group, term))
              .toList());
    }
    if (!groups.isEmpty()) {
      page.add(
          new Figure(
              Caption.of(
                      "curves-at-" + estimator.replace('_', '-'),
                      "The marginal treatment effect at chosen values of X: "
                          + MteView.midSentence(estimator))
                  .note("Other columns are averaged over.", view.yearsNote())
                  .from(MteView.stages(page, List.of(estimator))),
              chart));
    }
  }

  private Exhibit potentialOutcomes() {
    XyChart chart = axes("Mean of " + page.phrase(view.equations().outcome().outcome().name()));
    for (int arm = 1; arm >= 0; arm--) {
      List<Estimate> points =
          EffectRows.curveTerms("y" + arm).stream()
              .map(term -> page.estimates().get(SplineEstimator.OUTCOMES, term))
              .toList();
      String name = arm == 1 ? "If treated" : "If untreated";
      Presentation.withBand(
          chart, name, name + ", 95% interval", 1 - arm, EffectRows.resistances(), points);
    }
    return new Figure(
        Caption.of("potential-outcomes", "The two potential outcomes")
            .note(
                "X is at its mean. The gap between the curves is the MTE, before any division by years.")
            .from(MteView.stages(page, List.of(SplineEstimator.SEPARATE))),
        chart);
  }

  private XyChart axes(String vertical) {
    Support support = MteView.support(page.estimates());
    return new XyChart(MteView.RESISTANCE, vertical)
        .across(0, 1)
        .shade("Outside the support", 0, support.low())
        .shade("Outside the support", support.high(), 1);
  }

  private Exhibit indexEffects() {
    String group = LocalIvEstimator.INDEX_GROUP;
    Caption caption =
        Caption.of("index-effects", "Local IV effects with weights conditioned on an index of X")
            .after(MteView.paper("footnote 25"))
            .note(
                view.bootstrapNote(),
                view.yearsNote(),
                "The weights come from a kernel estimate of the density of P given the index, within the support.")
            .note(
                "The first column is the mean effect of the people concerned. The second takes the effect at each person's X, and then a plain mean.")
            .from(MteView.stages(page, List.of(LocalIvEstimator.NAME)));
    TableExhibit table = new TableExhibit(caption, List.of("Over people concerned", "Mean over X"));
    BiConsumer<String, String> row =
        (label, term) ->
            table.row(label, page.cell(group, term), page.cell(group, term + "_per_x"));
    table.panel("Average effects, rescaled to the support");
    row.accept("The treated (TT)", "tt");
    row.accept("The untreated (TUT)", "tut");
    table.panel("Marginal policy effects (MPRTE)");
    IntStream.range(0, 3).forEach(k -> row.accept(MPRTE_LABELS.get(k), EffectRows.MPRTES.get(k)));
    return table;
  }

  private Exhibit normalCoefficients(String name) {
    Estimates estimates = page.estimates();
    boolean likelihood = estimates.get(name, "loglik").exists();
    Caption caption =
        Caption.of(
                "table-a6-" + name.replace('_', '-'),
                (likelihood ? "Maximum likelihood" : "Two-step")
                    + " estimates of the normal switching model")
            .after(MteView.paper("Table A-6"))
            .note(
                likelihood ? view.likelihoodNote() : view.bootstrapNote(),
                "A person is treated when the choice index exceeds V, whose variance is one.")
            .from(page.stages(name));
    TableExhibit table =
        new TableExhibit(caption, List.of("Outcome if treated", "Outcome if untreated", "Choice"));
    for (String term :
        Stream.concat(
                estimates.terms(name + "_treated").stream(),
                estimates.terms(name + "_choice").stream())
            .distinct()
            .toList()) {
      table.row(
          page.label(term),
          page.cell(name + "_treated", term),
          page.cell(name + "_untreated", term),
          page.cell(name + "_choice", term));
    }
    return table
        .panel("Unobservables")
        .row(
            "Standard deviation",
            page.cell(name + "_errors", "sigma1"),
            page.cell(name + "_errors", "sigma0"))
        .row(
            "Covariance with V",
            page.cell(name + "_errors", "sigma1v"),
            page.cell(name + "_errors", "sigma0v"))
        .row("Their difference, the slope", page.cell(name, NormalEstimator.SLOPE))
        .panel("Fit")
        .row("Log-likelihood", Cell.fixed(estimates.value(name, "loglik"), 2));
  }

  private Exhibit localIvDerivatives() {
    Caption caption =
        Caption.of(
                "table-a7-local-iv", "Average derivatives of the outcome equations under local IV")
            .after(MteView.paper("Table A-7"))
            .note(
                view.bootstrapNote(),
                "From Robinson's double residuals, through squares and interactions, and not divided by years.")
            .from(MteView.stages(page, List.of(LocalIvEstimator.NAME)));
    TableExhibit table =
        new TableExhibit(caption, List.of("Outcome if untreated", "Gain from treatment"));
    for (String column : page.estimates().terms("local_iv_gain_derivative")) {
      table.row(
          page.label(column),
          page.cell("local_iv_untreated_derivative", column),
          page.cell("local_iv_gain_derivative", column));
    }
    return table;
  }

  private Exhibit linear() {
    Estimates estimates = page.estimates();
    Caption caption =
        Caption.of("table-a8-linear", "OLS and IV estimates of the return" + view.perYear())
            .after(MteView.paper("Table A-8"))
            .note(
                view.equations().survey().cluster().isEmpty()
                    ? "Heteroskedasticity-robust (HC0) standard errors are in parentheses."
                    : view.likelihoodNote())
            .note(
                "The controls are the terms of the outcome equation. An instrument comes with its interactions.",
                view.yearsNote())
            .note(
                "The propensity's F overstates its strength, since it was fitted to the choice; judge by that of all instruments.")
            .note(
                "The last panel averages each estimated MTE with the weights of IV with the propensity.")
            .from(
                page.stages(
                    Stream.concat(Stream.of("linear"), view.estimators().stream())
                        .toArray(String[]::new)));
    TableExhibit table = new TableExhibit(caption, List.of("Return", "First-stage F"));
    for (String term : estimates.terms(FitLinear.GROUP)) {
      String label =
          switch (term) {
            case "ols" -> "OLS";
            case "iv_propensity" -> "The propensity";
            case "iv_all" -> "All instruments";
            default -> page.label(term.substring("iv:".length()));
          };
      table
          .panel(term.equals("ols") ? "" : "IV, by instrument")
          .row(
              label,
              page.cell(FitLinear.GROUP, term),
              Cell.fixed(estimates.value(FitLinear.STRENGTH, term), 2));
    }
    table.panel("The MTE under IV's weights");
    view.estimators()
        .forEach(
            estimator -> table.row(MteView.title(estimator), page.cell(estimator, "iv_weighted")));
    return table;
  }
}
