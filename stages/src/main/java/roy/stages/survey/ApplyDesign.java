package roy.stages.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import roy.data.Table;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;
import roy.stages.estimates.Key;

/**
 * Gives a model's estimates the standard errors of its sample's design, and averages them over the
 * plausible values.
 */
public record ApplyDesign(DeclaredDesign design, Refit model) implements JointStage {
  /** The groups and terms of a method's own tests, which this cannot redo. */
  private static final Pattern TEST =
      Pattern.compile(
          "(\\w*tests|\\w*_[fp]|anderson_rubin|wild_bootstrap|linearity|iv_rank)\\..*|.*[._]p");

  private static final Pattern P_VALUE = Pattern.compile(".*[._]p|\\w+_p\\..*");

  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Estimates own = Estimates.merged(context.numbered(Estimates.TABLE));
    Variation variation = new Variation(design, List.of(model), context);
    if (design.hasSampling()) {
      variation.requireComplete();
    }
    List<Key> keys = own.keys().stream().filter(key -> own.get(key).error() > 0).toList();
    Variation.Spread spread = variation.of(model, "", point -> keys);
    Estimates result = new Estimates();
    Estimates.merged(context.numbered(Estimates.STATISTICS))
        .forEach(
            (group, term, statistic) ->
                result.putStatistic(group, term, spread.point().value(group, term)));
    List<Key> related = new ArrayList<>();
    Set<String> left = new TreeSet<>();
    Set<String> withdrawn = new TreeSet<>();
    Map<Double, Double> critical = new HashMap<>();
    for (Key key : own.keys()) {
      double value = spread.point().get(key).value();
      if (P_VALUE.matcher(key.toString()).matches()
          && !(design.plausible().isEmpty() && !design.psu().isEmpty())) {
        result.put(key.group(), key.term(), Estimate.NONE);
        withdrawn.add(key.group());
      } else if (TEST.matcher(key.toString()).matches()
          || (keys.contains(key) && !spread.sampling().containsKey(key))) {
        left.add(key.group());
      } else if (keys.contains(key)) {
        double error = Vectors.norm(spread.deviations(key));
        if (Double.isNaN(error)) {
          context.warn(
              "Some replicates of the design lack "
                  + key.group()
                  + " "
                  + key.term()
                  + ", which therefore has no standard error.");
        }
        result.put(
            key.group(),
            key.term(),
            error > 0
                ? Estimate.of(
                    value,
                    error,
                    critical.computeIfAbsent(degrees(spread, key, variation), Tails::critical95))
                : Estimate.of(value));
        related.add(key);
      } else if (!Double.isNaN(value) && !key.equals(new Key("fit", "df"))) {
        result.put(key.group(), key.term(), value);
      }
    }
    if (!withdrawn.isEmpty()) {
      context.warn(
          "The method's own p-values cannot allow for the design, and are left out: "
              + String.join(", ", withdrawn)
              + ". The option test does allow for it.");
    }
    if (!left.isEmpty()) {
      context.warn(
          "These groups do not allow for strata, replicate weights or any plausible value but the first: "
              + String.join(", ", left)
              + ". The estimates' errors and p-values do, and so does the option test.");
    }
    result.covariances().addDeviations(related, spread::deviations);
    return result.put("fit", "df", variation.degreesOfFreedom()).tables();
  }

  /** Satterthwaite's, for the sum of the two variances. */
  private double degrees(Variation.Spread spread, Key key, Variation variation) {
    double between =
        Vectors.norm(spread.imputation().getOrDefault(key, new double[0]))
            / Vectors.norm(spread.deviations(key));
    double share = between * between;
    return share == 0
        ? variation.degreesOfFreedom()
        : 1
            / (share * share / (design.imputations() - 1)
                + (1 - share) * (1 - share) / variation.degreesOfFreedom());
  }
}
