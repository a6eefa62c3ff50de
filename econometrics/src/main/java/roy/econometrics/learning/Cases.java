package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * Every way that each person might have been: of each type, with each value of a missing major, and
 * at each quadrature node of a missing grade or wage (section 5.6). A history ends with the period
 * of its second missing outcome or major. To end it before would drop periods because of what was
 * chosen in them.
 */
final class Cases {
  static final int MOST_NODES = 3;
  private static final Quadrature MISSING = Quadrature.normal(1, MOST_NODES);
  private static final Quadrature NOTHING_MISSING = Quadrature.normal(1, 1);
  private static final int FEWEST_PER_VARIANCE = 3;

  /**
   * A grade or wage. Its terms that are not zero stand in {@link #terms}, between two places.
   *
   * @param year its calendar year, or {@link Menu#NONE} for a grade
   * @param value NaN if it is missing
   */
  record Signal(
      int number,
      int equation,
      int variance,
      boolean indexed,
      int year,
      double value,
      int from,
      int to) {}

  /** One period. Its choice is a place among the alternatives of its status. */
  record Step(
      double[] state,
      int status,
      int choice,
      int year,
      Signal[] signals,
      boolean atRisk,
      boolean graduates) {}

  /** {@code node} is the missing outcome, in deviations from what the person expected. */
  record Case(int person, int type, double node, double logWeight, double[] traits, Step[] steps) {}

  final LearningModel model;

  /** Person by person. */
  final List<Case> all = new ArrayList<>();

  /** The cases that differ only in their node, and so share their steps. */
  final List<int[]> runs = new ArrayList<>();

  private final List<Signal> signals = new ArrayList<>();

  /** The terms of all signals, and the number of each in its equation. */
  double[] terms = new double[1024];

  int[] places = new int[1024];
  private int filled;

  /** By case, the range of its signals. */
  private final List<int[]> ranges = new ArrayList<>();

  final int people;

  /** By equation, the standard deviation of the grades or wages that are seen. */
  final double[] deviations;

  final List<TypePrior> typePriors;

  Cases(LearningModel model, List<Career> careers) {
    this.model = model;
    this.people = careers.size();
    for (int person = 0; person < people; person++) {
      Career career = careers.get(person);
      List<Career.Period> periods = usable(model.menu(), career);
      for (List<Career.Period> version : versions(periods)) {
        for (int type = 0; type < model.types(); type++) {
          int before = signals.size();
          Step[] steps = steps(career, version, type);
          boolean missing =
              Stream.of(steps)
                  .flatMap(step -> Stream.of(step.signals()))
                  .anyMatch(s -> Double.isNaN(s.value()));
          Quadrature rule = missing ? MISSING : NOTHING_MISSING;
          runs.add(IntStream.range(all.size(), all.size() + rule.size()).toArray());
          for (int node = 0; node < rule.size(); node++) {
            ranges.add(new int[] {before, signals.size()});
            all.add(
                new Case(
                    person,
                    type,
                    rule.nodes()[node][0],
                    Elementary.log(rule.weights()[node]),
                    career.traits(),
                    steps));
          }
        }
      }
    }
    requireEnoughSignals();
    deviations = Vectors.generate(model.outcomes().size(), this::deviation);
    typePriors =
        IntStream.range(0, deviations.length)
            .mapToObj(e -> new TypePrior(model, e, deviations[e]))
            .toList();
  }

  private double deviation(int equation) {
    double[] seen =
        signals.stream()
            .filter(s -> s.equation() == equation && !Double.isNaN(s.value()))
            .mapToDouble(Signal::value)
            .toArray();
    return Vectors.deviation(seen, Vectors.constant(seen.length, 1));
  }

  static List<Career.Period> usable(Menu menu, Career career) {
    int outcomes = 0;
    int majors = 0;
    int end = 0;
    for (Career.Period period : career.periods()) {
      if (outcomes > 1 || majors > 1) {
        break;
      }
      majors += period.majorUnknown() ? 1 : 0;
      Menu.Alternative choice = period.choice();
      outcomes +=
          choice.school() != Menu.NONE
                  && menu.schools().get(choice.school()).equation() != Menu.NONE
                  && Double.isNaN(period.grade())
              ? 1
              : 0;
      outcomes += choice.job() != Menu.NONE && Double.isNaN(period.wage()) ? 1 : 0;
      end++;
    }
    return career.periods().subList(0, end);
  }

