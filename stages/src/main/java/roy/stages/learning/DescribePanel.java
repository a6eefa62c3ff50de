package roy.stages.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import roy.data.Table;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.Slots;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Means;

/**
 * Checks the panel, and gives its side of the fit and the means of Tables 1 to 4.
 *
 * @param described the columns of Table 1
 */
record DescribePanel(Panel.Source source, List<String> described, int periods) implements Stage {
  static final String MEANS = "means";
  static final String DATA = "data";
  static final String TOTAL = "total";
  static final String BACKGROUND = "background.";
  static final String OUTCOMES = "outcomes.";
  static final String RESIDUAL = "_residual";

  /** A grade or wage, and the contrasts of next year's choice that it counts for. */
  private record Seen(int person, double value, double[] controls, Map<String, Boolean> next) {}

  @Override
  public Map<String, Table> run(StageContext context) {
    Panel panel = source.read(context, context::warn);
    LearningSpec spec = panel.spec();
    Means fit = new Means();
    ChoiceTally tally = new ChoiceTally(spec, fit);
    double[] majors = majorShares(panel);
    panel.careers().forEach(career -> tally.add(career, periods, majors));
    Means means = new Means();
    Set<String> outcomes = CollegePath.outcomeLabels(spec).keySet();
    for (int person = 0; person < panel.careers().size(); person++) {
      CollegePath path = CollegePath.of(spec, panel.careers().get(person));
      for (String start : List.of(path.start(), TOTAL)) {
        means.add(BACKGROUND + start, "", 1);
        for (String column : described) {
          means.add(
              BACKGROUND + start,
              column,
              panel.people().column(column).isText()
                  ? Double.NaN
                  : panel.people().column(column).number(person));
        }
        if (path.kind() != CollegePath.Kind.NEVER) {
          outcomes.forEach(
              outcome -> means.add(OUTCOMES + start, outcome, path.outcomes().contains(outcome)));
        }
      }
    }
    Estimates estimates = fit.estimates(DATA + ".");
    Estimates background = means.estimates(DATA + ".");
    for (String group :
        background.groups().stream()
            .filter(own -> own.startsWith(DATA + "." + BACKGROUND))
            .toList()) {
      estimates.put(group, "people", means.count(group.substring(DATA.length() + 1), ""));
      described.forEach(column -> estimates.put(group, column, background.value(group, column)));
    }
    signals(panel).forEach((name, seen) -> contrast(panel, name, seen, means));
    return Map.of(Estimates.TABLE, estimates.toTable(), MEANS, means.toTable());
  }

  static double[] majorShares(Panel panel) {
    List<LearningSpec.School> schools = panel.spec().schools();
    double[] counts = Vectors.constant(schools.size(), 1e-9);
    panel.careers().stream()
        .flatMap(career -> career.periods().stream())
        .filter(period -> period.choice().school() != Menu.NONE && !period.majorUnknown())
        .forEach(period -> counts[period.choice().school()]++);
    return Vectors.generate(
        counts.length,
        s ->
            counts[s]
                / Vectors.sum(
                    Vectors.generate(
                        counts.length,
                        o ->
                            schools.get(o).college().equals(schools.get(s).college())
                                ? counts[o]
                                : 0)));
  }

  /**
   * Grades by college, and wages. The first control is the age, and the second the year or nothing.
   */
  private static Map<String, List<Seen>> signals(Panel panel) {
    LearningSpec spec = panel.spec();
    Slots slots = panel.model().slots();
    Map<String, List<Seen>> all = new LinkedHashMap<>();
    for (int person = 0; person < panel.careers().size(); person++) {
      Career career = panel.careers().get(person);
      List<double[]> states = career.states(panel.model().menu());
      for (int t = 0; t < career.periods().size(); t++) {
        Career.Period now = career.periods().get(t);
        Career.Period next = career.periods().get(Math.min(t + 1, career.periods().size() - 1));
        double[] state = panel.model().menu().during(states.get(t), now.choice());
        boolean followed = t + 1 < career.periods().size() && Menu.status(states.get(t + 1)) == 0;
        boolean enrolledNext = CollegePath.isEnrolled(spec, next);
        if (!Double.isNaN(now.grade()) && CollegePath.isEnrolled(spec, now)) {
          String college = spec.schools().get(now.choice().school()).college();
          Map<String, Boolean> contrasts =
              new TreeMap<>(followed ? Map.of("leave", !enrolledNext) : Map.of());
          if (followed
              && enrolledNext
              && (!(now.majorUnknown() || next.majorUnknown())
                  || !college.equals(spec.schools().get(next.choice().school()).college()))) {
            contrasts.put("switch", next.choice().school() != now.choice().school());
          }
          all.computeIfAbsent("grades_" + college, key -> new ArrayList<>())
              .add(
                  new Seen(
                      person,
                      now.grade(),
                      Vectors.concat(
                          new double[] {state[Slots.AGE], 0},
                          Arrays.copyOfRange(state, slots.inJob(0), slots.firstPeriod())),
                      contrasts));
        }
        if (!Double.isNaN(now.wage())) {
          boolean stoppedOut =
              followed
                  && state[Slots.SCHOOL_YEARS] > 0
                  && now.choice().school() == Menu.NONE
                  && (enrolledNext || next.choice().job() != Menu.NONE);
          all.computeIfAbsent("wages", key -> new ArrayList<>())
              .add(
                  new Seen(
                      person,
                      now.wage(),
                      Vectors.concat(
                          new double[] {state[Slots.AGE], career.firstYear() + t},
                          Arrays.copyOfRange(state, slots.experience(0), slots.major(0)),
                          Arrays.copyOfRange(state, slots.inSchool(0), slots.firstPeriod())),
                      stoppedOut ? Map.of("return", enrolledNext) : Map.of()));
        }
      }
    }
    return all;
  }

  private static void contrast(Panel panel, String name, List<Seen> seen, Means means) {
    double[][] rows =
        seen.stream()
            .map(s -> Vectors.concat(s.controls(), panel.careers().get(s.person()).traits()))
            .toArray(double[][]::new);
    Columns all = Columns.of(Matrices.transpose(rows));
    List<double[]> controls = new ArrayList<>(all.range(2, all.width()).list());
    for (double[] coded : all.range(0, 2).list()) {
      Arrays.stream(coded)
          .map(Math::floor)
          .distinct()
          .sorted()
          .forEach(
              level ->
                  controls.add(Vectors.map(coded, value -> Math.floor(value) == level ? 1 : 0)));
    }
    double[] values = seen.stream().mapToDouble(Seen::value).toArray();
    double[] residuals = Basis.of(Columns.of(values.length, controls)).residual(values);
    for (int r = 0; r < values.length; r++) {
      int row = r;
      seen.get(row)
          .next()
          .forEach(
              (contrast, moves) -> {
                means.add(name, contrast + "_" + moves, values[row]);
                means.add(name + RESIDUAL, contrast + "_" + moves, residuals[row]);
              });
    }
  }
}
