package roy.stages.inference;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import roy.data.DataException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.survey.DeclaredDesign;
import roy.stages.survey.Refit;
import roy.stages.survey.Variation;

/**
 * Models on one sample, whose estimates are correlated. The inputs of each begin with its name and
 * a bar.
 */
public record Family(DeclaredDesign design, List<String> names, List<Refit> models)
    implements Serializable {
  /** An estimate of one of them. */
  public record Member(String model, Key key) {
    /** As a table of covariances names it. */
    Key joint() {
      return new Key(model + "|" + key.group(), key.term());
    }

    @Override
    public String toString() {
      return key.term() + "[" + model + "]";
    }
  }

  public static String prefix(String model) {
    return model + "|";
  }

  Estimates estimates(StageContext context, String model) {
    return Estimates.merged(context.numbered(prefix(model) + Estimates.TABLE));
  }

  /** They are robust to heteroskedasticity, whatever errors the models have. */
  double[][] covariance(StageContext context, List<Member> members) {
    Variation variation = new Variation(design, models, context);
    Map<Member, double[]> deviations = new HashMap<>();
    for (int k = 0; k < names.size(); k++) {
      String name = names.get(k);
      List<Key> keys =
          members.stream().filter(member -> member.model().equals(name)).map(Member::key).toList();
      if (!keys.isEmpty()) {
        Variation.Spread spread = variation.of(models.get(k), prefix(name), point -> keys);
        for (Key key : keys) {
          if (!(Vectors.norm(spread.deviations(key)) > 0)) {
            throw new DataException(
                "How %s %s of %s varies with the sample cannot be measured, so it cannot be tested with others.",
                key.group(), key.term(), name);
          }
          deviations.put(new Member(name, key), spread.deviations(key));
        }
      }
    }
    List<double[]> all =
        members.stream().map(member -> Objects.requireNonNull(deviations.get(member))).toList();
    return Columns.of(all.get(0).length, all).gram();
  }
}
