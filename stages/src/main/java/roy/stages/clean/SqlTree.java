package roy.stages.clean;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import roy.data.Table;
import roy.data.duckdb.DuckDb;

/** DuckDB's own parse of a query, whose parts can be written as SQL again and run alone. */
final class SqlTree {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final SqlSession session;
  private final JsonNode root;

  private SqlTree(SqlSession session, JsonNode root) {
    this.session = session;
    this.root = root;
  }

  /**
   * Empty for what DuckDB makes several statements of, as it does of a PIVOT without its values.
   */
  static Optional<SqlTree> of(Sql query, SqlSession session) {
    JsonNode parsed = parse(query.executable(), session);
    return parsed.path("statements").size() == 1
        ? Optional.of(new SqlTree(session, node(parsed)))
        : Optional.empty();
  }

  private static JsonNode parse(String sql, SqlSession session) {
    try {
      return JSON.readTree(
          session
              .query(
                  "select json_serialize_sql(" + DuckDb.literal(sql) + ")::varchar as tree",
                  "The query")
              .text("tree", 0));
    } catch (JsonProcessingException tooDeep) {
      return JSON.createObjectNode();
    }
  }

  private static JsonNode node(JsonNode parsed) {
    return parsed.path("statements").path(0).path("node");
  }

  JsonNode root() {
    return root;
  }

  SqlSession session() {
    return session;
  }

  /** The table of a FROM clause. */
  String table(JsonNode reference) {
    return written("select 1 from x", node -> node.set("from_table", reference))
        .substring("SELECT 1 FROM ".length());
  }

  String expression(JsonNode expression) {
    return written("select 1", node -> node.putArray("select_list").add(expression))
        .substring("SELECT ".length());
  }

  /** A query that sees the WITH clauses of these query nodes, the outermost first. */
  String within(List<JsonNode> scopes, String query) {
    String whole = query;
    for (int k = scopes.size() - 1; k >= 0; k--) {
      JsonNode tables = scopes.get(k).path("cte_map");
      if (!tables.path("map").isEmpty()) {
        String with = written("select 1", node -> node.set("cte_map", tables));
        whole = with.substring(0, with.lastIndexOf("SELECT 1")) + " select * from (" + whole + ")";
      }
    }
    return whole;
  }

  private String written(String template, Consumer<ObjectNode> change) {
    JsonNode statement = parse(template, session);
    change.accept((ObjectNode) node(statement));
    return session
        .query(
            "select json_deserialize_sql(" + DuckDb.literal(statement.toString()) + ") as text",
            "The query")
        .text("text", 0);
  }

  static List<JsonNode> items(JsonNode array) {
    List<JsonNode> items = new ArrayList<>();
    array.forEach(items::add);
    return items;
  }

  static List<String> texts(JsonNode array) {
    return items(array).stream().map(JsonNode::asText).toList();
  }

  /**
   * The name by which a query refers to a table of its FROM clause, in lower case; empty if it has
   * none.
   */
  static String nameOf(JsonNode reference) {
    String alias = reference.path("alias").asText();
    return Table.fold(alias.isEmpty() ? reference.path("table_name").asText() : alias);
  }

  /** The expressions of a class within one, apart from those of subqueries. */
  static List<JsonNode> find(JsonNode expression, String kind) {
    if (expression.path("class").asText().equals(kind)) {
      return List.of(expression);
    }
    List<JsonNode> found = new ArrayList<>();
    if (!expression.has("from_table")) {
      expression.forEach(child -> found.addAll(find(child, kind)));
    }
    return found;
  }
}
