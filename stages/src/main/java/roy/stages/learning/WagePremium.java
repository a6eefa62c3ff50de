package roy.stages.learning;

import java.util.List;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;

/** Table 16, from the mean parts of the wages of graduates and others in each one's sector. */
record WagePremium(Estimates estimates, String scenario) {
  static final String GROUP = "premium";
  static final List<String> PARTS = List.of("person", "experience", "schooling");

  /** People of one status, in the sector of another. */
  static String key(int people, int sector) {
    return (people == 1 ? "graduates" : "others") + (sector == 1 ? "_as_graduates" : "_as_others");
  }

  private double part(int people, int sector, int part) {
    return estimates.value(
        scenario + "." + LifeTally.WAGE_PARTS + key(people, sector), PARTS.get(part));
  }

  /**
   * With the traits and abilities of some people, and the history of those who belong in the
   * sector.
   */
  private double wage(int people, int sector) {
    return part(people, sector, 0) + part(sector, sector, 1) + part(sector, sector, 2);
  }

  Estimates rows() {
    String group = scenario + "." + GROUP;
    return new Estimates()
        .put(group, "graduates", wage(1, 1))
        .put(group, "others", wage(0, 0))
        .put(group, "gap", wage(1, 1) - wage(0, 0))
        .put(group, "others_as_graduates", wage(0, 1))
        .put(group, "sorting_as_graduates", wage(1, 1) - wage(0, 1))
        .put(group, "graduates_as_others", wage(1, 0))
        .put(group, "sorting_as_others", wage(1, 0) - wage(0, 0));
  }

  /** The first rows again, with the experience of another scenario. */
  Estimates withExperienceOf(WagePremium other) {
    double[] wages = Vectors.generate(2, s -> wage(s, s) - part(s, s, 1) + other.part(s, s, 1));
    return new Estimates()
        .put(
            scenario + "." + GROUP + "_same_experience",
            List.of("graduates", "others", "gap"),
            new double[] {wages[1], wages[0], wages[1] - wages[0]});
  }
}