  private List<List<Career.Period>> versions(List<Career.Period> periods) {
    List<Menu.School> schools = model.menu().schools();
    for (int t = 0; t < periods.size(); t++) {
      Career.Period period = periods.get(t);
      if (period.majorUnknown()) {
        List<List<Career.Period>> versions = new ArrayList<>();
        for (int school = 0; school < schools.size(); school++) {
          if (schools.get(school).counter() == schools.get(period.choice().school()).counter()) {
            List<Career.Period> version = new ArrayList<>(periods);
            version.set(
                t,
                new Career.Period(
                    new Menu.Alternative(school, period.choice().job()),
                    false,
                    period.grade(),
                    period.wage(),
                    period.graduates()));
            versions.addAll(versions(version));
          }
        }
        return versions;
      }
    }
    return List.of(periods);
  }

  private Step[] steps(Career career, List<Career.Period> periods, int type) {
    Menu menu = model.menu();
    Step[] steps = new Step[periods.size()];
    double[] state = model.slots().withType(career.start(), type);
    boolean integrated = false;
    for (int t = 0; t < steps.length; t++) {
      Career.Period period = periods.get(t);
      int status = Menu.status(state);
      double[] during = menu.during(state, period.choice());
      List<Signal> own = new ArrayList<>();
      for (int equation : menu.signals(status, period.choice())) {
        boolean wage = equation < model.sectors();
        double value = wage ? period.wage() : period.grade();
        // A missing outcome of the last period moves nothing that is seen.
        if (!Double.isNaN(value) || (!integrated && t < steps.length - 1)) {
          own.add(
              signal(
                  equation,
                  wage ? career.firstYear() + t : Menu.NONE,
                  value,
                  career.traits(),
                  during));
          integrated |= Double.isNaN(value);
        }
      }
      steps[t] =
          new Step(
              during,
              status,
              menu.alternatives(status).indexOf(period.choice()),
              career.firstYear() + t,
              own.toArray(Signal[]::new),
              menu.mayGraduate(state, period.choice()),
              period.graduates());
      state = menu.after(state, period.choice(), period.graduates());
    }
    return steps;
  }

  private Signal signal(int equation, int year, double value, double[] traits, double[] during) {
    Outcome outcome = model.outcomes().get(equation);
    int from = filled;
    if (from + outcome.terms().length > terms.length) {
      terms = Arrays.copyOf(terms, 2 * (from + outcome.terms().length));
      places = Arrays.copyOf(places, terms.length);
    }
    for (int j = 0; j < outcome.terms().length; j++) {
      places[filled] = j;
      terms[filled] = outcome.terms()[j].known(traits, during);
      if (!Double.isFinite(terms[filled])) {
        throw new EstimationException(
            "The term %s of %s is undefined for some people.",
            outcome.terms()[j].name(), outcome.name());
      }
      filled += terms[filled] == 0 ? 0 : 1;
    }
    signals.add(
        new Signal(
            signals.size(),
            equation,
            outcome.variance(during),
            outcome.isIndexed(during),
            year,
            value,
            from,
            filled));
    return signals.get(signals.size() - 1);
  }

  List<Signal> signalsOf(int[] run) {
    return signals.subList(ranges.get(run[0])[0], ranges.get(run[0])[1]);
  }

  /** By signal, what its terms and its year give. */
  double[] explained(FirstStage parameters) {
    double[] sums = new double[signals.size()];
    for (int s = 0; s < sums.length; s++) {
      Signal signal = signals.get(s);
      double[] coefficients = parameters.coefficients()[signal.equation()];
      double sum =
          signal.year() == Menu.NONE
              ? 0
              : parameters.yearEffects()[signal.equation()][signal.year()];
      for (int j = signal.from(); j < signal.to(); j++) {
        sum += coefficients[places[j]] * terms[j];
      }
      sums[s] = sum;
    }
    return sums;
  }

  private void requireEnoughSignals() {
    int[][] counts =
        model.outcomes().stream().map(o -> new int[o.variances()]).toArray(int[][]::new);
    for (int c = 0; c < all.size(); c++) {
      if (c == 0 || all.get(c).person() != all.get(c - 1).person()) {
        Stream.of(all.get(c).steps())
            .flatMap(step -> Stream.of(step.signals()))
            .forEach(s -> counts[s.equation()][s.variance()] += Double.isNaN(s.value()) ? 0 : 1);
      }
    }
    for (int e = 0; e < counts.length; e++) {
      for (int v = 0; v < counts[e].length; v++) {
        if (counts[e][v] < FEWEST_PER_VARIANCE) {
          throw new EstimationException(
              "The outcomes of %s are seen only %d times%s, which is too few for a variance.",
              model.outcomes().get(e).name(),
              counts[e][v],
              counts[e].length == 1 ? "" : " in year " + (v + 1) + " of schooling");
        }
      }
    }
  }
}
