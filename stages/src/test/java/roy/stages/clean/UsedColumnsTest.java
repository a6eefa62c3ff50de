package roy.stages.clean;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Column;
import roy.data.Table;

class UsedColumnsTest {
  private static final Table WIDE =
      Table.of(IntStream.range(0, 60).mapToObj(j -> Column.ofNumbers("c" + j, j)).toList());

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "select c5 as y, 2 * C7 from d where c9 > 0; 4",
        "select t.c5, count(*) from d t join e using (c6) group by all; 3",
        "select (c5 + 1) * c6 from d; 3",
        "select * from d; 60",
        "from d; 60",
        "select t.* from d t; 60",
        "select c5, * exclude (c6) from d; 60",
        "select columns('c1.') from d; 60",
        "select #3 from d; 60",
        "select hash(d) from d; 60",
        "select hash(t) from d as t; 60",
        "select b from d t(a, b); 60",
        "select c5 from d natural join e; 60",
        "select c5 from (from d union from d); 60",
        "select distinct on (c5) * from d; 60",
        "select hash(t) from e, d t; 60"
      })
  void aColumnIsLeftOutOnlyIfTheQueryCannotReadIt(String query, int columns) {
    assertEquals(columns, UsedColumns.of("d", WIDE, List.of(Sql.query(query))).columns().size());
  }
}
