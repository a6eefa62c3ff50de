package roy.stages.clean;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.Timeline;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.formula.Lag;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.Rows;
import roy.stages.method.Sample;

/**
 * The rows and columns that a model asks of its sample. Lags are taken before any row is left out.
 *
 * @param where conditions that a row must meet
 * @param levels the value that some columns must have
 * @param panel the columns of the unit and the time, if there are lags
 * @param copies new columns, and the ones that they repeat
 * @param unit the columns that together tell a survey's sampling units apart, if any
 */
public record SelectRows(
    List<Sql> where,
    Map<String, String> levels,
    List<Lag> lags,
    List<String> panel,
    Map<String, String> copies,
    List<String> unit)
    implements Stage {
  /** The column with each row's place in the sample, from 0. */
  public static final String ROW = "(row)";

  public static final String UNIT = "sampling unit";

  public boolean changesNothing() {
    return Stream.of(where, levels.keySet(), lags, copies.keySet(), unit)
        .allMatch(Collection::isEmpty);
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table data = context.input(Sample.DATA);
    data = data.with(Column.ofNumbers(ROW, Vectors.generate(data.rows(), row -> row)));
    if (!lags.isEmpty()) {
      ModelSample dated =
          ModelSample.of(
              data.select(Table.distinctNames(panel)), panel, SurveyDesign.NONE, message -> {});
      Timeline timeline = Rows.timeline(dated, panel.get(0), panel.get(1));
      for (Lag lag : lags) {
        Table own = dated.rows().length == data.rows() ? data : data.take(dated.rows());
        data =
            data.with(
                Column.ofNumbers(
                    lag.name(),
                    Vectors.with(
                        Vectors.constant(data.rows(), Double.NaN),
                        dated.rows(),
                        lag.values(own, timeline).numbers())));
      }
    }
    if (!unit.isEmpty()) {
      Table whole = data;
      int[] codes =
          Groups.by(
                  data.rows(), row -> unit.stream().map(column -> whole.text(column, row)).toList())
              .codes();
      data = data.with(Column.ofNumbers(UNIT, Vectors.generate(codes.length, row -> codes[row])));
    }
    data = selected(data, context);
    for (Map.Entry<String, String> copy : new TreeMap<>(copies).entrySet()) {
      data = data.with(data.column(copy.getValue()).renamed(copy.getKey()));
    }
    return Map.of(Sample.DATA, data, Sample.LABELS, context.input(Sample.LABELS));
  }

  private Table selected(Table data, StageContext context) {
    double[] met = where.isEmpty() ? Vectors.constant(data.rows(), 1) : conditions(data, context);
    int[] rows =
        IntStream.range(0, data.rows())
            .filter(
                row ->
                    met[row] == 1
                        && levels.entrySet().stream()
                            .allMatch(
                                level -> data.text(level.getKey(), row).equals(level.getValue())))
            .toArray();
    if (rows.length == 0) {
      throw new DataException(
          "No row meets %s.",
          where.stream().map(Sql::canonical).collect(Collectors.joining(" and ")));
    }
    return rows.length == data.rows() ? data : data.take(rows);
  }

  private double[] conditions(Table data, StageContext context) {
    Set<String> named =
        where.stream()
            .flatMap(sql -> sql.tokens().stream())
            .filter(SqlToken::isName)
            .map(token -> Table.fold(token.name()))
            .collect(Collectors.toSet());
    Table used =
        data.select(
            data.names().stream()
                .filter(name -> name.equals(ROW) || named.contains(Table.fold(name)))
                .toList());
    try {
      return evaluate(used, context);
    } catch (DataException e) {
      // Among all the columns, the message can suggest one.
      evaluate(data.take(new int[0]), context);
      throw e;
    }
  }

  private double[] evaluate(Table used, StageContext context) {
    try (SqlSession session = SqlSession.open(Map.of("rows", used), where, context::warn)) {
      return session
          .query(
              "select coalesce("
                  + where.stream()
                      .map(sql -> "(" + sql.executable() + ")")
                      .collect(Collectors.joining(" and "))
                  + ", false)::boolean as met from rows order by \""
                  + ROW
                  + "\"",
              "The condition")
          .numbers("met");
    }
  }
}
