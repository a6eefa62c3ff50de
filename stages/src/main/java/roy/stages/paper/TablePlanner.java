package roy.stages.paper;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.reports.TableExhibit;
import roy.stages.options.Options;

/** Reads a {@code [table]}. */
public final class TablePlanner {
  private static final List<Double> STARS = List.of(0.1, 0.05, 0.01);
  private static final List<String> OBSERVATIONS = List.of("n");

  private final Models models;
  private final ModelFacts.Dimension down;
  private final Map<String, String> latex = new TreeMap<>();

  private TablePlanner(Models models, ModelFacts.Dimension down) {
    this.models = models;
    this.down = down;
  }

  public static void plan(String name, Options options, Models models) {
    new TablePlanner(models, options.choice("down", ModelFacts.Dimension.NONE)).read(name, options);
  }

  /** The table of all a grid's cells. */
  public static TableLayout ofGrid(List<ModelFacts> cells) {
    List<ModelFacts.Dimension> varying = ModelFacts.varying(cells);
    ModelFacts.Dimension down =
        varying.size() > 1 || (cells.size() > 8 && !varying.isEmpty())
            ? varying.get(0)
            : ModelFacts.Dimension.NONE;
    return new TableLayout(
        List.of(new TableLayout.Panel("", columns(cells, down), List.of(TableLayout.Row.DEFAULT))),
        down,
        List.of(),
        List.of(),
        varying.contains(ModelFacts.Dimension.SPECIFICATION),
        List.of(),
        -1,
        OBSERVATIONS,
        true,
        Map.of());
  }

  /** Models that differ only down the side share a column. */
  private static List<TableLayout.Source> columns(
      List<ModelFacts> models, ModelFacts.Dimension down) {
    Map<Object, List<ModelFacts>> columns = new LinkedHashMap<>();
    for (ModelFacts model : models) {
      Object key =
          down == ModelFacts.Dimension.NONE
              ? columns.size()
              : Stream.concat(
                      Stream.of(model.block()),
                      Stream.of(ModelFacts.Dimension.values())
                          .filter(other -> other != down)
                          .map(model.place()::along))
                  .toList();
      columns.computeIfAbsent(key, unseen -> new ArrayList<>()).add(model);
    }
    return columns.values().stream()
        .map(own -> new TableLayout.Source(List.copyOf(own), "", ""))
        .toList();
  }

  private void read(String name, Options options) {
    boolean panelled = !options.items("panels").isEmpty();
    if (!panelled && options.require("models") && options.items("models").isEmpty()) {
      options.error("models", "is empty.");
    }
    List<TableLayout.Source> own = sources(options, "models");
    List<TableLayout.Panel> panels = new ArrayList<>();
    for (Options panel : panelled ? options.tables("panels") : List.of(options)) {
      List<TableLayout.Source> columns =
          panelled && panel.has("models") ? sources(panel, "models") : own;
      if (panelled && !options.has("models")) {
        panel.require("models");
      }
      if (!panels.isEmpty() && !options.has("columns") && !options.has("spans")) {
        columns = aligned(columns, panels.get(0).columns(), panel);
      }
      int count = columns.size();
      List<TableLayout.Row> rows =
          (panel.has("rows") ? panel : options)
              .tables("rows", "term").stream().map(row -> row(row, count)).toList();
      panels.add(
          new TableLayout.Panel(
              panelled ? panel.text("title", "") : "",
              columns,
              rows.isEmpty() ? List.of(TableLayout.Row.DEFAULT) : rows));
    }
    int width = panels.get(0).columns().size();
    boolean known = panels.stream().noneMatch(panel -> panel.columns().isEmpty());
    if (known && panels.stream().anyMatch(panel -> panel.columns().size() != width)) {
      options.error("panels", "must all have as many columns.");
      known = false;
    }
    List<String> heads = options.texts("columns");
    if (known && options.has("columns") && heads.size() != width) {
      options.error("columns", "must have one heading for each model: " + width + " in all.");
    }
    List<TableExhibit.Span> spans = spans(options, known ? width : Integer.MAX_VALUE);
    Options given = options.table("latex");
    given.keys().forEach(text -> latex.put(text, given.text(text, "")));
    List<Double> stars =
        options.isList("stars")
            ? options.numbers("stars")
            : options.flag("stars", false) ? STARS : List.of();
    if (stars.size() > 4 || stars.stream().anyMatch(level -> !(level > 0 && level < 1))) {
      options.error("stars", "must be true, or up to four levels such as [0.05, 0.01].");
    }
    TableLayout layout =
        new TableLayout(
            panels,
            down,
            heads,
            spans,
            options.flag(
                "numbers",
                ModelFacts.varying(
                        panels.get(0).columns().stream()
                            .flatMap(column -> column.models().stream().limit(1))
                            .toList())
                    .contains(ModelFacts.Dimension.SPECIFICATION)),
            stars,
            (int) options.integer("decimals", -1, 0, 10),
            options.has("fit") ? options.texts("fit") : OBSERVATIONS,
            options.flag("indicators", true),
            latex);
    Heading heading = Heading.read(name, options);
    if (known) {
      models.present(
          layout.models(), heading.title(), subject -> new AuthorTable(subject, heading, layout));
    }
  }

