package roy.stages.learning;

import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.Menu;
import roy.stages.estimates.Means;

/**
 * The frequencies by which a model's fit is judged (Tables 10 and 11), for data and simulations
 * alike.
 */
final class ChoiceTally {
  static final String GRADUATED = "graduated";
  static final List<String> EVENTS = List.of("entry", "attrition", "re_entry", GRADUATED);
  static final String CHOICES = "choices";

  private final LearningSpec spec;
  private final Means means;
  private final List<Menu.Alternative> choices;
  private final List<String> names;

  ChoiceTally(LearningSpec spec, Means means) {
    this.spec = spec;
    this.means = means;
    Menu menu = spec.menu();
    choices =
        IntStream.range(0, menu.statuses())
            .mapToObj(menu::alternatives)
            .flatMap(List::stream)
            .distinct()
            .toList();
    names = choices.stream().map(spec::nameOf).toList();
  }

  /**
   * Counts the first periods. A missing major is split by {@code majors}, each school's share of
   * its college.
   */
  void add(Career career, int periods, double[] majors) {
    boolean ever = false;
    boolean before = false;
    boolean graduate = false;
    for (int t = 0; t < Math.min(periods, career.periods().size()); t++) {
      Career.Period period = career.periods().get(t);
      boolean now = CollegePath.isEnrolled(spec, period);
      boolean[] events = {
        now && !ever, before && !now && !graduate, now && ever && !before, graduate
      };
      for (int e = 0;
          e
              < (spec.hasDegrees()
                  ? events.length
                  : spec.schools().isEmpty() ? 0 : events.length - 1);
          e++) {
        means.add(EVENTS.get(e), Integer.toString(t + 1), events[e]);
      }
      for (int a = 0; a < choices.size(); a++) {
        Menu.Alternative choice = choices.get(a);
        boolean split =
            period.majorUnknown()
                && choice.school() != Menu.NONE
                && choice.job() == period.choice().job()
                && spec.schools()
                    .get(choice.school())
                    .college()
                    .equals(spec.schools().get(period.choice().school()).college());
        means.add(
            CHOICES,
            names.get(a),
            split ? majors[choice.school()] : choice.equals(period.choice()) ? 1 : 0);
      }
      ever |= now;
      before = now;
      graduate |= period.graduates();
    }
  }
}
