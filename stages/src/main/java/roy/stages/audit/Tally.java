package roy.stages.audit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimate;

/**
 * Running statistics of an audit's samples. One sample and a thousand are both such a tally, of the
 * same size, so each can be added as it is read and then dropped.
 */
public final class Tally {
  /** What a row counts. */
  public enum Kind {
    /** An estimate. */
    ESTIMATE,
    /** Whether a test rejected, or a check failed, as an estimate of 1 or 0. */
    TEST,
    /** A sample in which the model's stages ran, or with a message as its term, did not. */
    SAMPLE,
    /** A model from whose fit no sample can be drawn, with the reason as its term. */
    REFUSAL
  }

  /** What is counted. */
  public record Key(Kind kind, String model, String group, String term) {}

  /**
   * The statistics of one quantity.
   *
   * @param truth the mean of the true values, which differ by sample if the covariates are drawn;
   *     NaN without any
   * @param gap the mean of the estimate less its truth, and {@code squares} the sum of squares
   *     round it
   * @param errors how many samples have a standard error, whose sum is {@code errorSum}
   * @param intervals how many have an interval and a truth, of which {@code covered} hold it
   */
  public record Sums(
      double count,
      double truth,
      double gap,
      double squares,
      double errors,
      double errorSum,
      double intervals,
      double covered) {
    static Sums of(Estimate estimate, double truth) {
      boolean error = Double.isFinite(estimate.error());
      // An interval may lack one end.
      boolean interval =
          !Double.isNaN(truth) && !(Double.isNaN(estimate.low()) && Double.isNaN(estimate.high()));
      return new Sums(
          1,
          truth,
          estimate.value() - (Double.isNaN(truth) ? 0 : truth),
          0,
          error ? 1 : 0,
          error ? estimate.error() : 0,
          interval ? 1 : 0,
          interval && !(estimate.low() > truth || estimate.high() < truth) ? 1 : 0);
    }

    /** Chan, Golub and LeVeque's (1983) update, which loses no digits. */
    Sums plus(Sums more) {
      double total = count + more.count;
      double step = more.gap - gap;
      return new Sums(
          total,
          truth + (more.truth - truth) * more.count / total,
          gap + step * more.count / total,
          squares + more.squares + step * step * count * more.count / total,
          errors + more.errors,
          errorSum + more.errorSum,
          intervals + more.intervals,
          covered + more.covered);
    }

    public double mean() {
      return Double.isNaN(truth) ? gap : truth + gap;
    }

    public double bias() {
      return Double.isNaN(truth) ? Double.NaN : gap;
    }

    /** The standard deviation of the estimate round its sample's truth. */
    public double spread() {
      return count < 2 ? Double.NaN : Math.sqrt(squares / (count - 1));
    }

    public double meanError() {
      return errorSum / errors;
    }

    /** Where some samples have an interval, one without it has not covered the truth. */
    public double coverage() {
      return intervals == 0 ? Double.NaN : covered / count;
    }
  }

  /** Messages that differ in their numbers would otherwise grow with the samples. */
  private static final int MOST_MESSAGES = 5;

  private static final String OTHER_MESSAGES = "Other failures.";

  private static final String[] SUMS = {
    "count", "truth", "gap", "squares", "errors", "error_sum", "intervals", "covered"
  };

  private final Map<Key, Sums> all = new LinkedHashMap<>();

  public void estimate(String model, String group, String term, Estimate estimate, double truth) {
    add(new Key(Kind.ESTIMATE, model, group, term), Sums.of(estimate, truth));
  }

  public void test(String model, String group, String term, boolean rejected) {
    add(new Key(Kind.TEST, model, group, term), Sums.of(Estimate.of(rejected ? 1 : 0), Double.NaN));
  }

  /** Counts a sample, with why it failed or else an empty message. */
  public void sample(String model, String failure) {
    add(new Key(Kind.SAMPLE, model, "", failure), Sums.of(Estimate.of(1), Double.NaN));
  }

  public void refusal(String model, String reason) {
    add(new Key(Kind.REFUSAL, model, "", reason), Sums.of(Estimate.of(1), Double.NaN));
  }

  private void add(Key key, Sums sums) {
    boolean tooMany =
        key.kind() == Kind.SAMPLE
            && !key.term().isEmpty()
            && !all.containsKey(key)
            && of(Kind.SAMPLE, key.model()).size() > MOST_MESSAGES;
    all.merge(
        tooMany ? new Key(Kind.SAMPLE, key.model(), "", OTHER_MESSAGES) : key, sums, Sums::plus);
  }

  /** Adds the rows of a table in their order. */
  public Tally add(Table table) {
    List<double[]> columns = Stream.of(SUMS).map(table::numbers).toList();
    for (int r = 0; r < table.rows(); r++) {
      int row = r;
      double[] v = Vectors.generate(SUMS.length, j -> columns.get(j)[row]);
      add(
          new Key(
              Kind.valueOf(table.text("kind", row)),
              table.text("model", row),
              table.text("group", row),
              table.text("term", row)),
          new Sums(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]));
    }
    return this;
  }

  /** In the order in which they first came. */
  public Map<Key, Sums> of(Kind kind, String model) {
    Map<Key, Sums> own = new LinkedHashMap<>(all);
    own.keySet().removeIf(key -> key.kind() != kind || !key.model().equals(model));
    return own;
  }

  public Table toTable() {
    TableBuilder table = new TableBuilder().texts("kind", "model", "group", "term").numbers(SUMS);
    all.forEach(
        (k, s) ->
            table.row(
                k.kind().name(),
                k.model(),
                k.group(),
                k.term(),
                s.count(),
                s.truth(),
                s.gap(),
                s.squares(),
                s.errors(),
                s.errorSum(),
                s.intervals(),
                s.covered()));
    return table.build();
  }
}
