package roy.stages.estimates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.Mixing;
import roy.stages.contract.ReplicatedStage;

/**
 * Draws from a posterior, as a table with a row for each draw and a column "group:term" for each
 * quantity. The replicate of a row is its chain, and all chains are equally long.
 */
public final class Posterior {
  /** The table of each quantity's {@code r_hat} and {@code effective_size}. */
  public static final String MIXING = "mixing";

  private final Table rows;
  private final List<Column> quantities;

  public Posterior(Table rows) {
    this.rows = rows;
    this.quantities = rows.columns().stream().filter(c -> c.name().contains(":")).toList();
  }

  /** The rows of one chain. Every draw has the same quantities in the same order. */
  public static Table rows(List<Estimates> draws) {
    double[][] values =
        Matrices.transpose(draws.stream().map(Estimates::values).toArray(double[][]::new));
    List<Column> columns = new ArrayList<>();
    draws
        .get(0)
        .forEach(
            (group, term, e) ->
                columns.add(Column.ofNumbers(group + ":" + term, values[columns.size()])));
    return Table.of(columns);
  }

  public int chains() {
    return (int) Vectors.max(rows.numbers(ReplicatedStage.NUMBER));
  }

  public int length() {
    return rows.rows() / chains();
  }

  /** At most this many evenly spaced draws of a chain, which counts from 1. */
  public List<Estimates> spaced(int chain, int most) {
    int length = length();
    int count = Math.min(most, length);
    return IntStream.range(0, count)
        .mapToObj(j -> draw((chain - 1) * length + (int) ((long) j * length / count)))
        .toList();
  }

  /** About this many draws over all chains. */
  public List<Estimates> spaced(int most) {
    int each = (most + chains() - 1) / chains();
    return IntStream.rangeClosed(1, chains())
        .mapToObj(c -> spaced(c, each))
        .flatMap(List::stream)
        .toList();
  }

  private Estimates draw(int row) {
    Estimates draw = new Estimates();
    quantities.forEach(column -> draw.put(group(column), term(column), column.number(row)));
    return draw;
  }

  public double[] values(String group, String term) {
    return rows.numbers(group + ":" + term);
  }

  /** The posterior of the groups that pass a test. */
  public Posterior only(Predicate<String> groups) {
    return new Posterior(
        Table.of(
            rows.columns().stream()
                .filter(c -> !c.name().contains(":") || groups.test(group(c)))
                .toList()));
  }

  /** Means, standard deviations and central 95% intervals. A constant has only its value. */
  public Estimates summary() {
    Estimates summary = new Estimates();
    double[] ones = Vectors.constant(rows.rows(), 1);
    for (Column column : quantities) {
      double[] draws = column.numbers();
      if (Double.isFinite(Vectors.sum(draws))) {
        summary.put(
            group(column),
            term(column),
            varies(column)
                ? new Estimate(
                    Vectors.mean(draws, ones),
                    Vectors.deviation(draws, ones),
                    Quantiles.of(draws, 0.025),
                    Quantiles.of(draws, 0.975))
                : Estimate.of(draws[0]));
      }
    }
    summary.covariances().addDraws(summary.keys(), key -> values(key.group(), key.term()));
    return summary;
  }

  private static boolean varies(Column column) {
    double high = Vectors.max(column.numbers());
    return high - Vectors.min(column.numbers()) > 1e-12 * Math.abs(high);
  }

  /** The table {@link #MIXING}, with the largest R-hat first. It warns of chains that disagree. */
  public Table mixing(Consumer<String> warnings) {
    return mixing(Mixing.MOST_R_HAT, warnings);
  }

  /** The same, with the R-hat from which it warns. */
  public Table mixing(double most, Consumer<String> warnings) {
    Mixing.Meter meter = new Mixing.Meter(chains(), length());
    List<Map.Entry<Column, Mixing>> measured =
        quantities.stream()
            .filter(column -> Double.isFinite(Vectors.sum(column.numbers())) && varies(column))
            .map(column -> Map.entry(column, meter.of(column.numbers())))
            .filter(entry -> !Double.isNaN(entry.getValue().rHat()))
            .sorted(Comparator.comparingDouble(entry -> -entry.getValue().rHat()))
            .toList();
    long unmixed = measured.stream().filter(entry -> entry.getValue().rHat() >= most).count();
    if (unmixed > 0) {
      Column worst = measured.get(0).getKey();
      warnings.accept(
          "The chains have not mixed: R-hat is "
              + Numbers.fixed(most, 2)
              + " or more for "
              + unmixed
              + " of "
              + measured.size()
              + " quantities, and "
              + Numbers.fixed(measured.get(0).getValue().rHat(), 2)
              + " for "
              + group(worst)
              + " "
              + term(worst)
              + ". Raise iterations and burn_in, or simplify the model.");
    }
    TableBuilder table =
        new TableBuilder().texts("group", "term").numbers("r_hat", "effective_size");
    measured.forEach(
        e ->
            table.row(
                group(e.getKey()),
                term(e.getKey()),
                e.getValue().rHat(),
                e.getValue().effectiveSize()));
    return table.build();
  }

  /** Adds the largest R-hat and the smallest effective size of such a table to a group. */
  public static void putExtremes(Table mixing, String group, Estimates estimates) {
    if (mixing.rows() > 0) {
      estimates.put(group, "largest_r_hat", mixing.numbers("r_hat")[0]);
      estimates.put(
          group, "smallest_effective_size", Vectors.min(mixing.numbers("effective_size")));
    }
  }

  private static String group(Column column) {
    return column.name().substring(0, column.name().indexOf(':'));
  }

  private static String term(Column column) {
    return column.name().substring(column.name().indexOf(':') + 1);
  }
}
