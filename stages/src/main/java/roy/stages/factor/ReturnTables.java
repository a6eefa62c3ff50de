package roy.stages.factor;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.TableExhibit;
import roy.stages.estimates.Estimate;
import roy.stages.report.Intervals;
import roy.stages.report.Presentation;

/** The findings and tables on the returns to one step of schooling: Tables 4 to 8. */
record ReturnTables(FactorView view, Presentation page, Comparison pair) {
  void add() {
    TableExhibit effects =
        byGroup(
            "effects",
            "Mean effects on each outcome",
            "",
            "For a binary outcome, the effect is on its probability.");
    view.spec()
        .outcomes()
        .forEach(v -> row(effects, page.label(v.name()), ReturnRows.EFFECTS + v.name(), "effect"));
    page.add(effects);
    if (!view.setting().hasTotal()) {
      Variable first = view.spec().outcomes().get(0);
      page.checkedFinding(
          "The mean effect of "
              + step()
              + " on "
              + page.phrase(first.name())
              + " is "
              + Intervals.of(get(ReturnRows.EFFECTS + first.name(), "effect_all"))
              + ".");
      return;
    }
    findings();
    String total = view.total();
    TableExhibit levels =
        byGroup(
            "levels",
            "Mean " + total + " at each level, factual and counterfactual",
            "Table 4",
            view.totalNote());
    row(levels, "With " + view.level(pair.lower()), ReturnRows.UTILITY, "y0");
    row(levels, "With " + view.level(pair.upper()), ReturnRows.UTILITY, "y1");
    page.add(levels);
    page.add(utilityReturns());
    if (view.hasEarnings()) {
      TableExhibit money =
          byGroup(
              "earnings-returns",
              "Returns in lifetime earnings",
              "Table 6",
              "A return is the mean of each person's ratio, less one.");
      row(money, "Earnings with " + view.level(pair.lower()), ReturnRows.EARNINGS, "y0");
      row(money, "Gross gain", ReturnRows.EARNINGS, "gain");
      row(money, "Gross return", ReturnRows.EARNINGS, "return");
      row(money, "Return net of the money cost", ReturnRows.EARNINGS, "net_return");
      page.add(money);
    }
    TableExhibit regret =
        byGroup(
            "regret",
            "Share of people whose return turns out negative",
            "Table 7",
            "Those who chose the higher level regret it if their net return is negative, and the others if it is positive.");
    row(regret, "Gross, in " + total, ReturnRows.UTILITY, "negative");
    row(regret, "Net of all costs, in " + total, ReturnRows.UTILITY, "net_negative");
    row(regret, "Gross, in earnings", ReturnRows.EARNINGS, "negative");
    row(regret, "Net of the money cost, in earnings", ReturnRows.EARNINGS, "net_negative");
    page.add(regret);
    page.add(joint());
    page.add(deciles());
  }

  private String step() {
    return view.level(pair.upper()) + " over " + view.level(pair.lower());
  }

  private Estimate get(String group, String term) {
    return page.estimates().get(pair.name(group), term);
  }

  private void findings() {
    page.checkedFinding(
        "The gain in "
            + view.total()
            + " from "
            + step()
            + " is "
            + Intervals.of(get(ReturnRows.UTILITY, "gain_upper"))
            + " for those who take it, and "
            + Intervals.of(get(ReturnRows.UTILITY, "gain_lower"))
            + " for those who stop short. "
            + Intervals.ofShare(get(ReturnRows.UTILITY, "share_who_gain"))
            + " of all people gain, and the two outcomes have a correlation of "
            + Intervals.of(get(ReturnRows.UTILITY, "correlation"))
            + ".");
    if (get(ReturnRows.UTILITY, "net_negative_upper").exists()) {
      Estimate rest = get(ReturnRows.UTILITY, "net_negative_lower");
      page.checkedFinding(
          "Net of its costs, "
              + Intervals.ofShare(get(ReturnRows.UTILITY, "net_negative_upper"))
              + " of those who take it regret that, and "
              + Intervals.ofShare(
                  new Estimate(1 - rest.value(), rest.error(), 1 - rest.high(), 1 - rest.low()))
              + " of the others regret not taking it.");
    }
  }

