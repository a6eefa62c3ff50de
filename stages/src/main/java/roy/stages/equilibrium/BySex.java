package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import roy.stages.options.Options;

/**
 * A parameter that a study may fix, for everyone or for each sex. It is NaN where it is to be
 * estimated.
 */
record BySex(List<Double> values) implements Serializable {
  static BySex read(Options options, String key, Split split) {
    if (options.items(key).stream().allMatch(item -> item.children().isEmpty())) {
      return new BySex(Collections.nCopies(split.sexes(), options.positive(key, Double.NaN)));
    }
    Options table = options.table(key);
    return new BySex(
        IntStream.range(0, split.sexes())
            .mapToObj(sex -> table.positive(split.sex(sex), Double.NaN))
            .toList());
  }

  /** The sentence that tells how to set an option for one sex. */
  static String remedy(String key, Split split, int sex) {
    return "Set " + key + (split.sexes() == 1 ? "" : "." + split.sex(sex)) + ".";
  }

  double of(int sex) {
    return values.get(sex);
  }

  boolean isComplete() {
    return values.stream().noneMatch(value -> value.isNaN());
  }
}
