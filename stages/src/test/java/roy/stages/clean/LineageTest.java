package roy.stages.clean;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.stages.contract.StageContext;

/**
 * Each column's label is its table's initial and its name, so a result's labels spell out its
 * lineage.
 */
class LineageTest {
  private static Map<String, Table> table(String name, String... columns) {
    Labels labels = new Labels();
    Stream.of(columns).forEach(column -> labels.putColumn(column, name + "." + column));
    return Map.of(
        name,
        Table.of(Stream.of(columns).map(column -> Column.ofNumbers(column, 1)).toList()),
        CleanSample.labelsOf(name),
        labels.toTable());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "select p.*, s.size from p join s using (school) | p.school p.type p.sex s.size",
        "select * exclude (p.type) from p join s using (school) | p.school p.sex s.type s.size",
        "select * from p full join (select school, size from s) using (school) | - p.type p.sex s.size",
        "select school from p right join s using (school) | s.school",
        "select 3 - sex sex, sex as type, p.type as sex2 from p | - p.sex p.type",
        "select * replace (3 - sex as sex) rename (type as track) from p | p.school p.type -",
        "with p as (select size as sex from s) select sex from p | s.size",
        "with w(a, b) as (select sex, type + 1 from p) select b, a from w | - p.sex",
        "select x from (select type, sex from p) t(x, y) | p.type",
        "select type, sex from p union all select type, sex from p | p.type p.sex",
        "select type from p union all select type from s | -",
        "select columns('^s'), max(type) as type from p group by all | p.school p.sex -",
        "select columns('sex') + 1, type from p | - p.type",
        "select type, (select size from s) as sex, k from p, range(1) r(k) | p.type - -",
        "select * from p semi join s using (school) | p.school p.type p.sex",
        "select to_long(year := [1], sex := [type]), school from p | - - p.school",
        "pivot p on sex using count(*) | - - -"
      })
  void aColumnHasTheLabelOfItsOriginOrNone(String sql, String expected) {
    Map<String, Table> inputs = new HashMap<>(table("p", "school", "type", "sex"));
    inputs.putAll(table("s", "school", "type", "size"));
    Map<String, Table> result =
        new CleanSample(Sql.query(sql), List.of(), List.of("p", "s"), Map.of(), "", List.of())
            .run(new StageContext(inputs, null, null));
    Labels labels = Labels.from(result.get("labels"));
    assertEquals(
        expected,
        result.get("data").names().stream()
            .map(name -> labels.column(name).orElse("-"))
            .collect(Collectors.joining(" ")));
  }
}
