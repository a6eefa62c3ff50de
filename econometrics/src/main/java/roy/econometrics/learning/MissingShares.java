package roy.econometrics.learning;

import java.util.List;
import java.util.function.Predicate;
import roy.econometrics.random.RandomStream;

/**
 * The shares of grades, of wages, and of years at a college with several majors, that are not
 * reported.
 */
public record MissingShares(double grade, double wage, double major) {
  private static boolean hasMajors(Menu menu, Menu.Alternative choice) {
    return choice.school() != Menu.NONE
        && menu.schools().stream()
                .filter(school -> school.counter() == menu.schools().get(choice.school()).counter())
                .count()
            > 1;
  }

  public static MissingShares of(Menu menu, List<Career> careers) {
    List<Career.Period> all =
        careers.stream().flatMap(career -> career.periods().stream()).toList();
    return new MissingShares(
        share(
            all,
            p ->
                p.choice().school() != Menu.NONE
                    && menu.schools().get(p.choice().school()).equation() != Menu.NONE,
            p -> Double.isNaN(p.grade())),
        share(all, p -> p.choice().job() != Menu.NONE, p -> Double.isNaN(p.wage())),
        share(all, p -> hasMajors(menu, p.choice()), Career.Period::majorUnknown));
  }

  private static double share(
      List<Career.Period> all, Predicate<Career.Period> among, Predicate<Career.Period> missing) {
    return (double) all.stream().filter(among.and(missing)).count()
        / Math.max(1, all.stream().filter(among).count());
  }

  /** Hides each at random. */
  public Career hide(Menu menu, Career career, RandomStream random) {
    return career.with(
        career.periods().stream()
            .map(
                p ->
                    new Career.Period(
                        p.choice(),
                        random.uniform() < major && hasMajors(menu, p.choice()),
                        random.uniform() < grade ? Double.NaN : p.grade(),
                        random.uniform() < wage ? Double.NaN : p.wage(),
                        p.graduates()))
            .toList());
  }
}
