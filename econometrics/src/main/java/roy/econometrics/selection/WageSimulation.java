package roy.econometrics.selection;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/** Draws panels from the model of {@link WageParameters}. */
public final class WageSimulation {
  private WageSimulation() {}

  /**
   * Regressors are standard normal, and those of the wage are the first of those of staying home.
   */
  public static WagePanel draw(WageParameters truth, int people, int years, RandomStream random) {
    int rows = people * years;
    Columns x =
        Columns.of(
            rows,
            IntStream.range(0, truth.home().length)
                .mapToObj(j -> j == 0 ? Vectors.constant(rows, 1) : random.normals(rows))
                .toList());
    double[] none = new double[rows];
    return redraw(
        truth,
        new WagePanel(
            x, x.range(0, truth.wage().length), none, none, Groups.by(rows, row -> row / years)),
        random);
  }

  /**
   * With the people and regressors of a panel. A wage that is missing there in a year of work stays
   * so.
   */
  public static WagePanel redraw(WageParameters truth, WagePanel like, RandomStream random) {
    double[] home = like.ofHome().times(truth.home());
    double[] wages = like.ofWage().times(truth.wage());
    double[] abilities =
        Vectors.generate(
            like.people().count(),
            p -> truth.abilities().points()[Variates.category(random, truth.abilities().masses())]);
    for (int row = 0; row < home.length; row++) {
      double ability = abilities[like.people().codes()[row]];
      double u = truth.sigma() * random.normal();
      home[row] = home[row] + truth.alpha() * ability + truth.b() * u + random.normal() > 0 ? 1 : 0;
      boolean hidden = home[row] == 1 || (like.home()[row] == 0 && Double.isNaN(like.wages()[row]));
      wages[row] = hidden ? Double.NaN : wages[row] + ability + u;
    }
    return new WagePanel(like.ofHome(), like.ofWage(), home, wages, like.people());
  }
}
