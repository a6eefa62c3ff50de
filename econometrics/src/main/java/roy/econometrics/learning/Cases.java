package roy.econometrics.learning;
import java.util.ArrayList;
import java.util.Arrays;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.EstimationException;
import java.util.List;
import roy.econometrics.distribution.Quadrature;
import java.util.stream.Stream;

/**
 * Every way that each person might have been: of each type, with each value of a missing major,
 * and at each quadrature node of a missing grade or wage (section 5.6). A history ends with the
 * period of its second missing outcome, and before that of its second missing major.
 */
final class Cases {
  private static final Quadrature MISSING = Quadrature.normal(1, 3);
  private static final Quadrature NOTHING_MISSING = Quadrature.normal(1, 1);
  private static final int FEWEST_PER_VARIANCE = 3;

  /**
   * A grade or wage, with those of its terms that are not zero.
   *
   * @param year its calendar year, or {@link Menu#NONE} for a grade
   * @param value NaN if it is missing
   */
  record Signal(int equation, int variance, boolean indexed, int year, double value, int[] places, double[] terms) {
    double explained(FirstStage parameters) {
      double sum = year == Menu.NONE ? 0 : parameters.yearEffects()[equation][year];
      double[] coefficients = parameters.coefficients()[equation];
      for (int j = 0; j < places.length; j++) {
        sum += coefficients[places[j]] * terms[j];
      }
      return sum;
    }
  }

  /** One period. Its choice is a place among the alternatives of its status. */
  record Step(double[] state, int status, int choice, int year, Signal[] signals, boolean atRisk, boolean graduates) {}

  /** {@code node} is the missing outcome, in deviations from what the person expected. */
  record Case(int person, int type, double node, double logWeight, double[] traits, Step[] steps) {}

  final LearningModel model;

  /** Person by person. */
  final List<Case> all = new ArrayList<>();

  final int people;

  Cases(LearningModel model, List<Career> careers) {
    this.model = model;
    this.people = careers.size();
    for (int person = 0; person < people; person++) {
      Career career = careers.get(person);
      List<Career.Period> periods = usable(model.menu(), career);
      for (List<Career.Period> version : versions(periods)) {
        for (int type = 0; type < model.types(); type++) {
          Step[] steps = steps(career, version, type);
          boolean missing = Stream.of(steps).flatMap(step -> Stream.of(step.signals())).anyMatch(s -> Double.isNaN(s.value()));
          Quadrature rule = missing ? MISSING : NOTHING_MISSING;
          for (int node = 0; node < rule.size(); node++) {
            all.add(new Case(person, type, rule.nodes()[node][0], Elementary.log(rule.weights()[node]), career.traits(), steps));
          }
        }
      }
    }
    requireEnoughSignals();
  }

  static List<Career.Period> usable(Menu menu, Career career) {
    int outcomes = 0;
    int majors = 0;
    int end = 0;
    for (Career.Period period : career.periods()) {
      majors += period.majorUnknown() ? 1 : 0;
      if (outcomes > 1 || majors > 1) {
        break;
      }
      Menu.Alternative choice = period.choice();
      outcomes += choice.school() != Menu.NONE && menu.schools().get(choice.school()).equation() != Menu.NONE && Double.isNaN(period.grade()) ? 1 : 0;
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
            version.set(t, new Career.Period(new Menu.Alternative(school, period.choice().job()), false, period.grade(), period.wage(), period.graduates()));
            versions.add(version);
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
      List<Signal> signals = new ArrayList<>();
      for (int equation : menu.signals(status, period.choice())) {
        boolean wage = equation < model.sectors();
        double value = wage ? period.wage() : period.grade();
        // A missing outcome of the last period moves nothing that is seen.
        if (!Double.isNaN(value) || (!integrated && t < steps.length - 1)) {
          signals.add(signal(equation, wage ? career.firstYear() + t : Menu.NONE, value, career.traits(), during));
          integrated |= Double.isNaN(value);
        }
      }
      steps[t] = new Step(during, status, menu.alternatives(status).indexOf(period.choice()), career.firstYear() + t,
          signals.toArray(Signal[]::new), menu.mayGraduate(state, period.choice()), period.graduates());
      state = menu.after(state, period.choice(), period.graduates());
    }
    return steps;
  }

  private Signal signal(int equation, int year, double value, double[] traits, double[] during) {
    Outcome outcome = model.outcomes().get(equation);
    int[] places = new int[outcome.terms().length];
    double[] terms = new double[places.length];
    int count = 0;
    for (int j = 0; j < places.length; j++) {
      places[count] = j;
      terms[count] = outcome.terms()[j].known(traits, during);
      if (!Double.isFinite(terms[count])) {
        throw new EstimationException("The term %s of %s is undefined for some people.", outcome.terms()[j].name(), outcome.name());
      }
      count += terms[count] == 0 ? 0 : 1;
    }
    return new Signal(equation, outcome.variance(during), outcome.isIndexed(during), year, value, Arrays.copyOf(places, count), Arrays.copyOf(terms, count));
  }

  private void requireEnoughSignals() {
    int[][] counts = model.outcomes().stream().map(o -> new int[o.variances()]).toArray(int[][]::new);
    for (int c = 0; c < all.size(); c++) {
      if (c == 0 || all.get(c).person() != all.get(c - 1).person()) {
        Stream.of(all.get(c).steps()).flatMap(step -> Stream.of(step.signals())).forEach(s -> counts[s.equation()][s.variance()] += Double.isNaN(s.value()) ? 0 : 1);
      }
    }
    for (int e = 0; e < counts.length; e++) {
      for (int v = 0; v < counts[e].length; v++) {
        if (counts[e][v] < FEWEST_PER_VARIANCE) {
          throw new EstimationException("The outcomes of %s are seen only %d times%s, which is too few for a variance.",
              model.outcomes().get(e).name(), counts[e][v], counts[e].length == 1 ? "" : " in year " + (v + 1) + " of schooling");
        }
      }
    }
  }
}
