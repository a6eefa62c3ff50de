package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.reports.Caption;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Glossary;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The section of a model: whichever of its steps were run. */
record EquilibriumExhibits(Subject subject, Split split) implements ExhibitStage {
  private static final Glossary WORDS =
      Glossary.of(
          "elasticity",
          "Elasticity",
          "eta",
          "Curvature, η",
          "n",
          "Observations",
          "first_stage_f",
          "First-stage F",
          "slope",
          "Slope",
          "substitution",
          "Elasticity of substitution",
          "trend_(.+)",
          "Trend for @1",
          "kink_([^_]+)_(.+)",
          "Change in the trend for @2 after $1",
          "delta0",
          "Relative demand: intercept, δ0",
          "delta1",
          "Relative demand: trend, δ1",
          "wage_experience",
          "Log wage: experience",
          "wage_experience_squared",
          "Log wage: experience squared / 100",
          "home_experience",
          "Staying home: experience",
          "home_experience_squared",
          "Staying home: experience squared / 100",
          "rmse_working",
          "Error in the share who work",
          "rmse_log_wage",
          "Error in the log wage");

  static final Map<String, String> MEASURES =
      Map.of(
          "enrolment",
          "Share who go to college",
          "enrolment_men",
          "Share of men who go",
          "enrolment_women",
          "Share of women who go",
          "price_high_school",
          "Price of high-school skill",
          "price_college",
          "Price of college skill",
          "premium",
          "College premium in mean log wages",
          "sd_log_wage",
          "Std. dev. of log wages",
          "working",
          "Share who work",
          "hours",
          "Hours of workers",
          "tax_rate",
          "Tax rate at reference earnings");

  static Caption caption(String id, String title, String exhibit) {
    return Caption.of(id, title).after(exhibit + " of Heckman, Lochner and Taber (2003)");
  }

  @Override
  public void present(StageContext context, Presentation page) {
    Estimates estimates = page.estimates();
    if (estimates.has(FitHours.GROUP)) {
      page.finding(
          "The intertemporal elasticity of hours is "
              + Presentation.inWords(estimates.get(FitHours.GROUP, FitHours.ELASTICITY))
              + ".");
      page.add(
          page.table(
              Caption.of("hours", "The elasticity of hours")
                  .note(
                      "With an effect for each person, and clustered standard errors in parentheses.")
                  .from(page.stages("hours")),
              List.of("Estimate"),
              List.of(FitHours.GROUP),
              WORDS));
    }
    if (estimates.has(FitWages.FIT + "_" + split.names().get(0))) {
      new WageTables(split).addTo(page);
    }
    if (estimates.has(FitGroupSubstitution.WITH_YEARS)) {
      groupSubstitution(page);
    } else if (estimates.has(FitSubstitution.GROUP)) {
      substitution(
          page,
          FitSubstitution.GROUP,
          Caption.of("ces", "Relative prices on relative supplies")
              .after("Equation 4 of Meghir and Rivkin (2010)")
              .note("Standard errors take the years to be independent.")
              .from(page.stages("ces")));
    }
    if (estimates.has(SolveEquilibrium.TECHNOLOGY)) {
      economy(page);
      new BaselineFit(split).addTo(page);
    }
  }

  private static void groupSubstitution(Presentation page) {
    List<String> groups =
        List.of(
            FitSubstitution.GROUP, FitGroupSubstitution.BETWEEN, FitGroupSubstitution.WITH_YEARS);
    List<String> headings =
        List.of("Between skills", "Between groups", "Between groups, with year effects");
    int from = page.estimates().has(FitSubstitution.GROUP) ? 0 : 2;
    for (int k = from; k < Math.max(2, from + 1); k++) {
      Estimate elasticity = page.estimates().get(groups.get(k), SolveEquilibrium.ELASTICITY);
      if (elasticity.exists()) {
        page.finding(
            "The elasticity of substitution between "
                + (k == 0 ? "skills" : "groups of one skill")
                + " is "
                + Presentation.inWords(elasticity)
                + ".");
      }
    }
    page.add(
        page.table(
            Caption.of(
                    "ces", "Each group's premium on its own and on the aggregate relative supply")
                .after("Card and Lemieux (2001)")
                .note(
                    "Each group has an intercept, and standard errors are clustered by year.",
                    "The slope is minus one over the elasticity of substitution.")
                .from(page.stages("ces")),
            headings.subList(from, 3),
            groups.subList(from, 3),
            WORDS));
  }

  private static void substitution(Presentation page, String group, Caption caption) {
    Estimate elasticity = page.estimates().get(group, SolveEquilibrium.ELASTICITY);
    if (elasticity.exists()) {
      String finding =
          "The elasticity of substitution between skills is "
              + Presentation.inWords(elasticity)
              + ".";
      if (group.equals(SolveEquilibrium.TECHNOLOGY)) {
        page.checkedFinding(finding);
      } else {
        page.finding(finding);
      }
    }
    page.add(
        page.table(
            caption.note("The slope is minus one over the elasticity of substitution."),
            List.of("Estimate"),
            List.of(group),
            WORDS));
  }

