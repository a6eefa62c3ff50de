package roy.stages.simulate;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Sha256;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.options.Options;

/**
 * The covariates of a simulated source. Each has a random stream of its own, so adding one leaves
 * the others as they were.
 */
public record Covariates(int rows, Map<String, Distribution> covariates) implements Serializable {
  /** How a covariate is drawn. */
  public sealed interface Distribution extends Serializable {}

  /** A normal, cut off at its limits and then rounded if asked. */
  record Normal(double mean, double sd, double min, double max, boolean round)
      implements Distribution {}

  /** A sum of terms in other covariates. */
  record Sum(LinearIndex index) implements Distribution {}

  /** A dummy. */
  record Binary(double share) implements Distribution {}

  /** Dummies of which at most one is set; the remaining share has none. */
  record OneOf(Map<String, Double> shares) implements Distribution {}

  /** Reads {@code rows} and the table {@code covariates}. */
  public static Covariates read(Options source) {
    source.require("rows");
    int rows = (int) source.integer("rows", 2, 2, 100_000_000);
    Options all = source.table("covariates");
    Map<String, Distribution> covariates = new TreeMap<>();
    Map<String, Options> sums = new LinkedHashMap<>();
    for (String name : all.keys()) {
      Options own = all.table(name);
      if (own.has("sum")) {
        sums.put(name, own);
      } else {
        covariates.put(name, distribution(own));
      }
    }
    sums.forEach(
        (name, own) ->
            covariates.put(
                name, new Sum(LinearIndex.read(own, "sum", new Covariates(rows, covariates)))));
    return new Covariates(rows, covariates);
  }

  private static Distribution distribution(Options options) {
    if (options.has("share")) {
      return new Binary(share(options, "share"));
    }
    if (options.has("one_of")) {
      Options dummies = options.table("one_of");
      Map<String, Double> shares = new TreeMap<>();
      dummies.keys().forEach(name -> shares.put(name, share(dummies, name)));
      if (shares.values().stream().mapToDouble(share -> share).sum() > 1 + 1e-9) {
        options.error("one_of", "has shares that add up to more than 1.");
      }
      return new OneOf(shares);
    }
    double min = options.number("min", Double.NEGATIVE_INFINITY);
    double max =
        options.number("max", Double.POSITIVE_INFINITY, n -> n > min, "a number above min");
    return new Normal(
        options.number("mean", 0),
        options.positive("sd", 1),
        min,
        max,
        options.flag("round", false));
  }

  private static double share(Options options, String key) {
    return options.number(key, 0, n -> n >= 0 && n <= 1, "a share from 0 to 1");
  }

  public List<String> names() {
    return covariates.entrySet().stream()
        .flatMap(
            entry ->
                entry.getValue() instanceof OneOf oneOf
                    ? oneOf.shares().keySet().stream()
                    : Stream.of(entry.getKey()))
        .toList();
  }

  /** The stream of a covariate or an unobservable. */
  public static RandomStream stream(long seed, String name) {
    return RandomStream.of(seed, new Sha256().add(name).asLong());
  }

  /**
   * A table with the column {@code id}, and then the covariates in alphabetical order, with sums
   * last.
   */
  public Table draw(long seed) {
    List<Column> columns =
        new ArrayList<>(List.of(Column.ofNumbers("id", Vectors.generate(rows, row -> row + 1))));
    Map<String, Distribution> waiting = new TreeMap<>(covariates);
    while (!waiting.isEmpty()) {
      Table drawn = Table.of(columns);
      for (String name : List.copyOf(waiting.keySet())) {
        Distribution distribution = requireNonNull(waiting.get(name));
        if (!(distribution instanceof Sum sum)) {
          columns.addAll(draw(name, distribution, stream(seed, name)));
          waiting.remove(name);
        } else if (sum.index().columns().stream().allMatch(drawn::has)) {
          columns.add(Column.ofNumbers(name, sum.index().values(drawn)));
          waiting.remove(name);
        }
      }
    }
    return Table.of(columns);
  }

  private List<Column> draw(String name, Distribution distribution, RandomStream random) {
    if (distribution instanceof Normal normal) {
      double[] values =
          Vectors.map(
              random.normals(rows),
              z -> Math.max(normal.min(), Math.min(normal.max(), normal.mean() + normal.sd() * z)));
      return List.of(
          Column.ofNumbers(name, normal.round() ? Vectors.map(values, Math::rint) : values));
    }
    Map<String, Double> shares =
        distribution instanceof Binary binary
            ? Map.of(name, binary.share())
            : ((OneOf) distribution).shares();
    double[] uniform = Vectors.generate(rows, row -> random.uniform());
    List<Column> dummies = new ArrayList<>();
    double taken = 0;
    for (Map.Entry<String, Double> share : new TreeMap<>(shares).entrySet()) {
      double from = taken;
      dummies.add(
          Column.ofNumbers(
              share.getKey(),
              Vectors.map(uniform, u -> u >= from && u < from + share.getValue() ? 1 : 0)));
      taken += share.getValue();
    }
    return dummies;
  }
}
