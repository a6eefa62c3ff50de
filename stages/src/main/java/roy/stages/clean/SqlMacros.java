package roy.stages.clean;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import roy.data.DataException;
import roy.data.duckdb.DuckDb;

/** The cleaning steps that Roy adds to SQL. docs/study-file.md describes them. */
final class SqlMacros {
  /** Those that DuckDB's own macros can express. */
  static final String DEFINITIONS =
      """
      create macro standardize(x) as (x - avg(x) over ()) / nullif(stddev_samp(x) over (), 0),
        (x, groups) as (x - avg(x) over (partition by groups))
          / nullif(stddev_samp(x) over (partition by groups), 0);
      create macro standardise(x) as standardize(x), (x, groups) as standardize(x, groups);
      create macro roy_cap(x, most) as case when x > most then most else x end;
      create macro roy_floor(x, least) as case when x < least then least else x end;
      create macro top_code(x, p) as roy_cap(x, quantile_cont(x::double, p) over ()),
        (x, p, groups) as roy_cap(x, quantile_cont(x::double, p) over (partition by groups));
      create macro bottom_code(x, p) as roy_floor(x, quantile_cont(x::double, p) over ()),
        (x, p, groups) as roy_floor(x, quantile_cont(x::double, p) over (partition by groups));
      create macro winsorize(x, low, high) as
          roy_cap(bottom_code(x, low), quantile_cont(x::double, high) over ()),
        (x, low, high, groups) as roy_cap(bottom_code(x, low, groups),
          quantile_cont(x::double, high) over (partition by groups));
      create macro roy_period(period) as regexp_replace(period::varchar, '\\.0$', '');
      create macro roy_price(prices, period) as case
        when period is null then null
        when prices[roy_period(period)] > 0 then prices[roy_period(period)]
        else error('deflate: the price series has no positive value for ' || roy_period(period)) end;
      """;

  private SqlMacros() {}

  /** Rewrites the two macros that take a table's name or any number of arguments. */
  static String expand(List<SqlToken> tokens) {
    List<SqlToken> expanded = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.get(i).is("deflate", "to_long") && SqlToken.at(tokens, i + 1).is("(")) {
        List<List<SqlToken>> arguments = arguments(tokens, i + 1);
        expanded.addAll(
            SqlToken.split(tokens.get(i).is("deflate") ? deflate(arguments) : toLong(arguments)));
        i = SqlToken.closing(tokens, i + 1);
      } else {
        expanded.add(tokens.get(i));
      }
    }
    return SqlToken.join(expanded);
  }

  /** The arguments of the call whose parenthesis opens at this place. */
  static List<List<SqlToken>> arguments(List<SqlToken> tokens, int open) {
    List<List<SqlToken>> arguments = new ArrayList<>();
    int end = SqlToken.closing(tokens, open);
    int start = open + 1;
    for (int i = start; i <= end; i++) {
      if (i == end || tokens.get(i).is(",")) {
        arguments.add(tokens.subList(start, i));
        start = i + 1;
      } else if (tokens.get(i).depthChange() > 0) {
        i = Math.min(SqlToken.closing(tokens, i), end - 1);
      }
    }
    return arguments;
  }

  private static String deflate(List<List<SqlToken>> arguments) {
    if (arguments.size() != 4
        || arguments.get(2).size() != 1
        || !arguments.get(2).get(0).isName()) {
      throw new DataException(
          "must call deflate(amount, period, prices, base period), where prices is the name of a source or sample.");
    }
    String prices =
        "(select map(list(roy_period(period)), list(price)) from "
            + expand(arguments.get(2))
            + " as prices(period, price))";
    return "(("
        + expand(arguments.get(0))
        + ") * roy_price("
        + prices
        + ", "
        + expand(arguments.get(3))
        + ") / roy_price("
        + prices
        + ", "
        + expand(arguments.get(1))
        + "))";
  }

  /** DuckDB would pad a shorter list with nulls, and so shift rounds in silence. */
  private static String toLong(List<List<SqlToken>> arguments) {
    StringJoiner columns = new StringJoiner(", ");
    for (List<SqlToken> argument : arguments) {
      if (argument.size() < 3 || !argument.get(0).isName() || !argument.get(1).is(":=")) {
        throw new DataException(
            "must call to_long with named lists, as in to_long(year := [1979, 1980], wage := [w79, w80]).");
      }
      String first = expand(arguments.get(0).subList(2, arguments.get(0).size()));
      String list = expand(argument.subList(2, argument.size()));
      String complaint =
          DuckDb.literal(
              "to_long: " + argument.get(0).name() + " does not have one value for each round");
      columns.add(
          "unnest(case when len("
              + list
              + ") = len("
              + first
              + ") then "
              + list
              + " else error("
              + complaint
              + ") end) as "
              + argument.get(0).text());
    }
    return columns.toString();
  }
}
