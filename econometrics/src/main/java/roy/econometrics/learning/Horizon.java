package roy.econometrics.learning;

/**
 * What bounds a backward solution.
 *
 * @param closes the last period in which schools are open
 * @param retirement the first age at which nothing is chosen
 * @param mostYears by count of years, the most that anyone may spend
 * @param mostSchoolYears the same for all schools before graduating
 */
public record Horizon(int closes, int retirement, int[] mostYears, int mostSchoolYears) {
  /** {@code place} is a school's, or {@link Menu#NONE}. */
  boolean allows(Menu menu, double[] state, int place) {
    if (place == Menu.NONE) {
      return true;
    }
    Menu.School school = menu.schools().get(place);
    return state[Slots.PERIOD] <= closes
        && state[menu.slots().years(school.counter())] < mostYears[school.counter()]
        && (school.forGraduates() || state[Slots.SCHOOL_YEARS] < mostSchoolYears);
  }

  /** The periods left, with this one. */
  int remaining(double[] state) {
    return (int) Math.ceil(retirement - state[Slots.AGE]);
  }
}
