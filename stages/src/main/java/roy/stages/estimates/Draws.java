package roy.stages.estimates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import roy.data.Column;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.ReplicatedStage;

/**
 * The results of a bootstrap's replicates. A replicate that fails is counted, and never redrawn.
 */
public final class Draws {
  /** A run with a warning that begins so writes its report, and ends as one that failed. */
  public static final String FAILED = "The bootstrap is given up: ";

  private static final String FAILURE = "failure";
  private static final double MOST_FAILURES = 0.1;

  private final Map<Integer, Estimates> byReplicate;

  private Draws(Map<Integer, Estimates> byReplicate) {
    this.byReplicate = byReplicate;
  }

  public static Draws of(Map<Integer, Estimates> byReplicate) {
    return new Draws(new TreeMap<>(byReplicate));
  }

  /** The rows of one replicate: its values, or why it has none. */
  public static Table attempt(Supplier<Estimates> replicate) {
    TableBuilder rows = new TableBuilder().texts("group", "term").numbers("value");
    try {
      replicate.get().forEach((group, term, estimate) -> rows.row(group, term, estimate.value()));
    } catch (EstimationException e) {
      rows.row(FAILURE, String.valueOf(e.getMessage()), Double.NaN);
    }
    return rows.build();
  }

  private static Draws read(Table rows, List<String> failures) {
    Map<Integer, Estimates> byReplicate = new TreeMap<>();
    double[] numbers = rows.numbers(ReplicatedStage.NUMBER);
    double[] values = rows.numbers("value");
    Column groups = rows.column("group");
    Column terms = rows.column("term");
    for (int row = 0; row < rows.rows(); row++) {
      if (groups.text(row).equals(FAILURE)) {
        failures.add(terms.text(row));
      } else {
        byReplicate
            .computeIfAbsent((int) numbers[row], n -> new Estimates())
            .put(groups.text(row), terms.text(row), values[row]);
      }
    }
    return new Draws(byReplicate);
  }

  /** Reads the results of several starts of one search. It is an error only if all failed. */
  public static Draws ofStarts(Table rows, Consumer<String> warnings) {
    List<String> failures = new ArrayList<>();
    Draws starts = read(rows, failures);
    if (starts.byReplicate.isEmpty()) {
      throw new EstimationException("%s", failures.get(0));
    }
    if (!failures.isEmpty()) {
      warnings.accept(
          failures.size()
              + " of "
              + (failures.size() + starts.byReplicate.size())
              + " starts failed. The first: "
              + failures.get(0));
    }
    return starts;
  }

  /**
   * Reads the rows of all replicates. Failures give a warning. If they are over a tenth there are
   * no draws, and the warning begins with {@link #FAILED}.
   */
  public static Draws from(Table rows, Consumer<String> warnings) {
    List<String> failures = new ArrayList<>();
    Draws draws = read(rows, failures);
    int total = draws.byReplicate.size() + failures.size();
    String counted = failures.size() + " of " + total + " bootstrap replicates failed";
    if (failures.size() > MOST_FAILURES * total) {
      warnings.accept(
          FAILED
              + counted
              + ", which is more than a tenth. No standard error comes from it. The first: "
              + failures.get(0));
      return new Draws(new TreeMap<>());
    }
    if (!failures.isEmpty()) {
      warnings.accept(
          counted
              + " and are left out, so standard errors may be too small. The first: "
              + failures.get(0));
    }
    return draws;
  }

  /** The replicates that succeeded, by number. */
  public Map<Integer, Estimates> byReplicate() {
    return byReplicate;
  }

  public double[] values(String group, String term) {
    return byReplicate.values().stream().mapToDouble(draw -> draw.value(group, term)).toArray();
  }

  /** The standard deviation over replicates; NaN if over a tenth of them lack the value. */
  public double error(String group, String term) {
    double[] values = Arrays.stream(values(group, term)).filter(Double::isFinite).toArray();
    int n = values.length;
    return n < 2 || n < (1 - MOST_FAILURES) * byReplicate.size()
        ? Double.NaN
        : Vectors.deviation(values, Vectors.constant(n, 1)) * Math.sqrt(n / (n - 1.0));
  }

  /** Those of the estimates that the replicates repeat, with the bootstrap's standard errors. */
  public Estimates applyTo(Estimates point) {
    Estimates first = byReplicate.values().stream().findFirst().orElseGet(Estimates::new);
    Map<String, Set<String>> repeated = new HashMap<>();
    first.groups().forEach(group -> repeated.put(group, Set.copyOf(first.terms(group))));
    Estimates result = new Estimates();
    point.forEach(
        (group, term, estimate) -> {
          if (repeated.getOrDefault(group, Set.of()).contains(term) && estimate.exists()) {
            result.put(group, term, Estimate.of(estimate.value(), error(group, term)));
          }
        });
    return relate(result);
  }

  /** Gives estimates the covariances of their draws. */
  public Estimates relate(Estimates estimates) {
    estimates.covariances().addDraws(estimates.keys(), key -> values(key.group(), key.term()));
    return estimates;
  }
}