  /**
   * The automatic heads are the first panel's, so a later panel's columns must be the same ones.
   * They are put in its order.
   */
  private List<TableLayout.Source> aligned(
      List<TableLayout.Source> columns, List<TableLayout.Source> first, Options panel) {
    List<ModelFacts> heads =
        first.stream().flatMap(column -> column.models().stream().limit(1)).toList();
    List<ModelFacts.Dimension> named =
        ModelFacts.varying(heads).stream()
            .filter(dimension -> dimension != down && heads.stream().anyMatch(ModelFacts::isCell))
            .toList();
    Function<TableLayout.Source, List<String>> place =
        column ->
            Stream.concat(
                    Stream.of(column.group()),
                    column.models().stream()
                        .limit(1)
                        .flatMap(model -> named.stream().map(model.place()::along)))
                .toList();
    List<List<String>> wanted = first.stream().map(place).toList();
    List<TableLayout.Source> sorted =
        columns.stream()
            .sorted(Comparator.comparingInt(column -> wanted.indexOf(place.apply(column))))
            .toList();
    if (columns.size() != first.size() || columns.stream().map(place).toList().equals(wanted)) {
      return columns;
    }
    if (!sorted.stream().map(place).toList().equals(wanted)) {
      panel.error(
          "models",
          "are not those that the first panel's heads name. Give the table its own columns or spans.");
    }
    return sorted;
  }

  /** None if any name is wrong. */
  private List<TableLayout.Source> sources(Options options, String key) {
    List<TableLayout.Source> sources = new ArrayList<>();
    boolean known = true;
    for (Options item : options.tables(key, "model")) {
      String name = item.requiredText("model").orElse("");
      List<ModelFacts> named = name.isEmpty() ? List.of() : models.named(options, key, name);
      known &= name.isEmpty() || !named.isEmpty();
      String group = item.text("group", "");
      String term = item.text("term", "");
      sources.addAll(
          name.isEmpty() || item.keys().size() > 1
              ? List.of(new TableLayout.Source(named, group, term))
              : columns(named, down));
    }
    return known ? joined(sources) : List.of();
  }

  /** Columns of one grid that are named apart share one, if they differ only down the side. */
  private List<TableLayout.Source> joined(List<TableLayout.Source> sources) {
    boolean plain =
        sources.stream()
            .allMatch(
                source ->
                    !source.models().isEmpty()
                        && source.group().isEmpty()
                        && source.term().isEmpty());
    List<ModelFacts> all = sources.stream().flatMap(source -> source.models().stream()).toList();
    return plain
            && down != ModelFacts.Dimension.NONE
            && all.stream().distinct().count() == all.size()
        ? columns(all, down)
        : sources;
  }

  private TableLayout.Row row(Options row, int width) {
    String key = row.has("model") ? "model" : "models";
    List<TableLayout.Source> sources = sources(row, key);
    List<String> text = row.texts("text");
    if (width > 0 && sources.size() > width) {
      row.error(
          key,
          "names "
              + sources.size()
              + " models, but the table has "
              + Numbers.count(width, "column")
              + ".");
    }
    if (width > 0 && text.size() > width) {
      row.error(
          "text",
          "has "
              + text.size()
              + " texts, but the table has "
              + Numbers.count(width, "column")
              + ".");
    }
    if (row.has("latex") || !text.isEmpty()) {
      row.require("label");
    }
    String label = row.text("label", "");
    row.text("latex").ifPresent(source -> latex.put(label, source));
    return new TableLayout.Row(
        label,
        row.text("panel", ""),
        row.text("group", ""),
        row.texts("term").stream().filter(term -> !term.isEmpty()).toList(),
        sources,
        new ModelFacts.Coordinates(
            row.text("outcome", ""),
            row.text("subgroup", ""),
            List.of(),
            row.has("specification")
                ? Long.toString(row.integer("specification", 1, 1, 1000))
                : ""),
        row.choice("show", TableLayout.Show.ESTIMATE),
        (int) row.integer("decimals", -1, 0, 10),
        text);
  }

  /** Columns that they leave over get none. */
  private static List<TableExhibit.Span> spans(Options options, int width) {
    List<TableExhibit.Span> spans = new ArrayList<>();
    options
        .tables("spans", "label")
        .forEach(
            span ->
                spans.add(
                    new TableExhibit.Span(
                        span.text("label", ""), (int) span.integer("columns", 1, 1, 1000))));
    int covered = spans.stream().mapToInt(TableExhibit.Span::width).sum();
    if (covered > width) {
      options.error("spans", "cover " + covered + " columns, but the table has " + width + ".");
    }
    if (covered > 0 && covered < width) {
      spans.add(new TableExhibit.Span("", width - covered));
    }
    return spans;
  }
}
