package roy.stages.clean;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.data.TableDigest;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Sample;

/**
 * Lists the values that some columns take together. They stand in the names of its table's columns,
 * so the store's catalog alone tells a plan what cells a grid has.
 */
public record ListLevels(List<String> columns) implements Stage {
  public static final String TABLE = "levels";
  private static final int MOST = 200;

  @Override
  public Map<String, Table> run(StageContext context) {
    ModelSample present =
        ModelSample.of(context.input(Sample.DATA), columns, SurveyDesign.NONE, context::warn);
    List<Levels> levels = columns.stream().map(present.table()::column).map(Levels::of).toList();
    List<Integer> firsts =
        Stream.of(present.groups(columns).members())
            .map(rows -> rows[0])
            .sorted(
                Comparator.comparing(
                    row -> levels.stream().mapToInt(own -> own.codes()[row]).toArray(),
                    Arrays::compare))
            .toList();
    if (firsts.size() > MOST) {
      throw new DataException(
          "by gives %,d subgroups, and a grid has room for %d.", firsts.size(), MOST);
    }
    return Map.of(
        TABLE,
        Table.of(
            IntStream.range(0, firsts.size())
                .mapToObj(
                    k ->
                        Column.ofNumbers(
                            columns.stream()
                                .map(
                                    column ->
                                        URLEncoder.encode(
                                            present.table().text(column, firsts.get(k)),
                                            StandardCharsets.UTF_8))
                                .collect(Collectors.joining(" ", k + " ", "")),
                            k + 1))
                .toList()));
  }

  /** For each subgroup, its value of each column. */
  public static List<List<String>> read(TableDigest table) {
    return table.names().stream()
        .map(
            name ->
                Stream.of(name.split(" ", -1))
                    .skip(1)
                    .map(value -> URLDecoder.decode(value, StandardCharsets.UTF_8))
                    .toList())
        .toList();
  }
}
