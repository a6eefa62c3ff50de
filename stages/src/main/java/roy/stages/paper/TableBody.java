package roy.stages.paper;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Spelling;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.FitStatistics;
import roy.stages.report.Presentation;

/** Finds the estimates that a table's rows ask for. */
final class TableBody {
  /** What stands in a cell. */
  record Found(Estimate estimate, double pValue, Key key) {
    static final Found NONE = new Found(Estimate.NONE, Double.NaN, new Key("", ""));
  }

  /** A row with its cells. One of text has none. */
  record Line(String panel, String label, TableLayout.Row row, List<Found> cells, boolean ruled) {}

  private final TableLayout layout;
  private final Map<String, Estimates> estimates;
  private final Presentation page;
  private final Consumer<String> warnings;
  private final List<Line> lines = new ArrayList<>();

  TableBody(
      TableLayout layout,
      Map<String, Estimates> estimates,
      Presentation page,
      Consumer<String> warnings) {
    this.layout = layout;
    this.estimates = estimates;
    this.page = page;
    this.warnings = warnings;
  }

  private Estimates of(ModelFacts model) {
    return estimates.getOrDefault(model.name(), new Estimates());
  }

  List<Line> lines() {
    for (TableLayout.Panel panel : layout.panels()) {
      int start = lines.size();
      List<ModelFacts> models =
          panel.columns().stream().flatMap(column -> column.models().stream()).toList();
      Map<String, String> blocks = new LinkedHashMap<>();
      models.forEach(
          model ->
              blocks.putIfAbsent(
                  model.place().along(layout.down()), model.label(layout.down(), page)));
      List<List<Line>> fits =
          blocks.keySet().stream().map(value -> fit(within(panel.columns(), value))).toList();
      boolean shared =
          fits.stream().map(fit -> fit.stream().map(Line::cells).toList()).distinct().count() == 1;
      int k = 0;
      for (Map.Entry<String, String> block : blocks.entrySet()) {
        List<Line> own = new ArrayList<>();
        panel
            .rows()
            .forEach(
                row ->
                    own.addAll(
                        linesOf(row, within(panel.columns(), block.getKey()), block.getKey())));
        boolean single = own.size() == 1 && !block.getValue().isEmpty();
        own.addAll(shared ? List.of() : fits.get(k++));
        for (Line line : own) {
          lines.add(
              new Line(
                  Stream.of(panel.title(), single ? "" : block.getValue(), line.panel())
                      .filter(part -> !part.isEmpty())
                      .collect(Collectors.joining(": ")),
                  single && line.equals(own.get(0)) ? block.getValue() : line.label(),
                  line.row(),
                  line.cells(),
                  single && !shared && line.equals(own.get(0))));
        }
      }
      for (Line line : shared && lines.size() > start ? fits.get(0) : List.<Line>of()) {
        lines.add(
            new Line(
                panel.title(),
                line.label(),
                line.row(),
                line.cells(),
                line.equals(fits.get(0).get(0))));
      }
    }
    for (TableLayout.Row row :
        layout.panels().stream().flatMap(panel -> panel.rows().stream()).distinct().toList()) {
      if (lines.stream().noneMatch(line -> line.row().equals(row))) {
        warnOf(row);
      }
    }
    return lines;
  }

  private void warnOf(TableLayout.Row row) {
    Estimates all = new Estimates();
    layout.models().forEach(model -> all.putAll(of(model)));
    String hint =
        !row.group().isEmpty() && !all.has(row.group())
            ? Spelling.hint(row.group(), all.groups())
            : row.terms().isEmpty()
                ? ""
                : row.group().isEmpty()
                    ? all.hint(row.terms().get(0))
                    : Spelling.hint(row.terms().get(0), all.terms(row.group()));
    String what = (row.group() + " " + String.join(" or ", row.terms())).strip();
    warnings.accept(
        "None of the table's models estimates "
            + (what.isEmpty() ? "its terms of interest" : what)
            + ", so the row is left out."
            + hint.replace("\n ", ""));
  }

