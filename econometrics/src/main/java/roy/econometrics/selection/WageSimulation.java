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
    double[] home = x.times(truth.home());
    double[] wages = x.range(0, truth.wage().length).times(truth.wage());
    double[] abilities =
        Vectors.generate(
            people,
            p -> truth.abilities().points()[Variates.category(random, truth.abilities().masses())]);
    for (int row = 0; row < rows; row++) {
      double u = truth.sigma() * random.normal();
      home[row] =
          home[row] + truth.alpha() * abilities[row / years] + truth.b() * u + random.normal() > 0
              ? 1
              : 0;
      wages[row] = home[row] == 1 ? Double.NaN : wages[row] + abilities[row / years] + u;
    }
    return new WagePanel(
        x, x.range(0, truth.wage().length), home, wages, Groups.by(rows, row -> row / years));
  }
}
