package roy.stages.formula;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a model's rows were sampled.
 *
 * @param weights the column of weights, or empty
 * @param cluster the columns to cluster by
 * @param declared the note on standard errors that come from a design declared on the sample, or
 *     empty
 */
public record SurveyDesign(String weights, List<String> cluster, String declared)
    implements Serializable {
  public SurveyDesign(String weights, List<String> cluster) {
    this(weights, cluster, "");
  }

  public static final SurveyDesign NONE = new SurveyDesign("", List.of());

  public List<String> columns() {
    return Stream.concat(Stream.of(weights).filter(name -> !name.isEmpty()), cluster.stream())
        .toList();
  }

  /** A sentence for a table's notes, or nothing. */
  public String weightsNote() {
    return weights.isEmpty() ? "" : "Weighted by " + weights + ".";
  }

  /** The same for standard errors, which are called so unless they are clustered. */
  public String errorsNote(String unclustered) {
    return !declared.isEmpty()
        ? declared
        : (cluster.isEmpty()
                ? unclustered
                : "Standard errors, clustered by " + String.join(" and ", cluster) + ",")
            + " are in parentheses.";
  }
}
