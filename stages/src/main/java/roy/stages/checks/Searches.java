package roy.stages.checks;

import roy.econometrics.optimize.Search;
import roy.stages.estimates.Estimates;

/** How the starts of a search fared, as stages pass it on. */
public final class Searches {
  /** A table of {@link Estimates}, with a group for each search. */
  public static final String TABLE = "search";

  private Searches() {}

  public static Estimates rows(String group, Search search) {
    return new Estimates()
        .put(group, "tried", search.tried())
        .put(group, "reached", search.reached())
        .put(group, "beaten", search.beaten() ? 1 : 0);
  }

  public static Search read(Estimates rows, String group) {
    return new Search(
        (int) rows.value(group, "tried"),
        (int) rows.value(group, "reached"),
        rows.value(group, "beaten") == 1);
  }
}