  /** The columns with only the models at one place down the side, or with none. */
  private List<TableLayout.Source> within(List<TableLayout.Source> columns, String value) {
    return columns.stream()
        .map(
            column ->
                new TableLayout.Source(
                    column.models().stream()
                        .filter(model -> model.place().along(layout.down()).equals(value))
                        .toList(),
                    column.group(),
                    column.term()))
        .toList();
  }

  private List<Line> linesOf(TableLayout.Row row, List<TableLayout.Source> columns, String block) {
    if (!row.text().isEmpty()) {
      return List.of(new Line(row.panel(), row.label(), row, List.of(), false));
    }
    List<TableLayout.Source> sources =
        row.sources().isEmpty() ? columns : within(row.sources(), block);
    List<List<String>> wanted =
        (!row.terms().isEmpty()
                ? Stream.of(row.terms())
                : defaultTerms(row, sources).stream().map(List::of))
            .flatMap(terms -> spread(terms, row, sources))
            .toList();
    List<Line> own = new ArrayList<>();
    for (List<String> terms : wanted) {
      List<Found> cells = sources.stream().map(source -> find(row, terms, source)).toList();
      if (cells.stream().anyMatch(cell -> cell.estimate().exists())) {
        String label =
            !row.label().isEmpty() && wanted.size() == 1
                ? row.label()
                : label(row, terms.get(0), cells);
        own.add(
            new Line(
                row.panel(),
                row.label().isEmpty() && row.show() == TableLayout.Show.P_VALUE
                    ? label + " (p-value)"
                    : label,
                row,
                cells,
                false));
      }
    }
    return own;
  }

  private String label(TableLayout.Row row, String term, List<Found> cells) {
    Found first = cells.stream().filter(cell -> cell.estimate().exists()).findFirst().orElseThrow();
    boolean joint =
        first.key().group().equals("test")
            && Double.isNaN(first.estimate().error())
            && row.show() != TableLayout.Show.P_VALUE;
    return (row.group().equals(FitStatistics.CONTROL_MEAN) ? "Control mean, " : "")
        + (!row.place().outcome().isEmpty()
            ? page.label(row.place().outcome())
            : term.equals(first.key().toString()) ? page.label(first.key()) : page.label(term))
        + (joint ? " (F statistic)" : "");
  }

  /** A term that a model has for each of several quantiles or arms gets a row for each. */
  private Stream<List<String>> spread(
      List<String> terms, TableLayout.Row row, List<TableLayout.Source> sources) {
    List<ModelFacts> models =
        sources.stream()
            .filter(source -> source.group().isEmpty() && source.term().isEmpty())
            .flatMap(source -> source.models().stream())
            .toList();
    return Stream.concat(
        Stream.of(terms),
        !row.group().isEmpty() || terms.size() > 1
            ? Stream.empty()
            : models.stream()
                .map(this::of)
                .filter(own -> own.find(terms.get(0)).isEmpty())
                .flatMap(own -> own.findAll(terms.get(0)).stream())
                .map(key -> List.of(key.toString()))
                .distinct());
  }

  /** The terms of interest, or else all of the group, once under any spelling. */
  private List<String> defaultTerms(TableLayout.Row row, List<TableLayout.Source> sources) {
    Map<List<String>, String> terms = new LinkedHashMap<>();
    for (TableLayout.Source source : sources) {
      for (ModelFacts model : source.models()) {
        String group = row.group().isEmpty() ? source.group() : row.group();
        (!source.term().isEmpty()
                ? List.of(model.place().outcome())
                : group.isEmpty() && !model.interest().isEmpty()
                    ? model.interest()
                    : of(model).terms(group.isEmpty() ? of(model).mainGroup() : group))
            .forEach(term -> terms.putIfAbsent(Term.spelling(term), term));
      }
    }
    return List.copyOf(terms.values());
  }

