package roy.econometrics.schooling;

import java.io.Serializable;
import java.util.List;

/**
 * The structure of the model.
 *
 * @param starts by level, the age at which work can begin
 * @param lastAge the last with data, after which wages stay as they are and everyone works
 * @param types their number, or 0 for normal factors
 * @param costFactors with factors: 0 if costs are unrelated to ability, 1 if they move with it, and
 *     2 if they also have a part of their own
 * @param terminal whether the value of the years after the last age is estimated (equation 10)
 */
public record SchoolingModel(
    List<Integer> starts,
    int lastAge,
    int retirement,
    double discount,
    int types,
    int costFactors,
    boolean terminal,
    boolean participation)
    implements Serializable {
  public static final List<String> LEVELS = List.of("statutory", "high_school", "college");

  /** The years from the start of work to the last age. */
  int years(int level) {
    return lastAge - starts.get(level) + 1;
  }

  /** What a unit in each year after those is worth in the first of them. */
  double annuity() {
    return (1 - StrictMath.pow(discount, Math.max(0, retirement - lastAge))) / (1 - discount);
  }

  /** From the choice of a level to the next choice. */
  double patience(int level) {
    return StrictMath.pow(discount, starts.get(level) - starts.get(level - 1));
  }
}
