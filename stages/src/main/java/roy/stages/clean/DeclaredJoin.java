package roy.stages.clean;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.data.duckdb.DuckDb;
import roy.stages.options.Options;

/**
 * What a study declares about a join in a sample's query. As in dplyr, it is judged by the matches
 * that rows have, so a repeated key that matches nothing does no harm.
 *
 * @param table the name or alias of one of the join's two sides; the rows of the other have at most
 *     one match in it
 * @param oneToOne whether its own rows have at most one match too
 * @param unmatched what to do about rows of the other side that have none
 */
public record DeclaredJoin(String table, boolean oneToOne, Unmatched unmatched, boolean restricted)
    implements Serializable {
  /** The table with a row for each declared join. */
  public static final String TABLE = "joins";

  /** The default warns only if the join drops them. */
  public enum Unmatched {
    WARN,
    ERROR,
    ALLOW
  }

  private static final List<String> KINDS = List.of("many-to-one", "one-to-one", "m:1", "1:1");

  /** A join of the query, with the query nodes that it lies in. */
  private record Site(JsonNode join, boolean named, List<JsonNode> scopes) {}

  /**
   * How the rows of one side fare. {@code query} gives each row's keys, and its number of matches
   * as {@code roy_matches}.
   */
  private record Side(String query, double matched, double unmatched, double repeated) {}

  public static List<DeclaredJoin> read(Options options, boolean restricted) {
    Options all = options.table("joins");
    List<DeclaredJoin> joins = new ArrayList<>();
    for (String table : all.keys()) {
      boolean brief = all.items(table).stream().allMatch(setting -> setting.entries() == null);
      Options own = brief ? all : all.table(table);
      String key = brief ? table : "kind";
      Unmatched unmatched = brief ? Unmatched.WARN : own.choice("unmatched", Unmatched.WARN);
      own.requiredText(key)
          .filter(kind -> own.isOneOf(key, kind, KINDS))
          .ifPresent(
              kind ->
                  joins.add(
                      new DeclaredJoin(table, kind.matches("one.*|1.*"), unmatched, restricted)));
    }
    return joins;
  }

  /** Refuses a breach, and gives the counts. */
  static Table check(List<DeclaredJoin> joins, Optional<SqlTree> tree, Consumer<String> warnings) {
    TableBuilder counts =
        new TableBuilder().texts("table", "kind").numbers("matched", "unmatched", "unused");
    for (DeclaredJoin declared : joins) {
      SqlTree parsed =
          tree.orElseThrow(
              () ->
                  new DataException(
                      "A join cannot be checked in a query with PIVOT. Make the join in a sample of its own."));
      List<Site> sites = new ArrayList<>();
      declared.find(parsed.root(), List.of(), sites);
      List<Site> chosen =
          sites.stream()
              .filter(site -> site.named() || sites.stream().noneMatch(Site::named))
              .toList();
      if (chosen.size() != 1) {
        throw new DataException(
            "joins names \"%s\", %s",
            declared.table,
            chosen.isEmpty()
                ? "but the query joins no table of that name or alias."
                : "which the query joins more than once. Give each an alias, and name that.");
      }
      declared.check(chosen.get(0), parsed, counts, warnings);
    }
    return counts.build();
  }

  /** Collects the joins that have the table on the right ({@code named}) or else on the left. */
  private void find(JsonNode node, List<JsonNode> scopes, List<Site> sites) {
    if (node.path("type").asText().equals("JOIN")
        && (isTable(node.path("right")) || isTable(node.path("left")))) {
      sites.add(new Site(node, isTable(node.path("right")), scopes));
    }
    List<JsonNode> inner =
        node.has("cte_map") ? Stream.concat(scopes.stream(), Stream.of(node)).toList() : scopes;
    node.forEach(child -> find(child, inner, sites));
  }

  private boolean isTable(JsonNode reference) {
    return SqlTree.nameOf(reference).equalsIgnoreCase(table)
        || reference.path("table_name").asText().equalsIgnoreCase(table);
  }

  private void check(Site site, SqlTree tree, TableBuilder counts, Consumer<String> warnings) {
    JsonNode join = site.join();
    String own = tree.table(join.path(site.named() ? "right" : "left"));
    String other = tree.table(join.path(site.named() ? "left" : "right"));
    Side rows = side(other, own, site, tree);
    Side lookups = side(own, other, site, tree);
    String kind = oneToOne ? "one-to-one" : "many-to-one";
    String type = join.path("join_type").asText();
    boolean dropped = !type.matches("FULL|ANTI|" + (site.named() ? "LEFT" : "RIGHT"));
    List<String> breaches = new ArrayList<>();
    if (rows.repeated() > 0) {
      breaches.add(
          "The join with "
              + table
              + " is not "
              + kind
              + ": it has several matches for "
              + Numbers.count(rows.repeated(), "row")
              + "."
              + examples(rows, "> 1", tree));
    }
    if (oneToOne && lookups.repeated() > 0) {
      breaches.add(
          "The join with "
              + table
              + " is not one-to-one: "
              + Numbers.count(lookups.repeated(), "row")
              + " of "
              + table
              + " matched more than once."
              + examples(lookups, "> 1", tree));
    }
    if (rows.unmatched() > 0
        && (unmatched == Unmatched.ERROR || (unmatched == Unmatched.WARN && dropped))) {
      String message =
          "The join with "
              + table
              + " has no match for "
              + Numbers.count(rows.unmatched(), "row")
              + (dropped ? ", which it drops." : ".")
              + examples(rows, "= 0", tree);
      if (unmatched == Unmatched.ERROR || !breaches.isEmpty()) {
        breaches.add(message);
      } else {
        warnings.accept(message + " Set unmatched = \"allow\" on the join to confirm.");
      }
    }
    if (!breaches.isEmpty()) {
      throw new DataException("%s", String.join("\n  ", breaches));
    }
    counts.row(table, kind, rows.matched(), rows.unmatched(), lookups.unmatched());
  }

  private Side side(String own, String other, Site site, SqlTree tree) {
    JsonNode join = site.join();
    SqlSession session = tree.session();
    Function<String, List<String>> names =
        query -> session.names(tree.within(site.scopes(), query));
    String form = join.path("ref_type").asText();
    ColumnsOfJoin shared =
        new ColumnsOfJoin(
            form.equals("NATURAL")
                ? names.apply("select * from " + own).stream()
                    .filter(
                        name ->
                            !names
                                .apply("select " + DuckDb.identifier(name) + " from " + other)
                                .isEmpty())
                    .toList()
                : SqlTree.texts(join.path("using_columns")));
    if (!form.matches("REGULAR|NATURAL")
        || (shared.names().isEmpty() && !join.path("condition").isObject())) {
      throw new DataException(
          "The join with %s can be checked only if it is written with ON, USING or NATURAL, and without ASOF.",
          table);
    }
    List<String> keys =
        shared.names().isEmpty()
            ? SqlTree.find(join.path("condition"), "COLUMN_REF").stream()
                .map(tree::expression)
                .distinct()
                .filter(column -> !names.apply("select " + column + " from " + own).isEmpty())
                .toList()
            : shared.names().stream().map(DuckDb::identifier).toList();
    String matches =
        shared.names().isEmpty()
            ? other + " where " + tree.expression(join.path("condition"))
            : shared.matchesIn(other);
    String query =
        tree.within(
            site.scopes(),
            "select "
                + keys.stream().map(key -> key + ", ").collect(Collectors.joining())
                + "(select count(*) from "
                + matches
                + ") as roy_matches from "
                + own);
    Table sums =
        session.query(
            "select count(*) filter (roy_matches > 0) as a, count(*) filter (roy_matches = 0) as b, count(*) filter (roy_matches > 1) as c from ("
                + query
                + ")",
            "Checking the join with " + table);
    return new Side(query, sums.numbers("a")[0], sums.numbers("b")[0], sums.numbers("c")[0]);
  }

  private String examples(Side side, String matches, SqlTree tree) {
    return tree.session().names(side.query()).size() < 2
        ? ""
        : Expectations.examples(
            tree.session()
                .query(
                    "select distinct * exclude (roy_matches) from ("
                        + side.query()
                        + ") where roy_matches "
                        + matches
                        + " order by all limit 9",
                    "Checking the join with " + table),
            restricted);
  }

  /** The columns of a USING clause. */
  private record ColumnsOfJoin(List<String> names) {
    /**
     * The rows of a table that match the outer query's row. Its columns are renamed, so that they
     * do not hide the outer ones.
     */
    String matchesIn(String table) {
      StringJoiner columns = new StringJoiner(", ", "(select ", " from " + table + ") where ");
      StringJoiner equal = new StringJoiner(" and ");
      for (int k = 0; k < names.size(); k++) {
        columns.add(DuckDb.identifier(names.get(k)) + " as roy_key" + k);
        equal.add("roy_key" + k + " = " + DuckDb.identifier(names.get(k)));
      }
      return columns + equal.toString();
    }
  }
}