  private void economy(Presentation page) {
    Estimates estimates = page.estimates();
    List<String> sexes = IntStream.range(0, split.sexes()).mapToObj(split::sex).toList();
    XyChart prices = new XyChart("Year", "Price, with 1 in the first year");
    for (int g = 0; g < split.names().size(); g++) {
      String group = SupplySteps.PRICE + split.names().get(g);
      double[] logs = estimates.values(group);
      prices.line(
          Presentation.headings(split.names()).get(g),
          g,
          estimates.points(group),
          Vectors.map(logs, log -> Elementary.exp(log - logs[0])));
    }
    page.add(
        new Figure(
            caption("prices", "Estimated prices of human capital", "Figure 1")
                .from(page.stages("prices")),
            prices));
    page.add(
        page.table(
            Caption.of("profiles", "Experience profiles from the cells")
                .note("The last rows are the root mean squares of the cells' errors.")
                .from(page.stages("prices")),
            Presentation.headings(split.names()),
            split.names().stream().map(name -> SupplySteps.PROFILE + name).toList(),
            WORDS));
    page.add(
        bySex(
            page,
            caption(
                    "home-production",
                    "The level of the index of staying home, at constant wages",
                    "the third step on the cells")
                .from(page.stages("prices")),
            "Year",
            "Index",
            split.names(),
            SupplySteps.HOME_LEVEL,
            "",
            ""));
    String cohort = "Year of choosing";
    page.add(
        bySex(
            page,
            caption("college-shares", "College shares by cohort, at ages 24 and 25", "Figure 2")
                .from(page.stages("cohorts")),
            cohort,
            "Share",
            sexes,
            FitCohorts.SHARE,
            FitCohorts.MEASURED,
            "before smoothing"));
    page.add(
        bySex(
            page,
            caption("cohort-sizes", "Cohort sizes", "Figure 3").from(page.stages("cohorts")),
            cohort,
            "People",
            sexes,
            FitCohorts.SIZE,
            "",
            ""));
    page.add(
        bySex(
            page,
            caption("predicted-shares", "Actual and predicted college shares", "Figure 4")
                .note("In the economy, each cohort's taste is shifted to close the gap.")
                .from(page.stages("schooling")),
            cohort,
            "Share",
            sexes,
            FitCohorts.SHARE,
            SupplySteps.PREDICTED,
            "predicted"));
    page.add(
        new TableExhibit(
                Caption.of("tastes", "Home production and tastes")
                    .note(errorsNote(estimates))
                    .from(page.stages("prices", "work", "schooling")),
                Presentation.headings(sexes))
            .row(
                "Response of staying home to the wage, 1 / σε",
                sexes.stream().map(sex -> page.cell(SupplySteps.RESPONSE, sex)).toList())
            .row(
                "Taste for work, log A",
                sexes.stream().map(sex -> page.cell(EconomySource.WORK, sex)).toList())
            .row(
                "Taste for college, mean",
                sexes.stream().map(sex -> page.cell(EconomySource.TASTE + sex, "mean")).toList())
            .row(
                "Taste for college, std. dev.",
                sexes.stream().map(sex -> page.cell(EconomySource.TASTE + sex, "sd")).toList()));
    substitution(
        page,
        SolveEquilibrium.TECHNOLOGY,
        Caption.of("technology", "The technology")
            .from(page.stages("equilibrium"))
            .note(
                "Actual relative prices on simulated supplies.",
                errorsNote(estimates),
                solverNote(estimates)));
    page.add(
        new Figure(
            caption("price-ratio", "Actual and predicted log price ratios", "Figure 5")
                .from(page.stages("equilibrium")),
            page.dashed(
                page.line(
                    new XyChart("Year", "College over high school, in logs"),
                    "Actual",
                    0,
                    SolveEquilibrium.RATIO + "actual"),
                "Predicted",
                1,
                SolveEquilibrium.RATIO + "predicted")));
    for (List<String> measures :
        List.of(
            List.of("price_high_school", "price_college"),
            split.sexes() == 1 ? List.of("enrolment") : List.of("enrolment_men", "enrolment_women"),
            List.of("premium", "sd_log_wage"))) {
      XyChart chart =
          new XyChart(
              "Year",
              measures.get(0).startsWith("price")
                  ? "Price"
                  : measures.get(0).equals("premium") ? "Log points" : "Share");
      measures.forEach(
          measure ->
              page.line(
                  chart,
                  MEASURES.getOrDefault(measure, measure),
                  measures.indexOf(measure),
                  ScenarioRows.BASELINE + "." + measure));
      String subject =
          measures.get(0).startsWith("price")
              ? "prices"
              : measures.get(0).equals("premium") ? "inequality" : "enrolment";
      page.add(
          new Figure(
              caption("baseline-" + subject, "The baseline: " + subject, "Figures 6 to 8")
                  .from(page.stages(ScenarioRows.BASELINE)),
              chart));
    }
  }

  private static String errorsNote(Estimates estimates) {
    double replicates = estimates.value(FitWages.FIT, "bootstrap");
    return replicates > 0
        ? "Standard errors are from "
            + Numbers.count(replicates, "bootstrap replicate")
            + " of all steps together."
        : "Without a bootstrap, standard errors take earlier steps as known and years as independent, and are too small.";
  }

  static String solverNote(Estimates estimates) {
    return "The fixed point took "
        + Numbers.count(estimates.value(SolveEquilibrium.SOLVER, "iterations"), "iteration")
        + ", and its largest residual is "
        + Numbers.significant(estimates.value(SolveEquilibrium.SOLVER, "residual"), 1)
        + ".";
  }

  private static Figure bySex(
      Presentation page,
      Caption caption,
      String across,
      String up,
      List<String> names,
      String solid,
      String dashed,
      String other) {
    XyChart chart = new XyChart(across, up);
    for (int k = 0; k < names.size(); k++) {
      String label = Presentation.headings(names).get(k);
      page.line(chart, label, k, solid + names.get(k));
      if (!dashed.isEmpty()) {
        page.dashed(chart, label + ", " + other, k, dashed + names.get(k));
      }
    }
    return new Figure(caption, chart);
  }
}