  private Exhibit utilityReturns() {
    boolean net = get(ReturnRows.UTILITY, "net_gain_all").exists();
    TableExhibit table =
        byGroup(
            "returns",
            "Gross and net returns in " + view.total(),
            "Table 5",
            "Returns are ratios of means, and are left out where the base is near zero. "
                + (net
                    ? "Psychic costs cannot be told from psychic benefits, so the net return is given both ways."
                    : "There are no net returns, because the cost has no scale in this model."));
    row(table, "Gross gain", ReturnRows.UTILITY, "gain");
    row(table, "Gross return", ReturnRows.UTILITY, "return");
    row(table, "Gain net of the cost", ReturnRows.UTILITY, "net_gain");
    row(
        table,
        "Net return, on the lower level's outcome plus the cost",
        ReturnRows.UTILITY,
        "net_return_on_cost");
    row(table, "Net return, on the lower level's outcome", ReturnRows.UTILITY, "net_return");
    return table;
  }

  private Exhibit joint() {
    List<String> groups =
        view.hasEarnings()
            ? List.of(ReturnRows.UTILITY, ReturnRows.EARNINGS)
            : List.of(ReturnRows.UTILITY);
    Function<String, List<Cell>> cells =
        term -> groups.stream().map(group -> Presentation.cell(get(group, term))).toList();
    return new TableExhibit(
            caption(
                "joint",
                "The joint distribution of potential outcomes",
                "",
                "It rests on the shocks of different levels being independent, which no data can test."),
            List.of(Presentation.capitalised(view.total()), "Earnings").subList(0, groups.size()))
        .row("Deviation with " + view.level(pair.lower()), cells.apply("sd_y0"))
        .row("Deviation with " + view.level(pair.upper()), cells.apply("sd_y1"))
        .row("Deviation of the gain", cells.apply("sd_gain"))
        .row("Correlation", cells.apply("correlation"))
        .row("Share who gain", cells.apply("share_who_gain"));
  }

  private Exhibit deciles() {
    String group =
        ReturnRows.DECILES + (view.hasEarnings() ? ReturnRows.EARNINGS : ReturnRows.UTILITY);
    TableExhibit table =
        new TableExhibit(
            caption(
                "deciles",
                "Deciles of potential "
                    + (view.hasEarnings() ? "earnings" : "outcomes")
                    + " at the two levels",
                "Table 8",
                "Each row is a decile with "
                    + view.level(pair.lower())
                    + ", and shows the shares of it that fall in each decile with "
                    + view.level(pair.upper())
                    + "."),
            IntStream.rangeClosed(1, 10).mapToObj(Integer::toString).toList());
    IntStream.rangeClosed(1, 10)
        .forEach(
            from ->
                table.row(
                    Integer.toString(from),
                    IntStream.rangeClosed(1, 10)
                        .mapToObj(to -> get(group, from + "_to_" + to))
                        .map(e -> Cell.estimate(e.value(), e.error(), 3))
                        .toList()));
    return table;
  }

  private Caption caption(String id, String title, String counterpart, String note) {
    return view.caption(page, pair, id, title, counterpart).note(FactorView.POSTERIOR_NOTE, note);
  }

  private TableExhibit byGroup(String id, String title, String counterpart, String note) {
    return new TableExhibit(
        caption(id, title, counterpart, note),
        List.of(
                "Everyone",
                "Chose " + view.level(pair.lower()),
                "Chose " + view.level(pair.upper()),
                "At the margin")
            .subList(0, pair.groups().size()));
  }

  private void row(TableExhibit table, String label, String group, String stem) {
    table.row(
        label,
        pair.groups().stream()
            .map(people -> Presentation.cell(get(group, stem + "_" + people)))
            .toList());
  }
}
