package roy.stages.learning;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.learning.Slots;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;

/**
 * The terms that need not be written: intercepts, types, switching costs, and the reduced form's.
 */
final class DefaultTerms {
  private DefaultTerms() {}

  static LearningSpec complete(LearningSpec spec, boolean switchingCosts) {
    List<String> types = IntStream.range(1, spec.types()).mapToObj(type -> "type_" + type).toList();
    Map<String, List<String>> terms = new LinkedHashMap<>();
    spec.terms()
        .forEach(
            (equation, written) ->
                terms.put(equation, union(List.of(List.of(Term.INTERCEPT), written, types))));
    for (int c = 0; switchingCosts && c < spec.components().size(); c++) {
      int[] statuses =
          c >= spec.schools().size()
              ? new int[] {0, 1}
              : new int[] {spec.schools().get(c).forGraduates() ? 1 : 0};
      String equation = LearningSpec.utilityOf(spec.components().get(c));
      terms.put(
          equation,
          union(
              List.of(
                  List.of(Term.INTERCEPT),
                  spec.termsOf(equation),
                  previous(spec, statuses),
                  types)));
    }
    for (int status = 0; status < (spec.hasDegrees() ? 2 : 1); status++) {
      if (spec.termsOf(LearningSpec.probabilitiesOf(status)).isEmpty()) {
        terms.put(
            LearningSpec.probabilitiesOf(status),
            reducedForm(spec.withTerms(terms), status, types));
      }
    }
    return spec.withTerms(terms);
  }

  /** The dummies of what people of these statuses may have done last. */
  private static List<String> previous(LearningSpec spec, int... statuses) {
    List<String> dummies = new ArrayList<>(statuses[0] == 0 ? List.of("first_period") : List.of());
    spec.schools().stream()
        .filter(
            school ->
                IntStream.of(statuses)
                    .anyMatch(
                        s ->
                            s == 0
                                ? !school.forGraduates()
                                : school.forGraduates() || school.degree()))
        .forEach(school -> dummies.add("previous_" + school.name()));
    spec.jobNames().forEach(job -> dummies.add("previous_" + job));
    return dummies;
  }

  /**
   * Section 5.5: the terms of the utilities, quadratics in age and each stock, types times stocks,
   * and beliefs.
   */
  private static List<String> reducedForm(LearningSpec spec, int status, List<String> types) {
    StateNames names = new StateNames(spec);
    List<LearningSpec.School> open =
        spec.schools().stream().filter(school -> school.forGraduates() == (status == 1)).toList();
    List<String> sectors =
        IntStream.of(spec.menu().sectors(status)).mapToObj(spec.sectors()::get).toList();
    List<String> equations =
        Stream.concat(open.stream().map(LearningSpec.School::name), spec.jobNames().stream())
            .map(LearningSpec::utilityOf)
            .toList();
    List<String> stocks =
        Stream.concat(
                open.stream().map(school -> "years_" + school.college()),
                sectors.stream().map(sector -> "experience_" + sector))
            .distinct()
            .toList();
    List<String> terms = new ArrayList<>(List.of(Term.INTERCEPT));
    equations.stream()
        .flatMap(equation -> spec.termsOf(equation).stream())
        .filter(
            term ->
                names.slot(term) != Slots.GRADUATE && !spec.slots().isPrevious(names.slot(term)))
        .forEach(terms::add);
    // Traits move the value of the future through wages and graduation too.
    Stream.concat(
            sectors.stream().map(sector -> "wages_" + sector),
            status == 0 ? Stream.of(LearningSpec.GRADUATION) : Stream.empty())
        .flatMap(equation -> spec.termsOf(equation).stream())
        .filter(term -> Formula.parseTerm(term).columns().stream().noneMatch(names::has))
        .forEach(terms::add);
    terms.addAll(previous(spec, status));
    terms.addAll(stocks);
    terms.add("age");
    if (status == 0) {
      terms.add("age^2");
      stocks.forEach(stock -> terms.add(stock + "^2"));
      stocks.forEach(stock -> types.forEach(type -> terms.add(type + ":" + stock)));
    }
    if (status == 1) {
      spec.schools().stream()
          .filter(LearningSpec.School::degree)
          .skip(1)
          .forEach(school -> terms.add("major_" + school.name()));
    }
    // Before graduating, a belief without signals of its own is a mix of the others.
    spec.signals().stream()
        .filter(
            signal ->
                signal.isWage()
                    ? sectors.contains(signal.name())
                    : open.stream().anyMatch(school -> school.name().equals(signal.name())))
        .forEach(signal -> terms.add("ability_" + signal.ability()));
    sectors.forEach(sector -> terms.add("shock_" + sector));
    return union(List.of(terms));
  }

  private static List<String> union(List<List<String>> lists) {
    Set<Set<String>> seen = new HashSet<>();
    return lists.stream()
        .flatMap(List::stream)
        .filter(term -> seen.add(Formula.parseTerm(term).identity()))
        .toList();
  }
}
