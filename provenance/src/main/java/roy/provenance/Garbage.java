package roy.provenance;

import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.duckdb.DuckDBConnection;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;

/**
 * The results that no kept run needs. A study keeps its last few runs, the last result of each
 * stage since its last report, what its locks name, and the replicates behind those.
 *
 * @param cells the values in the tables that only those results hold
 */
public record Garbage(int results, int tables, long cells) {
  private static final String FIND =
      """
      create or replace temp table kept_runs as
        select run from runs qualify row_number() over (partition by study order by run desc) <= $KEEP;
      create or replace temp table kept as
        select key from run_stages where run in (from kept_runs)
        union select arg_max(key, run) from runs r join run_stages using (run)
          where result_hash <> '' and run >= (
            select coalesce(max(run), 0) from runs join run_stages using (run)
            where study = r.study and stage = 'report' and result_hash <> '')
          group by study, stage;
      insert into kept select unnest([$LOCKED]::varchar[]);
      insert into kept select key from blocks where family in (select family from families where key in (from kept));
      create or replace temp table unused as
        select table_hash, any_value(row_count) * count(*) as cells from table_columns
        where table_hash not in (select table_hash from results where key in (from kept)) group by table_hash;
      """;

  static Garbage find(DuckDBConnection connection, int keep, Collection<String> locked)
      throws SQLException {
    DuckDb.execute(
        connection,
        FIND.replace("$KEEP", Integer.toString(keep))
            .replace(
                "$LOCKED", locked.stream().map(DuckDb::literal).collect(Collectors.joining(", "))));
    double[] counts =
        QueryReader.read(
                connection,
                "select unnest([(select count(distinct key) from results where key not in (from kept)), count(*), coalesce(sum(cells), 0)]) as n from unused")
            .numbers("n");
    return new Garbage((int) counts[0], (int) counts[1], (long) counts[2]);
  }

  /**
   * Removes what {@link #find} found. The record of old runs stays, as it is small and holds the
   * measured times.
   */
  static void remove(DuckDBConnection connection) throws SQLException {
    for (String hash :
        QueryReader.read(connection, "select table_hash from unused").texts("table_hash")) {
      DuckDb.execute(connection, "drop table if exists content." + DuckDb.identifier(hash));
    }
    DuckDb.execute(
        connection,
        "delete from table_columns where table_hash in (select table_hash from unused)");
    for (String table : List.of("results", "key_parts", "blocks", "families")) {
      DuckDb.execute(connection, "delete from " + table + " where key not in (from kept)");
    }
  }
}
