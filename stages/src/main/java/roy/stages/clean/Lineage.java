package roy.stages.clean;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Labels;
import roy.data.Table;
import roy.data.duckdb.DuckDb;

/**
 * Follows each column of a query back to the table that it comes from, through DuckDB's parse. A
 * column that is passed on or only renamed keeps its labels. Any other, and any in doubt, has none.
 */
final class Lineage {
  /**
   * A column as a part of the query sees it.
   *
   * @param table the name of the table that it belongs to there
   * @param hidden whether a join has merged it with the other side's, so that it must be named with
   *     its table
   */
  private record Source(String table, String name, Map<String, String> labels, boolean hidden) {
    Source(String name, Map<String, String> labels) {
      this("", name, labels, false);
    }

    Source as(String newName) {
      return new Source(newName, labels);
    }

    boolean is(String ownTable, String ownName) {
      return name.equalsIgnoreCase(ownName)
          && (ownTable.isEmpty() ? !hidden : table.equalsIgnoreCase(ownTable));
    }
  }

  /** The tables that a part of the query can name, and the nodes whose WITH clauses define them. */
  private record Scope(Map<String, List<Source>> tables, List<JsonNode> nodes) {}

  private final SqlTree tree;

  /** Whether a part could not be followed, so that the places of other columns are unknown too. */
  private boolean lost;

  private Lineage(SqlTree tree) {
    this.tree = tree;
  }

  /** Takes the names of the result's columns, and the columns and labels of each table. */
  static Labels of(
      SqlTree tree, List<String> names, Map<String, Table> tables, Map<String, Labels> labels) {
    Map<String, List<Source>> known = new HashMap<>();
    tables.forEach(
        (table, data) ->
            known.put(
                Table.fold(table),
                data.names().stream()
                    .map(
                        name -> new Source(name, labels.getOrDefault(table, new Labels()).of(name)))
                    .toList()));
    Lineage lineage = new Lineage(tree);
    List<Source> columns = lineage.query(tree.root(), new Scope(known, List.of()));
    Labels inherited = new Labels();
    for (int j = 0; !lineage.lost && columns.size() == names.size() && j < names.size(); j++) {
      if (columns.get(j).name().equalsIgnoreCase(names.get(j))) {
        inherited.putAll(names.get(j), columns.get(j).labels());
      }
    }
    return inherited;
  }

  private List<Source> query(JsonNode node, Scope outer) {
    Scope scope =
        new Scope(
            new HashMap<>(outer.tables()),
            Stream.concat(outer.nodes().stream(), Stream.of(node)).toList());
    for (JsonNode common : node.path("cte_map").path("map")) {
      JsonNode definition = common.path("value");
      scope
          .tables()
          .put(
              Table.fold(common.path("key").asText()),
              renamed(
                  query(definition.path("query").path("node"), scope),
                  definition.path("aliases"),
                  ""));
    }
    return switch (node.path("type").asText()) {
      case "SELECT_NODE" -> select(node, scope);
      case "SET_OPERATION_NODE" -> combined(node, scope);
      case "RECURSIVE_CTE_NODE" ->
          query(node.path("left"), scope).stream()
              .map(column -> new Source(column.name(), Map.of()))
              .toList();
      default -> giveUp();
    };
  }

  private List<Source> giveUp() {
    lost = true;
    return List.of();
  }

  /** A union's column has labels only if both parts have, and then those on which they agree. */
  private List<Source> combined(JsonNode node, Scope scope) {
    List<Source> left = query(node.path("left"), scope);
    List<Source> right = query(node.path("right"), scope);
    String kind = node.path("setop_type").asText();
    List<Source> columns = new ArrayList<>(left);
    if (kind.equals("EXCEPT")) {
      return columns;
    }
    for (int j = 0; j < right.size(); j++) {
      Source other = right.get(j);
      int place =
          kind.equals("UNION_BY_NAME")
              ? IntStream.range(0, left.size())
                  .filter(k -> left.get(k).is("", other.name()))
                  .findFirst()
                  .orElse(-1)
              : j;
      if (place < 0 || place >= left.size()) {
        columns.add(other);
      } else {
        columns.set(place, new Source(left.get(place).name(), shared(left.get(place), other)));
      }
    }
    return columns;
  }

  private static Map<String, String> shared(Source first, Source second) {
    boolean sameThing =
        first.labels().getOrDefault("", "").equalsIgnoreCase(second.labels().getOrDefault("", ""));
    Map<String, String> shared = new TreeMap<>(first.labels());
    shared
        .entrySet()
        .removeIf(
            label ->
                !sameThing
                    || !label
                        .getValue()
                        .equalsIgnoreCase(second.labels().getOrDefault(label.getKey(), "")));
    return shared;
  }

  private List<Source> select(JsonNode node, Scope scope) {
    JsonNode from = node.path("from_table");
    List<Source> inputs = table(from, scope);
    List<Source> columns = new ArrayList<>();
    for (JsonNode item : node.path("select_list")) {
      boolean star = item.path("class").asText().equals("STAR");
      String alias = item.path("alias").asText();
      if (star && !item.path("columns").asBoolean()) {
        columns.addAll(star(item, inputs));
      } else if (SqlTree.find(item, "STAR").isEmpty()) {
        Source source = value(item, inputs, columns);
        columns.add(source.as(alias.isEmpty() ? source.name() : alias));
      } else {
        // COLUMNS(...) and its kin: DuckDB says what they expand to.
        boolean passed =
            star
                && alias.isEmpty()
                && item.path("replace_list").isEmpty()
                && item.path("rename_list").isEmpty();
        String named =
            tree.expression(item) + (alias.isEmpty() ? "" : " as " + DuckDb.identifier(alias));
        described("select " + named + " from " + tree.table(from), scope)
            .forEach(
                name ->
                    columns.add(
                        new Source(name, passed ? only(inputs, "", name).labels() : Map.of())));
      }
    }
    return columns;
  }

