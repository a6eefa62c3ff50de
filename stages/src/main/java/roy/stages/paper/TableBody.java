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
    warnings.accept(
        ("None of the table's models estimates "
                    + (row.group() + " " + String.join(" or ", row.terms())).strip())
                .strip()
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
        !row.terms().isEmpty()
            ? List.of(row.terms())
            : defaultTerms(row, sources).stream().map(List::of).toList();
    List<Line> own = new ArrayList<>();
    for (List<String> terms : wanted) {
      List<Found> cells = sources.stream().map(source -> find(row, terms, source)).toList();
      if (cells.stream().anyMatch(cell -> cell.estimate().exists())) {
        String label =
            !row.label().isEmpty() && wanted.size() == 1
                ? row.label()
                : (row.group().equals(FitStatistics.CONTROL_MEAN) ? "Control mean, " : "")
                    + page.label(
                        row.place().outcome().isEmpty() ? terms.get(0) : row.place().outcome());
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
                    List<Double> values =
                        column.models().stream()
                            .map(model -> statistic(statistic, model, column.group()))
                            .distinct()
                            .toList();
                    return values.size() == 1
                        ? new Found(
                            Estimate.of(values.get(0)),
                            Double.NaN,
                            new Key(FitRegression.FIT, statistic))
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
                + ", so its row is left out.");
      }
    }
    return fit;
  }

  private double statistic(String name, ModelFacts model, String group) {
    Estimates own = of(model);
    if (name.equals("n")
        && own.has("rows" + group.replaceFirst("^(mean|sd)", ""))
        && group.matches("(mean|sd)_.*")) {
      return Vectors.max(own.values("rows" + group.replaceFirst("^(mean|sd)", "")));
    }
    // A discontinuity rests on the rows within its bandwidth.
    if (name.equals("n") && own.get(FitRegression.FIT, "n_below").exists()) {
      return own.value(FitRegression.FIT, "n_below") + own.value(FitRegression.FIT, "n_above");
    }
    if (own.get(FitRegression.FIT, name).exists() || !own.has(name)) {
      return own.value(FitRegression.FIT, name);
    }
    // A statistic by term is that of the first term of interest, or of the only one.
    return model.interest().stream()
        .flatMap(term -> own.find(name, term).stream())
        .findFirst()
        .map(key -> own.get(key).value())
        .orElse(own.terms(name).size() == 1 ? own.values(name)[0] : Double.NaN);
  }
}
