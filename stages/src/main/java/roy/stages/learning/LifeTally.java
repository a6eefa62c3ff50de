package roy.stages.learning;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import roy.data.Column;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.learning.Beliefs;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.Outcome;
import roy.econometrics.learning.Regressor;
import roy.econometrics.learning.Slots;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Means;
import roy.stages.formula.Design;

/**
 * What is kept of simulated lives: completion, sorting, what is left to learn, and wages (Tables 12
 * to 16, A.7).
 */
final class LifeTally {
  static final String COMPLETION = "completion";
  static final String PATHS = "paths";
  static final String ABILITIES = "abilities.";
  static final String UNCERTAINTY = "uncertainty.";
  static final String WAGE_PARTS = "wage_parts.";
  private static final int QUARTILES = 4;

  private final LearningSpec spec;
  private final LearningParameters parameters;
  private final Means means;
  private final boolean beliefs;
  private final List<String> abilities;
  private final List<String> outcomes;
  private final List<String> rows;
  private final double[] deviations;

  /** By trait column, each person's group. */
  private final List<IntFunction<String>> groups;

  LifeTally(Panel panel, LearningParameters parameters, Means means, boolean beliefs) {
    this.beliefs = beliefs;
    spec = panel.spec();
    this.parameters = parameters;
    this.means = means;
    abilities = spec.abilities();
    outcomes =
        CollegePath.outcomeLabels(spec).keySet().stream()
            .filter(key -> !key.endsWith("_missing"))
            .toList();
    rows =
        spec.hasDegrees()
            ? Stream.of(CollegePath.Kind.values())
                .flatMap(kind -> CollegePath.rowLabels(spec, kind).keySet().stream())
                .toList()
            : mainJobs(spec);
    deviations = Matrices.standardErrors(parameters.first().abilityCovariance());
    groups = spec.traitColumns().stream().map(name -> groups(panel.people().column(name))).toList();
  }

  /** Without degrees, people are sorted by the job that they held most often. */
  static List<String> mainJobs(LearningSpec spec) {
    return Stream.concat(Stream.of("no_work"), spec.jobNames().stream().map(job -> "mostly_" + job))
        .toList();
  }

  private static IntFunction<String> groups(Column column) {
    if (column.isText() || Design.levels(column).size() <= QUARTILES) {
      return person -> column.name() + "=" + column.text(person);
    }
    double[] cuts =
        Vectors.generate(QUARTILES - 1, q -> Quantiles.of(column.numbers(), (q + 1.0) / QUARTILES));
    return person ->
        column.name()
            + "=quartile "
            + (1 + Vectors.where(cuts, cut -> cut < column.number(person)).length);
  }

  void add(Lives.Life life, int person) {
    List<Career.Period> periods = life.career().periods();
    String row;
    int end = periods.size();
    if (spec.hasDegrees()) {
      CollegePath path = CollegePath.of(spec, life.career());
      List<String> own = path.outcomes();
      outcomes.forEach(outcome -> means.add(COMPLETION, outcome, own.contains(outcome)));
      row = path.row();
      end = path.end();
      addWages(life);
    } else {
      row =
          rows.get(
              Vectors.placeOfMax(
                  Vectors.generate(
                      rows.size(),
                      r ->
                          r == 0
                              ? 0
                              : (double)
                                  periods.stream()
                                      .filter(period -> period.choice().job() == r - 1)
                                      .count())));
    }
    rows.forEach(other -> means.add(PATHS, other, other.equals(row)));
    for (int a = 0; beliefs && a < abilities.size(); a++) {
      String ability = abilities.get(a);
      means.add(ABILITIES + row, ability, life.beliefs().get(end).mean(a) / deviations[a]);
      if (life.beliefs().get(0).covariance(a, a) > 0) {
        means.add(UNCERTAINTY + row, ability, life.beliefs().get(end).covariance(a, a));
        for (IntFunction<String> group : groups) {
          means.add(
              UNCERTAINTY + group.apply(person),
              ability,
              life.beliefs().get(periods.size()).covariance(a, a));
        }
        for (int t = 0; t <= periods.size(); t++) {
          means.add(
              UNCERTAINTY + "after." + ability,
              Integer.toString(t),
              life.beliefs().get(t).covariance(a, a));
        }
      }
    }
  }

  /** The log wage at the end in the fullest job, in both sectors, split by where it comes from. */
  private void addWages(Lives.Life life) {
    Menu menu = parameters.model().menu();
    Slots slots = menu.slots();
    double[] state = life.states().get(life.states().size() - 1);
    // Age, experience and the year move together, so only their sum at the end is well estimated.
    Beliefs end = life.beliefs().get(life.beliefs().size() - 1);
    int job = Vectors.placeOfMax(menu.jobs().stream().mapToDouble(Menu.Job::experience).toArray());
    double[] during = menu.during(state, new Menu.Alternative(Menu.NONE, job));
    for (int status = 0; status < 2; status++) {
      int sector = menu.jobs().get(job).sector(status);
      Outcome wages = parameters.model().outcomes().get(sector);
      double[] parts = {
        life.draw().abilities()[wages.ability()] + end.mean(abilities.size() + sector), 0, 0
      };
      for (int j = 0; j < wages.terms().length; j++) {
        Regressor term = wages.terms()[j];
        int part =
            term.reads(slot -> slot >= slots.experience(0) && slot < slots.major(0))
                ? 1
                : term.reads(
                        slot ->
                            slot == Slots.GRADUATE
                                || slots.isAccumulated(slot)
                                || slots.isPrevious(slot))
                    ? 2
                    : 0;
        parts[part] +=
            parameters.first().coefficients()[sector][j]
                * term.known(life.career().traits(), during);
      }
      for (int part = 0; part < parts.length; part++) {
        means.add(
            WAGE_PARTS + WagePremium.key(Menu.status(state), status),
            WagePremium.PARTS.get(part),
            parts[part]);
      }
    }
  }
}
