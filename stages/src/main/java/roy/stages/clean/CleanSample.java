package roy.stages.clean;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.method.Sample;

/**
 * Makes a sample: runs its query, and then applies its rules one after another, counting the rows
 * that each leaves.
 *
 * @param id the column that tells people apart in a panel, or empty
 * @param fill regressions that predict missing values, after the rules
 * @param tables the sources and samples that it reads; each is an input, and so are its labels
 */
public record CleanSample(
    Sql sql,
    List<Rule> keep,
    List<String> tables,
    Map<String, String> labels,
    String id,
    List<Formula> fill,
    List<DeclaredJoin> joins,
    Expectations expectations)
    implements Stage {
  /** Without declarations. */
  public CleanSample(
      Sql sql,
      List<Rule> keep,
      List<String> tables,
      Map<String, String> labels,
      String id,
      List<Formula> fill) {
    this(sql, keep, tables, labels, id, fill, List.of(), Expectations.NONE);
  }

  /** The table with the columns {@code rule}, {@code rows} and {@code people}. */
  public static final String SELECTION = "selection";

  /** The table of {@link Estimates} with the regressions behind filled values. */
  public static final String FILLED = "filled";

  /** A condition that rows must meet. A row for which it is null does not. */
  public record Rule(String label, Sql where) implements Serializable {}

  /** The name of the input with a table's labels. */
  public static String labelsOf(String table) {
    return table + ":" + Sample.LABELS;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Map<String, Table> inputs = new TreeMap<>();
    tables.forEach(name -> inputs.put(name, context.input(name)));
    List<Sql> all = Stream.concat(Stream.of(sql), keep.stream().map(Rule::where)).toList();
    Map<String, Table> used = new TreeMap<>();
    inputs.forEach((name, table) -> used.put(name, UsedColumns.of(name, table, all)));
    try {
      return run(context, inputs, used, all, true);
    } catch (DataException e) {
      String message = String.valueOf(e.getMessage());
      if (message.contains("Out of Memory Error") && !message.contains("offload")) {
        // Some operations, such as a median, cannot spill.
        return run(context, inputs, used, all, false);
      }
      if (used.equals(inputs) || !message.contains("Binder Error")) {
        throw e;
      }
      // Among all the columns, the message can suggest one.
      return run(context, inputs, inputs, all, true);
    }
  }

  private Map<String, Table> run(
      StageContext context,
      Map<String, Table> inputs,
      Map<String, Table> used,
      List<Sql> all,
      boolean spills) {
    TableBuilder selection = new TableBuilder().texts("rule").numbers("rows", "people");
    Map<String, Labels> given = new TreeMap<>();
    tables.forEach(name -> given.put(name, Labels.from(context.input(labelsOf(name)))));
    Map<String, Table> result = new TreeMap<>();
    Labels known;
    Table data;
    try (SqlSession session = SqlSession.open(used, all, spills, context::warn)) {
      refuseRepeats(session.names(sql.executable()));
      session.execute("create table " + step(0) + " as " + sql.executable(), "The query");
      boolean followed = !joins.isEmpty() || !given.values().stream().allMatch(Labels::isEmpty);
      Optional<SqlTree> tree = followed ? SqlTree.of(sql, session) : Optional.empty();
      if (!joins.isEmpty()) {
        result.put(DeclaredJoin.TABLE, DeclaredJoin.check(joins, tree, context::warn));
      }
      double rows = count(session, 0, "The query");
      selection.row("Rows from the query", rows, people(session, 0));
      for (int k = 1; k <= keep.size(); k++) {
        Rule rule = keep.get(k - 1);
        String what = "The rule \"" + rule.label() + "\"";
        // As a column, a condition may hold window functions too.
        session.execute(
            "create view "
                + step(k)
                + " as select * exclude (roy_kept) from (select *, ("
                + rule.where().executable()
                + ") as roy_kept from "
                + step(k - 1)
                + ") where roy_kept",
            what);
        rows = count(session, k, what);
        selection.row(rule.label(), rows, people(session, k));
      }
      data = session.rows(step(keep.size()), (long) rows, "The query");
      known = tree.isPresent() ? Lineage.of(tree.get(), data.names(), inputs, given) : new Labels();
    }
    SampleLabels.declare(labels, data, known, context::warn);
    Estimates predictions = new Estimates();
    for (Formula formula : fill) {
      data = FillMissing.apply(data, formula, id, predictions, context::warn);
    }
    expectations.check(data, inputs, context::warn);
    result.putAll(
        Map.of(
            Sample.DATA,
            data,
            Sample.LABELS,
            known.toTable(),
            SELECTION,
            selection.build(),
            FILLED,
            predictions.toTable()));
    return result;
  }

  private double people(SqlSession session, int step) {
    return id.isEmpty()
        ? Double.NaN
        : session.query(
                "select count(distinct \""
                    + id.replace("\"", "\"\"")
                    + "\") as n from "
                    + step(step),
                "Counting the people by id")
            .numbers("n")[0];
  }

  private static String step(int number) {
    return "\"step " + number + "\"";
  }

  private static double count(SqlSession session, int step, String what) {
    double rows = session.query("select count(*) as n from " + step(step), what).numbers("n")[0];
    if (rows == 0) {
      throw new DataException("%s leaves no rows.", what);
    }
    return rows;
  }

  /** DuckDB would rename the second, and a model would then use the first. */
  private static void refuseRepeats(List<String> names) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(Table.fold(name))) {
        throw new DataException(
            "The query gives two columns named \"%s\". To change a column, write select * replace (... as %s); to drop one, use exclude.",
            name, name);
      }
    }
  }
}
