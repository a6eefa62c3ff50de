package roy.stages.clean;

import java.io.Serializable;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roy.data.Canonical;
import roy.data.DataException;

/**
 * A query or an expression that has been checked to be deterministic. Comments and layout are gone,
 * so changing them makes nothing stale.
 */
public final class Sql implements Canonical, Serializable {
  private static final long serialVersionUID = 1;

  /** Functions of chance, the clock, or the state of the database or the machine. */
  static final Pattern UNSTEADY =
      Pattern.compile(
          "random|setseed|uuid|uuidv[47]|gen_random_uuid|reservoir_quantile|now|today|ago|(get_)?current_\\w+"
              + "|transaction_timestamp|txid_current|in_search_path|nextval|currval|stats|version|getenv"
              + "|getvariable|sleep_ms|write_log|query|query_table|duckdb_\\w+|pragma_\\w+|pg_\\w+|__internal\\w+");

  private static final Pattern CLOCK_WORDS =
      Pattern.compile("current_(date|time|timestamp)|localtime(stamp)?|tablesample");
  private static final Pattern FILE_READERS =
      Pattern.compile("read_\\w+|\\w+_scan|parquet_\\w+|glob|sniff_csv");

  private final String text;
  private transient @Nullable SqlTables tables;

  private Sql(List<SqlToken> tokens) {
    this.text = SqlToken.join(tokens);
  }

  /** Refuses anything but one query, with a message that reads on from the option's name. */
  public static Sql query(String text) {
    Sql sql = expression(text);
    if (!sql.tokens().get(0).is("select", "with", "from", "values", "pivot", "unpivot", "(")) {
      throw new DataException("must be a query that starts with SELECT, WITH or FROM.");
    }
    return sql;
  }

  public static Sql expression(String text) {
    List<SqlToken> tokens = SqlToken.split(text);
    while (SqlToken.at(tokens, tokens.size() - 1).is(";")) {
      tokens.remove(tokens.size() - 1);
    }
    if (tokens.isEmpty()) {
      throw new DataException("is empty.");
    }
    int depth = 0;
    for (int i = 0; i < tokens.size() && depth >= 0; i++) {
      depth += tokens.get(i).depthChange();
      check(tokens, i);
      if (depth > 200) {
        throw new DataException("is nested deeper than the limit of 200 levels.");
      }
    }
    if (depth != 0) {
      throw new DataException("has a bracket that is not %s.", depth > 0 ? "closed" : "opened");
    }
    Sql sql = new Sql(tokens);
    sql.tables(); // Refuses a malformed macro or a file name now, with the study's other errors.
    return sql;
  }

  private static void check(List<SqlToken> tokens, int i) {
    SqlToken token = tokens.get(i);
    if (token.is(";")) {
      throw new DataException("has more than one statement. Use WITH, or another sample.");
    }
    boolean call = token.isName() && SqlToken.at(tokens, i + 1).is("(");
    boolean ageFromToday =
        call && token.is("age") && SqlMacros.arguments(tokens, i + 1).size() == 1;
    if ((call && UNSTEADY.matcher(token.name()).matches())
        || ageFromToday
        || (token.kind() == SqlToken.Kind.WORD && CLOCK_WORDS.matcher(token.name()).matches())
        || (token.is("sample") && SqlToken.at(tokens, i - 1).is("using"))) {
      throw new DataException(
          "uses %s, which can differ from run to run. Write the value out; for a repeatable random draw, use hash(id).",
          token.text());
    }
    if (call && FILE_READERS.matcher(token.name()).matches()) {
      throw new DataException(
          "calls %s(), but SQL cannot read files. Declare the file under [data].", token.text());
    }
  }

  /** The tables that it reads, in lower case. */
  public SqlTables tables() {
    if (tables == null) {
      tables = SqlTables.of(SqlToken.split(executable()));
    }
    return tables;
  }

  /** The text that DuckDB runs. */
  String executable() {
    return SqlMacros.expand(tokens());
  }

  List<SqlToken> tokens() {
    return SqlToken.split(text);
  }

  @Override
  public String canonical() {
    return text;
  }
}
