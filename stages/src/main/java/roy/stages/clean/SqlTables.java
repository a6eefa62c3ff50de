package roy.stages.clean;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import roy.data.DataException;

/**
 * The tables that a query names. They are found from its tokens, so that a plan can be made without
 * starting DuckDB. One that is missed is not there when the query runs, which is an error.
 *
 * @param required those that must be sources or samples
 * @param optional those that a WITH clause names within its own body: recursive, or else a source
 */
public record SqlTables(Set<String> required, Set<String> optional) {
  static SqlTables of(List<SqlToken> tokens) {
    Map<String, Integer> definedAt = commonTables(tokens);
    SqlTables tables = new SqlTables(new TreeSet<>(), new TreeSet<>());
    Deque<Scope> scopes = new ArrayDeque<>(List.of(new Scope(false)));
    boolean tableNext = false;
    for (int i = 0; i < tokens.size(); i++) {
      SqlToken token = tokens.get(i);
      SqlToken before = SqlToken.at(tokens, i - 1);
      Scope scope = scopes.element();
      boolean expected = tableNext;
      boolean isAlias = before.is(".", "as");
      tableNext = false;
      if (token.depthChange() > 0) {
        scopes.push(new Scope(before.is("extract", "trim", "substring", "overlay")));
        tableNext = expected && token.is("(");
      } else if (token.depthChange() < 0) {
        scopes.pop();
      } else if (token.is("from", "join") && !isAlias) {
        boolean comparison = before.is("distinct") && SqlToken.at(tokens, i - 2).is("is", "not");
        tableNext = !comparison && !scope.function;
        scope.inFrom |= tableNext;
      } else if (token.is("summarize", "describe", "table")
          && before.is("(", "union", "except", "intersect", "all")
          && (SqlToken.at(tokens, i + 1).isName() && !SqlToken.at(tokens, i + 1).is("as"))) {
        tableNext = true;
      } else if (expected
          && (token.is(".") || (token.is("main") && SqlToken.at(tokens, i + 1).is(".")))) {
        tableNext = true;
      } else if (token.is("pivot", "unpivot")) {
        tableNext = i == 0 || before.is("(", ")");
        tableNext &= !SqlToken.at(tokens, i + 1).is("(", "include", "exclude");
      } else if (token.is(
              "select",
              "with",
              "values",
              "where",
              "group",
              "having",
              "qualify",
              "window",
              "order",
              "limit",
              "union",
              "except",
              "intersect")
          && !isAlias) {
        scope.inFrom = false;
      } else if (token.is(",") || (expected && token.is("lateral"))) {
        tableNext = scope.inFrom;
      } else if (expected && token.kind() == SqlToken.Kind.STRING) {
        throw new DataException(
            "reads %s, but SQL cannot read files. Declare the file under [data].", token.text());
      } else if (expected && token.isName() && !SqlToken.at(tokens, i + 1).is("(", ".")) {
        Integer defined = definedAt.get(token.name());
        if (defined == null || i < defined) {
          (defined == null ? tables.required : tables.optional).add(token.name());
        }
      }
    }
    return tables;
  }

  /** For each name that a WITH clause defines, the place where its body ends. */
  private static Map<String, Integer> commonTables(List<SqlToken> tokens) {
    Map<String, Integer> ends = new HashMap<>();
    for (int i = 1; i < tokens.size(); i++) {
      if (tokens.get(i).isName() && tokens.get(i - 1).is("with", "recursive", ",")) {
        int as = SqlToken.at(tokens, i + 1).is("(") ? SqlToken.closing(tokens, i + 1) + 1 : i + 1;
        int body = as + 1;
        while (SqlToken.at(tokens, body).is("not", "materialized")) {
          body++;
        }
        if (SqlToken.at(tokens, as).is("as") && SqlToken.at(tokens, body).is("(")) {
          ends.putIfAbsent(tokens.get(i).name(), SqlToken.closing(tokens, body));
        }
      }
    }
    return ends;
  }

  private static final class Scope {
    final boolean function;
    boolean inFrom;

    Scope(boolean function) {
      this.function = function;
    }
  }
}
