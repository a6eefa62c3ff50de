package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;

/**
 * What is seen of one person.
 *
 * @param traits with a 1 first
 * @param start the first state, without a type
 * @param firstYear the calendar year of the first period, counted from 0
 */
public record Career(double[] traits, double[] start, int firstYear, List<Period> periods) {
  /**
   * One year. A grade or wage is NaN if there is none, or it is missing.
   *
   * @param majorUnknown whether the school may be any that shares its count of years
   * @param graduates at its end
   */
  public record Period(
      Menu.Alternative choice,
      boolean majorUnknown,
      double grade,
      double wage,
      boolean graduates) {}

  /** The same person, with another history. */
  public Career with(List<Period> others) {
    return new Career(traits, start, firstYear, others);
  }

  /** The state at the start of each period, and after the last. */
  public List<double[]> states(Menu menu) {
    List<double[]> states = new ArrayList<>(List.of(start));
    periods.forEach(
        period ->
            states.add(
                menu.after(states.get(states.size() - 1), period.choice(), period.graduates())));
    return states;
  }
}