  private static Source value(JsonNode expression, List<Source> inputs, List<Source> earlier) {
    List<String> parts = SqlTree.texts(expression.path("column_names"));
    if (!expression.path("class").asText().equals("COLUMN_REF")) {
      return new Source("", Map.of());
    }
    String name = parts.get(parts.size() - 1);
    String table = parts.size() > 1 ? parts.get(parts.size() - 2) : "";
    return only(
        inputs.stream().anyMatch(input -> input.is(table, name)) || !table.isEmpty()
            ? inputs
            : earlier,
        table,
        name);
  }

  private static Source only(List<Source> columns, String table, String name) {
    List<Source> found = columns.stream().filter(column -> column.is(table, name)).toList();
    return found.size() == 1 ? found.get(0) : new Source(name, Map.of());
  }

  private static List<Source> star(JsonNode star, List<Source> inputs) {
    String table = star.path("relation_name").asText();
    List<Source> columns = new ArrayList<>();
    for (Source input : inputs) {
      Predicate<JsonNode> names =
          key ->
              key.path("column").asText(key.asText()).equalsIgnoreCase(input.name())
                  && (key.path("table").asText().isEmpty()
                      || key.path("table").asText().equalsIgnoreCase(input.table()));
      if (!input.is(table, input.name())
          || Stream.of("exclude_list", "qualified_exclude_list")
              .flatMap(list -> SqlTree.items(star.path(list)).stream())
              .anyMatch(names)) {
        continue;
      }
      Source source =
          SqlTree.items(star.path("replace_list")).stream()
              .filter(entry -> names.test(entry.path("key")))
              .findFirst()
              .map(entry -> value(entry.path("value"), inputs, List.of()))
              .orElse(input);
      columns.add(
          source.as(
              SqlTree.items(star.path("rename_list")).stream()
                  .filter(entry -> names.test(entry.path("key")))
                  .findFirst()
                  .map(entry -> entry.path("value").asText())
                  .orElse(input.name())));
    }
    return columns;
  }

  private List<Source> table(JsonNode reference, Scope scope) {
    String name = SqlTree.nameOf(reference);
    JsonNode aliases = reference.path("column_name_alias");
    return switch (reference.path("type").asText()) {
      case "EMPTY" -> List.of();
      case "BASE_TABLE" ->
          renamed(
              Optional.ofNullable(
                      scope.tables().get(Table.fold(reference.path("table_name").asText())))
                  .filter(found -> reference.path("schema_name").asText().isEmpty())
                  .orElseGet(this::giveUp),
              aliases,
              name);
      case "SUBQUERY" ->
          renamed(query(reference.path("subquery").path("node"), scope), aliases, name);
      case "JOIN" -> joined(reference, scope);
      default ->
          renamed(
              described("select * from " + tree.table(reference), scope).stream()
                  .map(column -> new Source(column, Map.of()))
                  .toList(),
              aliases,
              name);
    };
  }

  /** The columns of a table under its name. DuckDB numbers a name that comes again. */
  private static List<Source> renamed(List<Source> columns, JsonNode aliases, String table) {
    Set<String> seen = new HashSet<>();
    List<Source> renamed = new ArrayList<>();
    for (Source column : columns) {
      String own = aliases.path(renamed.size()).asText(column.name());
      String name = own;
      for (int k = 1; !name.isEmpty() && !seen.add(Table.fold(name)); k++) {
        name = own + "_" + k;
      }
      renamed.add(new Source(table, name, column.labels(), false));
    }
    return renamed;
  }

  private List<Source> joined(JsonNode join, Scope scope) {
    List<Source> left = table(join.path("left"), scope);
    List<Source> right = table(join.path("right"), scope);
    String kind = join.path("join_type").asText();
    if (kind.equals("SEMI") || kind.equals("ANTI")) {
      return left;
    }
    Predicate<Source> merged =
        column ->
            !column.hidden()
                && (join.path("ref_type").asText().equals("NATURAL")
                    ? Stream.of(left, right)
                        .allMatch(
                            side -> side.stream().anyMatch(other -> other.is("", column.name())))
                    : SqlTree.texts(join.path("using_columns")).stream()
                        .anyMatch(column.name()::equalsIgnoreCase));
    List<Source> columns = new ArrayList<>();
    for (Source column : left) {
      Source other = merged.test(column) ? only(right, "", column.name()) : column;
      Map<String, String> labels =
          kind.equals("FULL")
              ? shared(column, other)
              : kind.equals("RIGHT") || (kind.equals("INNER") && column.labels().isEmpty())
                  ? other.labels()
                  : column.labels();
      columns.add(new Source(column.table(), column.name(), labels, column.hidden()));
    }
    right.forEach(
        column ->
            columns.add(
                new Source(
                    column.table(),
                    column.name(),
                    column.labels(),
                    column.hidden() || merged.test(column))));
    return join.path("alias").asText().isEmpty()
        ? columns
        : renamed(
            columns.stream().filter(column -> !column.hidden()).toList(),
            join.path("column_name_alias"),
            SqlTree.nameOf(join));
  }

  private List<String> described(String query, Scope scope) {
    List<String> names = tree.session().names(tree.within(scope.nodes(), query));
    lost |= names.isEmpty();
    return names;
  }
}
