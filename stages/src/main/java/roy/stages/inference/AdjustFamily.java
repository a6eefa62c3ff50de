package roy.stages.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import roy.data.DataException;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.inference.MultipleTests;
import roy.econometrics.random.RandomStream;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.report.Presentation;

/**
 * Corrects p-values for testing a family: the terms of interest of some models.
 *
 * @param terms none for all those of the main group
 */
public record AdjustFamily(Family family, List<String> terms) implements Stage {
  public static final String TABLE = "adjusted";

  private static final int DRAWS = 200_000;

  /** Its columns, which become groups of estimates. */
  private static final List<String> KINDS =
      List.of("romano_wolf_p", "holm_p", "fdr_q", "sharpened_q");

  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    List<Family.Member> members = new ArrayList<>();
    DoubleStream.Builder plain = DoubleStream.builder();
    for (String model : family.names()) {
      Estimates own = family.estimates(context, model);
      (terms.isEmpty()
              ? own.keys().stream()
                  .filter(key -> key.group().matches("itt(_.*)?") && !key.group().endsWith("_p"))
              : terms.stream().flatMap(term -> own.findAll(term).stream()))
          .filter(key -> own.get(key).error() > 0)
          .distinct()
          .forEach(
              key -> {
                members.add(new Family.Member(model, key));
                plain.add(own.get(key).pValue());
              });
    }
    if (members.size() < 2) {
      throw new DataException(
          "adjust needs at least two estimates with standard errors. Name them with terms, or give several outcomes, as in c(y1, y2) ~ x.");
    }
    double[] p = plain.build().toArray();
    List<double[]> adjusted =
        List.of(
            MultipleTests.romanoWolf(
                p,
                Covariances.correlations(family.covariance(context, members)),
                DRAWS,
                RandomStream.of(context.seed(), -1)),
            MultipleTests.holm(p),
            MultipleTests.falseDiscovery(p),
            MultipleTests.sharpened(p));
    TableBuilder rows =
        new TableBuilder().texts("model", "group", "term").numbers(KINDS.toArray(String[]::new));
    for (int j = 0; j < p.length; j++) {
      Family.Member member = members.get(j);
      rows.row(
          member.model(),
          member.key().group(),
          member.key().term(),
          adjusted.get(0)[j],
          adjusted.get(1)[j],
          adjusted.get(2)[j],
          adjusted.get(3)[j]);
    }
    return Map.of(TABLE, rows.build());
  }

  /** Adds one model's rows to its estimates, and shows them. */
  static void present(Table rows, String model, Presentation page) {
    Estimates estimates = page.estimates();
    TableExhibit table =
        new TableExhibit(
            Caption.of("adjusted", "P-values that allow for a family of " + rows.rows() + " tests")
                .note(
                    "Romano and Wolf's and Holm's limit the chance of any false rejection. The q-values limit the expected share of false rejections."),
            List.of("Alone", "Romano-Wolf", "Holm", "q-value", "Sharpened q-value"));
    for (int row = 0; row < rows.rows(); row++) {
      Key key = new Key(rows.text("group", row), rows.text("term", row));
      if (rows.text("model", row).equals(model) && estimates.get(key).exists()) {
        String term = key.group().equals(estimates.mainGroup()) ? key.term() : key.toString();
        List<Cell> cells = new ArrayList<>(List.of(Cell.pValue(estimates.get(key).pValue())));
        for (String kind : KINDS) {
          estimates.put(kind, term, rows.numbers(kind)[row]);
          cells.add(Cell.pValue(rows.numbers(kind)[row]));
        }
        table.row(page.label(term), cells);
      }
    }
    page.add(table);
  }
}
