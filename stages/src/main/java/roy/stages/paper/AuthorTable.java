package roy.stages.paper;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.linear.FitRegression;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** A table of the study's own, or of all the cells of a grid. */
public record AuthorTable(Subject subject, Heading heading, TableLayout layout)
    implements ExhibitStage {
  private static final int MOST_DECIMALS = 8;

  @Override
  public void present(StageContext context, Presentation page) {
    Map<String, Estimates> estimates = ModelFacts.estimates(context, page, layout.models());
    List<TableBody.Line> lines = new TableBody(layout, estimates, page, context::warn).lines();
    List<List<ModelFacts>> columns =
        IntStream.range(0, layout.panels().get(0).columns().size())
            .mapToObj(
                k ->
                    layout.panels().stream()
                        .flatMap(panel -> panel.columns().get(k).models().stream())
                        .toList())
            .toList();
    List<String> notes = Heading.notesOf(columns);
    TableHeads heads = TableHeads.of(layout, page);
    TableExhibit table =
        new TableExhibit(
                heading.caption(
                    "table", Stream.concat(notes.stream(), Stream.of(starsNote())).toList()),
                heads.columns())
            .spanned(heads.spans())
            .numbered(
                layout.numbers() || notes.stream().anyMatch(note -> note.startsWith("Column")))
            .withLatex(layout.latex());
    int[] decimals = decimals(lines, columns.size());
    for (TableBody.Line line : lines) {
      table.panel(line.panel());
      if (line.ruled()) {
        table.rule();
      }
      table.row(
          line.label(),
          !line.row().text().isEmpty()
              ? line.row().text().stream().map(Cell::text).toList()
              : IntStream.range(0, line.cells().size())
                  .mapToObj(k -> cell(line.cells().get(k), line.row(), decimals[k]))
                  .toList());
    }
    if (layout.indicators() && !lines.isEmpty()) {
      table.panel("").rule();
      indicate(
          table,
          columns,
          ModelFacts::controls,
          name -> Presentation.capitalised(Presentation.words(name)));
      indicate(
          table,
          columns,
          ModelFacts::fixedEffects,
          set ->
              set.endsWith("]")
                  ? "Slopes on "
                      + page.phrase(set.replaceAll(".*\\[|]", ""))
                      + " by "
                      + page.phrase(set.replaceFirst("\\[.*", ""))
                  : Presentation.capitalised(page.label(set)) + " fixed effects");
    }
    page.add(table);
    findings(context, page, estimates);
  }

  /** The range of each term of interest over a grid's cells. */
  private void findings(StageContext context, Presentation page, Map<String, Estimates> estimates) {
    List<ModelFacts> cells = layout.models();
    if (!cells.stream().allMatch(cell -> cell.block().equals(subject.name()))) {
      return;
    }
    List<ModelFacts> first =
        cells.stream()
            .filter(cell -> cell.place().outcome().equals(cells.get(0).place().outcome()))
            .toList();
    for (String term : cells.get(0).interest()) {
      List<Estimate> found =
          first.stream()
              .map(cell -> estimates.getOrDefault(cell.name(), new Estimates()))
              .flatMap(own -> own.findAll(term).stream().map(own::get))
              .sorted(Comparator.comparingDouble(Estimate::value))
              .toList();
      if (found.isEmpty()) {
        context.warn(
            "terms names "
                + term
                + ", which no cell estimates."
                + estimates.getOrDefault(cells.get(0).name(), new Estimates()).hint(term));
      } else {
        String outcome = cells.get(0).place().outcome();
        page.finding(
            (outcome.isEmpty() ? "The" : page.label(outcome) + ": the")
                + " estimate for “"
                + page.label(term)
                + "”"
                + (found.size() == 1
                    ? " is " + Presentation.inWords(found.get(0))
                    : " runs from "
                        + Presentation.inWords(found.get(0))
                        + " to "
                        + Presentation.inWords(found.get(found.size() - 1))
                        + " over "
                        + found.size()
                        + " estimates")
                + ".");
      }
    }
  }

  private String starsNote() {
    List<Double> levels = layout.stars().stream().sorted(Comparator.reverseOrder()).toList();
    return levels.isEmpty()
        ? ""
        : IntStream.range(0, levels.size())
            .mapToObj(
                k -> "*".repeat(k + 1) + "\u00a0p\u00a0<\u00a0" + Numbers.exact(levels.get(k)))
            .collect(Collectors.joining(", ", "", "."));
  }

  private static void indicate(
      TableExhibit table,
      List<List<ModelFacts>> columns,
      Function<ModelFacts, List<String>> kind,
      UnaryOperator<String> label) {
    for (String name :
        columns.stream()
            .flatMap(List::stream)
            .map(kind)
            .flatMap(List::stream)
            .distinct()
            .toList()) {
      Predicate<ModelFacts> has = model -> kind.apply(model).contains(name);
      table.row(
          label.apply(name),
          columns.stream()
              .map(
                  own ->
                      Cell.text(
                          own.isEmpty()
                              ? ""
                              : own.stream().allMatch(has)
                                  ? "Yes"
                                  : own.stream().anyMatch(has) ? "Some" : "No"))
              .toList());
    }
  }

  /**
   * Three, or fewer for large numbers, or as many as small errors need. Columns within one of each
   * other all get the most.
   */
  private int[] decimals(List<TableBody.Line> lines, int width) {
    int[] needed =
        IntStream.range(0, width)
            .map(
                k ->
                    layout.decimals() >= 0
                        ? layout.decimals()
                        : lines.stream()
                            .filter(
                                line ->
                                    k < line.cells().size()
                                        && line.row().decimals() < 0
                                        && line.row().show() != TableLayout.Show.P_VALUE)
                            .map(line -> line.cells().get(k))
                            .filter(
                                cell ->
                                    cell.estimate().exists()
                                        && !isCount(cell)
                                        && !isPValue(cell)
                                        && !cell.key().group().equals(FitRegression.FIT))
                            .mapToInt(cell -> decimals(cell.estimate()))
                            .max()
                            .orElse(3))
            .toArray();
    int most = IntStream.of(needed).max().orElse(3);
    return IntStream.of(needed).map(own -> own >= most - 1 ? most : own).toArray();
  }

  private static int decimals(Estimate estimate) {
    double size = Math.abs(estimate.value());
    double small = estimate.error() > 0 ? estimate.error() : size;
    int forSize = size >= 1000 ? 0 : size >= 100 ? 1 : size >= 10 ? 2 : 3;
    return small < 1e-12
        ? forSize
        : Math.min(
            MOST_DECIMALS,
            Math.max(
                forSize,
                (small < 0.005 || forSize < 3 ? 1 : 0)
                    - (int) Math.floor(StrictMath.log10(small))));
  }

  private static boolean isCount(TableBody.Found cell) {
    return cell.key().group().matches("fit|rows.*")
        && cell.estimate().value() == Math.rint(cell.estimate().value())
        && !cell.key().term().endsWith("r2");
  }

  private static boolean isPValue(TableBody.Found cell) {
    return Double.isNaN(cell.estimate().error())
        && cell.key().toString().matches(".*[._]p|\\w+_[pq]\\..*");
  }

  private Cell cell(TableBody.Found found, TableLayout.Row row, int ofColumn) {
    Estimate estimate = found.estimate();
    int decimals = row.decimals() >= 0 ? row.decimals() : ofColumn;
    if (!estimate.exists()) {
      return Cell.EMPTY;
    }
    if (isPValue(found) || row.show() == TableLayout.Show.P_VALUE) {
      double p = isPValue(found) ? estimate.value() : found.pValue();
      int digits = row.decimals() > 0 ? row.decimals() : Math.max(2, Math.min(4, ofColumn));
      double least = StrictMath.pow(10, -digits);
      return p < least
          ? new Cell("<" + Numbers.fixed(least, digits), p, Double.NaN)
          : Cell.fixed(p, digits);
    }
    if (isCount(found)) {
      return estimate.low() < estimate.high()
          ? Cell.text(Numbers.count(estimate.low()) + "–" + Numbers.count(estimate.high()))
          : Cell.count(estimate.value());
    }
    if (row.show() == TableLayout.Show.INTERVAL) {
      return Double.isNaN(estimate.low())
          ? Cell.EMPTY
          : Cell.text(
              ("["
                      + Numbers.fixed(estimate.low(), decimals)
                      + ", "
                      + Numbers.fixed(estimate.high(), decimals)
                      + "]")
                  .replace('-', '−'));
    }
    if (row.show() == TableLayout.Show.VALUE) {
      return Cell.fixed(
          estimate.value(),
          found.key().term().endsWith("r2") && row.decimals() < 0
              ? Math.max(2, decimals)
              : decimals);
    }
    // A mean is not set against zero.
    boolean tested = !found.key().group().matches("(mean|sd)(_.*)?");
    return Cell.estimate(estimate.value(), estimate.error(), decimals)
        .starred(
            (int)
                layout.stars().stream().filter(level -> tested && found.pValue() < level).count());
  }
}
