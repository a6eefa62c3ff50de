package roy.stages.survey;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.stages.options.Options;

/**
 * The survey design that a source or a sample declares. A column that it does not have is empty.
 *
 * @param scale what the replicates' summed squared deviations are multiplied by
 * @param plausible by the name that models use, the columns of its plausible values
 */
public record DeclaredDesign(
    String weights,
    String strata,
    String psu,
    List<String> replicates,
    double scale,
    Map<String, List<String>> plausible)
    implements Serializable {
  public static final DeclaredDesign NONE = new DeclaredDesign("", "", "", List.of(), 1, Map.of());
  private static final Pattern RANGE = Pattern.compile("(.*)\\{(\\d{1,4})\\.\\.(\\d{1,4})}(.*)");

  private enum Replication {
    BRR,
    FAY,
    JACKKNIFE,
    PAIRED_JACKKNIFE,
    BOOTSTRAP
  }

  public static DeclaredDesign read(Options options) {
    List<String> replicates = columns(options, "replicate_weights");
    String weights = options.text("weights", "");
    Replication kind = options.choice("replicate_method", Replication.BRR);
    double fay =
        options.number(
            "fay", 0.5, factor -> factor >= 0 && factor < 1, "a number from 0 to under 1");
    double count = replicates.size();
    double scale =
        options.positive(
            "replicate_scale",
            switch (kind) {
              case BRR -> 1 / count;
              case FAY -> 1 / (count * (1 - fay) * (1 - fay));
              case JACKKNIFE -> (count - 1) / count;
              case PAIRED_JACKKNIFE -> 1;
              case BOOTSTRAP -> 1 / (count - 1);
            });
    if (replicates.isEmpty()) {
      Stream.of("replicate_method", "replicate_scale")
          .forEach(key -> options.noEffect(key, "there are no replicate_weights"));
    } else {
      options.require("weights");
      if (!options.has("replicate_scale")) {
        options.require("replicate_method");
      }
      Stream.of("strata", "psu")
          .forEach(key -> options.noEffect(key, "the replicate weights hold the design"));
    }
    if (kind != Replication.FAY) {
      options.noEffect("fay", "replicate_method is not \"fay\"");
    }
    Options values = options.table("plausible_values");
    Map<String, List<String>> plausible = new TreeMap<>();
    values.keys().forEach(name -> plausible.put(name, columns(values, name)));
    plausible.values().removeIf(List::isEmpty);
    if (plausible.values().stream().map(List::size).distinct().count() > 1) {
      options.error("plausible_values", "must have as many columns for each name.");
    }
    return replicates.isEmpty()
        ? new DeclaredDesign(
            weights, options.text("strata", ""), options.text("psu", ""), List.of(), 1, plausible)
        : new DeclaredDesign(weights, "", "", replicates, scale, plausible);
  }

  /** W{1..80} stands for eighty names, and W{01..80} for those with two digits. */
  private static List<String> columns(Options options, String key) {
    List<String> names =
        options.texts(key).stream()
            .flatMap(
                name -> {
                  Matcher range = RANGE.matcher(name);
                  return !range.matches()
                      ? Stream.of(name)
                      : IntStream.rangeClosed(
                              Integer.parseInt(range.group(2)), Integer.parseInt(range.group(3)))
                          .mapToObj(
                              k ->
                                  range.group(1)
                                      + "0"
                                          .repeat(
                                              Math.max(
                                                  0,
                                                  range.group(2).length()
                                                      - Integer.toString(k).length()))
                                      + k
                                      + range.group(4));
                })
            .toList();
    if (options.has(key) && names.size() < 2) {
      options.error(key, "must name at least two columns, as a list or as in \"W{1..80}\".");
    }
    return names;
  }

  /** By the option that names them. */
  public Map<String, List<String>> columns() {
    Map<String, List<String>> columns =
        new TreeMap<>(
            Map.of(
                "weights",
                List.of(weights),
                "strata",
                List.of(strata),
                "psu",
                List.of(psu),
                "replicate_weights",
                replicates,
                "plausible_values",
                plausible.values().stream().flatMap(List::stream).toList()));
    columns.values().removeIf(names -> names.isEmpty() || names.get(0).isEmpty());
    return columns;
  }

  /** Whether it says how the rows were drawn, beyond their weights. */
  public boolean hasSampling() {
    return !(strata.isEmpty() && psu.isEmpty() && replicates.isEmpty());
  }

  /** The design of a model with weights and clusters of its own. */
  public DeclaredDesign simple(String ownWeights, String cluster) {
    return new DeclaredDesign(ownWeights, "", cluster, List.of(), 1, plausible);
  }

  /** With only the plausible values that are among some columns. */
  public DeclaredDesign using(Collection<String> columns) {
    Map<String, List<String>> used = new TreeMap<>(plausible);
    used.keySet().removeIf(name -> columns.stream().noneMatch(name::equalsIgnoreCase));
    return new DeclaredDesign(weights, strata, psu, replicates, scale, used);
  }

  public int imputations() {
    return plausible.values().stream().mapToInt(List::size).findFirst().orElse(1);
  }

  /** For a table's notes. */
  public String errorsNote() {
    String sampling =
        !replicates.isEmpty()
            ? "come from " + replicates.size() + " replicate weights"
            : !hasSampling()
                ? "are robust"
                : "allow for "
                    + Stream.of(
                            strata.isEmpty() ? "" : "strata (" + strata + ")",
                            psu.isEmpty() ? "" : "sampling units (" + psu + ")")
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining(" and "));
    return "Standard errors, in parentheses, "
        + sampling
        + (plausible.isEmpty()
            ? "."
            : ", and combine " + imputations() + " plausible values by Rubin's rules.");
  }
}
