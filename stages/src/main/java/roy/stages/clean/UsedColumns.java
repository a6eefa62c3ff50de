package roy.stages.clean;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Table;

/**
 * Cuts a large table down to the columns that a query names, where its text shows that it can read
 * no other.
 */
final class UsedColumns {
  /** A narrower table is loaded whole, unless it is long. */
  private static final int FEWEST_COLUMNS = 50;

  private UsedColumns() {}

  static Table of(String name, Table table, List<Sql> queries) {
    List<SqlToken> tokens = queries.stream().flatMap(sql -> sql.tokens().stream()).toList();
    if ((table.columns().size() < FEWEST_COLUMNS && !table.isLarge())
        || !namesEveryColumn(tokens)
        || !isOnlyATable(Table.fold(name), tokens)) {
      return table;
    }
    Set<String> named =
        tokens.stream()
            .filter(token -> token.isName() || token.kind() == SqlToken.Kind.STRING)
            .map(token -> token.isName() ? token.name() : Table.fold(token.text().replace("'", "")))
            .collect(Collectors.toSet());
    return table.select(
        table.names().stream()
            .filter(
                column ->
                    named.contains(Table.fold(column))
                        || column.equals(table.columns().get(0).name()))
            .toList());
  }

  private static boolean namesEveryColumn(List<SqlToken> tokens) {
    int open = 0;
    for (int i = 0; i < tokens.size(); i++) {
      SqlToken token = tokens.get(i);
      SqlToken before = SqlToken.at(tokens, i - 1);
      // A from without a select before it takes all columns.
      open += token.is("select") ? 1 : token.is("from") ? -1 : 0;
      boolean product =
          token.is("*")
              && (before.is("(")
                  ? SqlToken.at(tokens, i - 2).is("count")
                  : before.kind() == SqlToken.Kind.NUMBER
                      || (before.isName() && !before.is("select", "distinct", "all", "by")));
      if (open < 0
          || (token.kind() == SqlToken.Kind.SYMBOL
              && token.text().matches(".*[*#].*")
              && !product
              && !(before.is(")") && tokens.stream().noneMatch(own -> own.is("distinct"))))
          || token.is(
              "columns",
              "natural",
              "pivot",
              "unpivot",
              "pivot_wider",
              "pivot_longer",
              "table",
              "summarize",
              "describe",
              "show",
              "query",
              "query_table",
              "deflate")) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether neither the table nor an alias of it stands for a whole row, or has its columns renamed
   * by their places.
   */
  private static boolean isOnlyATable(String name, List<SqlToken> tokens) {
    Set<String> names = new HashSet<>(Set.of(name));
    Set<Integer> declared = new HashSet<>();
    for (int i = 1; i < tokens.size(); i++) {
      if (tokens.get(i).isName()
          && tokens.get(i).name().equals(name)
          && tokens.get(i - 1).is("from", "join")) {
        int alias = SqlToken.at(tokens, i + 1).is("as") ? i + 2 : i + 1;
        SqlToken next = SqlToken.at(tokens, alias);
        declared.add(i);
        if (next.isName()
            && !next.is(
                "where", "join", "left", "right", "inner", "full", "cross", "on", "using", "group",
                "order", "limit", "qualify", "window", "union", "having")) {
          if (SqlToken.at(tokens, alias + 1).is("(")) {
            return false;
          }
          names.add(next.name());
          declared.add(alias);
        } else if (next.is(")")) {
          return false; // The parenthesis may have an alias.
        }
      }
    }
    return IntStream.range(0, tokens.size())
        .noneMatch(
            i ->
                tokens.get(i).isName()
                    && names.contains(tokens.get(i).name())
                    && !declared.contains(i)
                    && !SqlToken.at(tokens, i + 1).is("."));
  }
}
