package roy.stages.mte;

import java.util.List;
import java.util.Map;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Support;
import roy.reports.BarChart;
import roy.reports.Caption;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.HeatMap;
import roy.reports.XyChart;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/**
 * The figures of the weights that each effect puts on the MTE, and of what the instruments reach.
 */
record WeightFigures(
    MteView view, Presentation page, Estimates numbers, String estimator, boolean sls) {
  private static final Map<String, String> NAMES =
      Map.of(
          "ate",
          "ATE",
          "tt",
          "TT",
          "tut",
          "TUT",
          "iv",
          "IV with the propensity",
          "ols",
          "OLS",
          "mprte_index",
          "MPRTE, shift in an instrument",
          "mprte_additive",
          "MPRTE, same rise in P",
          "mprte_proportional",
          "MPRTE, proportional rise");

  /** The weight of OLS is cut off here, since it has a pole where the MTE is zero. */
  private static final double OLS_LIMIT = 6;

  void add() {
    if (numbers.has("map")) {
      page.add(densityMap());
    }
    page.add(
        weights(
            "weights-averages",
            "the average effects and of OLS",
            "Table A-1B",
            List.of("ate", "tt", "tut", "ols")));
    page.add(weights("figure-5-mprte-weights", "the three MPRTEs", "Figure 5", EffectRows.MPRTES));
    page.add(
        weights(
            "figure-6-iv-weights",
            "IV and of a proportional rise in P",
            "Figure 6",
            List.of("iv", "mprte_proportional")));
    page.add(
        weights(
            "figure-a1-iv-weights",
            "IV and of the other two MPRTEs",
            "Figure A-1",
            List.of("iv", "mprte_index", "mprte_additive")));
    if (numbers.has("gain_at")) {
      page.add(identifiedCurves());
      if (view.equations().instruments().size() > 1) {
        page.add(reach());
      }
    }
  }

  private String index() {
    return sls ? "Ichimura's index of X" : "the index X(δ1 − δ0)";
  }

  private Exhibit densityMap() {
    int cells = DescribeWeights.MAP_CELLS;
    double[] p = numbers.values("map_p");
    double[] index = numbers.values("map_index");
    return new Figure(
        caption("figure-2-density", "The density of the propensity given X", "Figure 2")
            .note(
                "A kernel estimate within the support, given "
                    + index()
                    + ". Each row integrates to one."),
        new HeatMap(
            "Propensity, P",
            "Index of X, in standard deviations",
            "Density of P",
            Vectors.generate(cells * cells, i -> p[i % cells]),
            Vectors.generate(cells * cells, i -> index[i / cells]),
            numbers.values("map")));
  }

  private Exhibit weights(String id, String of, String counterpart, List<String> groups) {
    XyChart chart = new XyChart(MteView.RESISTANCE, "Weight").across(0, 1);
    List<String> present = groups.stream().filter(numbers::has).toList();
    for (String group : present) {
      double[] weight =
          Vectors.map(
              numbers.values(group),
              w -> group.equals("ols") && Math.abs(w) > OLS_LIMIT ? Double.NaN : w);
      chart.line(
          NAMES.getOrDefault(group, group), groups.indexOf(group), numbers.values("u"), weight);
    }
    Caption caption =
        caption(
                id,
                "The weights of " + (present.size() < groups.size() ? "the average effects" : of),
                counterpart)
            .note(
                "At the mean of "
                    + index()
                    + ". The area under each curve is one"
                    + (present.contains("ols") ? ", except for OLS." : "."))
            .note(
                present.contains("ols")
                    ? "Its weight comes from the normal model, and is cut off at ±6, as it divides by the MTE."
                    : "");
    return new Figure(caption, chart);
  }

  private Exhibit identifiedCurves() {
    XyChart chart = new XyChart(MteView.RESISTANCE, view.effectTitle(page)).across(0, 1);
    double[] u = numbers.values("u");
    for (int percentile : InstrumentReach.PERCENTILES) {
      int colour = InstrumentReach.PERCENTILES.indexOf(percentile);
      double shift = numbers.value("gain_at", Integer.toString(percentile));
      double[] mte = Vectors.map(numbers.values("mte"), value -> value + shift);
      Support reached =
          new Support(
              numbers.value("reach_low" + percentile, InstrumentReach.ALL),
              numbers.value("reach_high" + percentile, InstrumentReach.ALL));
      chart.dashed(name(percentile) + ", by separability", colour, u, mte);
      chart.line(
          name(percentile) + ", by the instruments",
          colour,
          u,
          Vectors.generate(u.length, j -> reached.contains(u[j]) ? mte[j] : Double.NaN));
    }
    return new Figure(
        caption(
                "figure-7-identified",
                "The part of the MTE that the instruments identify at a fixed X",
                "Figure 7")
            .note(
                MteView.title(estimator)
                    + ", with X at its mean round the 25th and the 75th percentile of X(δ1 − δ0).")
            .note(
                "The instruments of those people reach the solid part. The rest needs the MTE to be additive in X and u."),
        chart);
  }

  private Exhibit reach() {
    BarChart chart = new BarChart("Propensity, P");
    for (String instrument : numbers.terms("reach_low" + InstrumentReach.PERCENTILES.get(0))) {
      for (int percentile : InstrumentReach.PERCENTILES) {
        chart.range(
            instrument.equals(InstrumentReach.ALL) ? "All instruments" : page.label(instrument),
            name(percentile),
            numbers.value("reach_low" + percentile, instrument),
            numbers.value("reach_high" + percentile, instrument));
      }
    }
    return new Figure(
        caption(
                "figure-7-instruments",
                "The propensities that each instrument reaches at a fixed X",
                "Figure 7")
            .note(
                "One instrument varies and the others are at their means. A binary instrument reaches only the ends of its bar."),
        chart);
  }

  private static String name(int percentile) {
    return percentile + "th percentile";
  }

  private Caption caption(String id, String title, String counterpart) {
    return Caption.of(id, title).after(MteView.paper(counterpart)).from(page.stages("weights"));
  }
}
