package roy.stages.factor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.Factor;

/**
 * A model with another number of factors, or another information set, than the study's.
 *
 * @param name its name in estimates.csv
 */
record Rival(String name, String label, FactorSpec spec) implements Serializable {
  /** With more factors than this, information sets differ from the study's in one factor only. */
  private static final int MOST_FOR_ALL_SETS = 3;

  private static final int MOST_FACTORS = 6;

  /** Every number of factors up to the first that is not identified, and the information sets. */
  static List<Rival> of(FactorSpec own) {
    List<Rival> rivals = new ArrayList<>();
    int size = own.factors().size();
    for (int count = 1; count < size; count++) {
      rivals.add(byCount(fewer(own, count)));
    }
    for (FactorSpec more = own;
        more.factors().size() < MOST_FACTORS && more.identificationFailure().isEmpty(); ) {
      more = oneMore(more);
      rivals.add(byCount(more));
    }
    for (int flips = 1; flips < 1 << size && own.schooling().isPresent(); flips++) {
      if (size <= MOST_FOR_ALL_SETS || Integer.bitCount(flips) == 1) {
        rivals.add(byInformation(own, flips));
      }
    }
    return rivals;
  }

  /** What people know in a model, in words. */
  static String knowledge(FactorSpec spec) {
    List<String> known = spec.factors().stream().filter(Factor::known).map(Factor::name).toList();
    return known.isEmpty() ? "no factor" : String.join(" and ", known);
  }

  private static Rival byCount(FactorSpec spec) {
    int count = spec.factors().size();
    return new Rival("factors_" + count, Numbers.count(count, "factor"), spec);
  }

  private static Rival byInformation(FactorSpec own, int flips) {
    List<Factor> factors =
        IntStream.range(0, own.factors().size())
            .mapToObj(
                k -> {
                  Factor factor = own.factors().get(k);
                  return new Factor(
                      factor.name(),
                      factor.components(),
                      factor.known() ^ (((flips >> k) & 1) == 1));
                })
            .toList();
    FactorSpec spec = own.with(factors, own.variables(), own.choice());
    return new Rival(
        "knows_" + knowledge(spec).replace(' ', '_'), "People know " + knowledge(spec), spec);
  }

  /** An equation that loses all its factors loads freely on the last that is left. */
  private static FactorSpec fewer(FactorSpec own, int count) {
    UnaryOperator<List<Double>> cut =
        pattern -> {
          List<Double> kept = new ArrayList<>(pattern.subList(0, count));
          if (kept.stream().allMatch(loading -> loading == 0)
              && pattern.stream().anyMatch(loading -> loading != 0)) {
            kept.set(count - 1, Equation.FREE);
          }
          return kept;
        };
    return changed(
        own,
        List.copyOf(own.factors().subList(0, count)),
        (variable, level) -> cut.apply(variable.patterns().get(level)),
        cost -> List.copyOf(cost.subList(0, count)));
  }

  /** The new factor is known, and starts one variable after the last to set a factor's scale. */
  private static FactorSpec oneMore(FactorSpec own) {
    List<Variable> loading = own.outcomes().isEmpty() ? own.variables() : own.outcomes();
    long taken =
        IntStream.range(0, own.factors().size())
            .filter(
                k ->
                    own.variables().stream()
                        .allMatch(v -> loading.contains(v) || v.patterns().get(0).get(k) == 0))
            .count();
    List<Factor> factors = new ArrayList<>(own.factors());
    String name = "factor_" + (factors.size() + 1);
    factors.add(
        new Factor(
            own.factorNames().contains(name) ? name + "_added" : name,
            factors.get(factors.size() - 1).components(),
            true));
    return changed(
        own,
        factors,
        (variable, level) -> {
          int place = loading.indexOf(variable);
          return append(
              variable.patterns().get(level),
              place < taken ? 0 : place == taken && level == 0 ? 1 : Equation.FREE);
        },
        cost -> append(cost, Equation.FREE));
  }

  private static List<Double> append(List<Double> list, double value) {
    return Stream.concat(list.stream(), Stream.of(value)).toList();
  }

  private static FactorSpec changed(
      FactorSpec own,
      List<Factor> factors,
      BiFunction<Variable, Integer, List<Double>> pattern,
      UnaryOperator<List<Double>> cost) {
    return own.with(
        factors,
        own.variables().stream()
            .map(
                v ->
                    v.withPatterns(
                        IntStream.range(0, v.patterns().size())
                            .mapToObj(level -> pattern.apply(v, level))
                            .toList()))
            .toList(),
        own.choice().stream()
            .map(
                s ->
                    s.costLoadings().isEmpty()
                        ? s
                        : new Schooling(
                            s.formula(), s.levels(), s.thresholds(), cost.apply(s.costLoadings())))
            .toList());
  }
}
