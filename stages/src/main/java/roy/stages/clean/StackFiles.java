package roy.stages.clean;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.DataException;
import roy.data.Dates;
import roy.data.Labels;
import roy.data.Table;
import roy.data.layout.Layout;
import roy.data.read.ReadOptions;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;

/**
 * Stacks the files of a source by the names of their columns. Its inputs are each file's data and
 * labels, numbered.
 *
 * @param files what the column of files says of each
 * @param reading the options that name columns, which some file must have
 */
public record StackFiles(
    List<String> files,
    String fileColumn,
    ReadOptions reading,
    Map<String, String> labels,
    Expectations expectations)
    implements Stage {
  private static final int MOST_LISTED = 5;

  @Override
  public Map<String, Table> run(StageContext context) {
    List<Table> parts = context.numbered(Sample.DATA);
    List<Labels> given = context.numbered(Sample.LABELS).stream().map(Labels::from).toList();
    Map<String, String> spellings = new LinkedHashMap<>();
    parts.forEach(
        part -> part.names().forEach(name -> spellings.putIfAbsent(Table.fold(name), name)));
    List<String> names = List.copyOf(spellings.values());
    reading.requireColumns(names);
    if (spellings.containsKey(Table.fold(fileColumn))) {
      throw new DataException(
          "The files have a column named \"%s\" already. Choose another name for the column of files with file_column.",
          fileColumn);
    }
    if (names.size() >= Layout.MOST_COLUMNS) {
      throw new DataException(
          "The files have more columns together than the limit of %,d.", Layout.MOST_COLUMNS);
    }
    List<Column> columns = new ArrayList<>(names.stream().map(name -> stack(name, parts)).toList());
    ColumnBuilder origin = new ColumnBuilder(fileColumn, Column.Type.TEXT);
    IntStream.range(0, parts.size())
        .forEach(k -> Collections.nCopies(parts.get(k).rows(), files.get(k)).forEach(origin::add));
    columns.add(origin.build());
    Table data = Table.of(columns);

    warn(
        context,
        names.stream()
            .filter(name -> !parts.stream().allMatch(part -> part.has(name)))
            .map(
                name ->
                    name
                        + " (not in "
                        + files.get(
                            IntStream.range(0, parts.size())
                                .filter(k -> !parts.get(k).has(name))
                                .findFirst()
                                .orElseThrow())
                        + ")")
            .toList(),
        "Some columns are not in every file, and are missing in the rows of the others");
    Labels known = new Labels();
    List<String> recoded = new ArrayList<>();
    for (String name : names) {
      known.putAll(name, agreed(name, given, recoded));
    }
    warn(
        context,
        recoded,
        "The files label the same code differently, so it may not mean the same in all, and has no label");
    SampleLabels.declare(labels, data, known, context::warn);
    expectations.check(data, Map.of(), context::warn);
    return Map.of(Sample.DATA, data, Sample.LABELS, known.toTable());
  }

  private static void warn(StageContext context, List<String> items, String what) {
    if (!items.isEmpty()) {
      context.warn(
          what
              + ": "
              + String.join(", ", items.subList(0, Math.min(MOST_LISTED, items.size())))
              + (items.size() > MOST_LISTED
                  ? ", and " + (items.size() - MOST_LISTED) + " more."
                  : "."));
    }
  }

  /** The labels on which no two files differ. */
  private static Map<String, String> agreed(String name, List<Labels> given, List<String> recoded) {
    Map<String, String> agreed = new TreeMap<>();
    SortedSet<String> disputed = new TreeSet<>();
    given.forEach(
        own ->
            own.of(name)
                .forEach(
                    (value, label) -> {
                      if (!agreed.computeIfAbsent(value, absent -> label).equalsIgnoreCase(label)) {
                        disputed.add(value);
                      }
                    }));
    agreed.keySet().removeAll(disputed);
    disputed.stream()
        .filter(value -> !value.isEmpty())
        .findFirst()
        .ifPresent(value -> recoded.add(name + " = " + value));
    return agreed;
  }

  private Column stack(String name, List<Table> parts) {
    Column.Type type = typeOf(name, parts);
    ColumnBuilder values = new ColumnBuilder(name, type);
    for (Table part : parts) {
      if (!part.has(name) || part.column(name).missingCount() == part.rows()) {
        IntStream.range(0, part.rows()).forEach(row -> values.addMissing());
      } else if (part.column(name).type() == Column.Type.DATE && type == Column.Type.TIMESTAMP) {
        values.addAll(
            part.column(name)
                .mapParts(
                    days ->
                        Column.of(
                            name,
                            type,
                            Vectors.map(
                                days.numbers(),
                                day -> day * Dates.SECONDS_PER_DAY * Dates.MICROS_PER_SECOND))));
      } else {
        values.addAll(part.column(name));
      }
    }
    return values.build();
  }

  /**
   * A file in which the column is empty has no say. Truth values can be numbers, and dates times.
   */
  private Column.Type typeOf(String name, List<Table> parts) {
    Map<Column.Type, String> found = new EnumMap<>(Column.Type.class);
    for (int k = 0; k < parts.size(); k++) {
      if (parts.get(k).has(name)
          && parts.get(k).column(name).missingCount() < parts.get(k).rows()) {
        found.putIfAbsent(parts.get(k).column(name).type(), files.get(k));
      }
    }
    if (found.containsKey(Column.Type.NUMBER)) {
      found.remove(Column.Type.BOOLEAN);
    }
    if (found.containsKey(Column.Type.TIMESTAMP)) {
      found.remove(Column.Type.DATE);
    }
    if (found.size() > 1) {
      throw new DataException(
          "Column \"%s\" is of the type %s. Set text = [\"%s\"] to read it as text in all.",
          name,
          found.entrySet().stream()
              .map(own -> own.getKey().label() + " in " + own.getValue())
              .collect(Collectors.joining(", and ")),
          name);
    }
    return found.keySet().stream().findFirst().orElse(Column.Type.NUMBER);
  }
}