  /** In a column with a term of its own, a row's term is the outcome. */
  private Found find(TableLayout.Row row, List<String> terms, TableLayout.Source source) {
    String group = row.group().isEmpty() ? source.group() : row.group();
    List<Found> found = new ArrayList<>();
    for (ModelFacts model : source.models()) {
      boolean placed =
          Stream.of(ModelFacts.Dimension.values())
              .allMatch(
                  dimension ->
                      row.place().along(dimension).isEmpty()
                          || row.place()
                              .along(dimension)
                              .equalsIgnoreCase(model.place().along(dimension)));
      if (placed
          && (source.term().isEmpty()
              || terms.stream().anyMatch(model.place().outcome()::equalsIgnoreCase))) {
        Estimates own = of(model);
        (source.term().isEmpty() ? terms : List.of(source.term()))
            .stream()
                .flatMap(
                    term -> (group.isEmpty() ? own.find(term) : own.find(group, term)).stream())
                .findFirst()
                .ifPresent(key -> found.add(new Found(own.get(key), own.pValue(key), key)));
      }
    }
    if (found.size() > 1) {
      throw new DataException(
          "%d cells of a grid could stand in one place of the row %s. Choose one with outcome, subgroup or specification.",
          found.size(), terms.get(0));
    }
    return found.isEmpty() ? Found.NONE : found.get(0);
  }

  private List<Line> fit(List<TableLayout.Source> columns) {
    List<Line> fit = new ArrayList<>();
    for (String statistic : layout.fit()) {
      List<Found> cells =
          columns.stream()
              .map(
                  column -> {
                    List<Estimate> values =
                        column.models().stream()
                            .map(
                                model ->
                                    statistic.equals("n")
                                        ? rows(of(model), column.group())
                                        : Estimate.of(statistic(statistic, model)))
                            .distinct()
                            .toList();
                    return values.size() == 1
                        ? new Found(
                            values.get(0), Double.NaN, new Key(FitRegression.FIT, statistic))
                        : Found.NONE;
                  })
              .toList();
      if (cells.stream().anyMatch(cell -> cell.estimate().exists())) {
        fit.add(
            new Line(
                "",
                switch (statistic) {
                  case "n" -> "Observations";
                  case FitRegression.FIRST_STAGE_F -> "First-stage F";
                  default -> Presentation.capitalised(Presentation.words(page.label(statistic)));
                },
                TableLayout.Row.FIT,
                cells,
                false));
      } else if (!statistic.equals("n")) {
        warnings.accept(
            "None of the table's models has the statistic "
                + statistic
                + ", so its row is left out. If it differs by outcome, write a row with group = \""
                + statistic
                + "\".");
      }
    }
    return fit;
  }

  /**
   * Where a model's outcomes have different rows, the interval is their range. A discontinuity
   * rests on those within its bandwidth.
   */
  private static Estimate rows(Estimates own, String group) {
    double[] counts =
        own.values(
            group.matches("(mean|sd)_.*") ? group.replaceFirst("^(mean|sd)", "rows") : "rows");
    if (counts.length > 0) {
      return new Estimate(
          Vectors.max(counts), Double.NaN, Vectors.min(counts), Vectors.max(counts));
    }
    return Estimate.of(
        own.get(FitRegression.FIT, "n_below").exists()
            ? own.value(FitRegression.FIT, "n_below") + own.value(FitRegression.FIT, "n_above")
            : own.value(FitRegression.FIT, "n"));
  }

  private double statistic(String name, ModelFacts model) {
    Estimates own = of(model);
    // A statistic by term is that of the first term of interest, or of the only one.
    List<Key> byTerm =
        own.keys().stream()
            .filter(
                key ->
                    key.group().equals(name)
                        || (key.group().equals(FitRegression.FIT)
                            && key.term().startsWith(name + "_")))
            .toList();
    return Stream.of(
            own.find(FitRegression.FIT, name).stream(),
            model.interest().stream()
                .limit(1)
                .flatMap(
                    term ->
                        Stream.concat(
                            own.find(name, term).stream(),
                            own.find(FitRegression.FIT, name + "_" + term).stream())),
            byTerm.stream()
                .filter(
                    key ->
                        byTerm.size() == 1
                            && (model.interest().isEmpty() || key.group().equals(name))))
        .flatMap(keys -> keys)
        .findFirst()
        .map(key -> own.get(key).value())
        .orElse(Double.NaN);
  }
}
