package roy.econometrics.selection;

import java.util.stream.Stream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Likelihood;

/** Each person's likelihood of wages and staying home, with ability summed out. */
final class WageLikelihood implements Likelihood {
  /** The derivatives of a year's logarithm: by its home index, its mean wage, b, and log σ. */
  private static final int SLOPES = 4;

  private final WagePanel panel;
  private final WageParameters shape;
  private final int[][] members;

  WageLikelihood(WagePanel panel, WageParameters shape) {
    this.panel = panel;
    this.shape = shape;
    members = panel.people().members();
  }

  /** One person's logarithm at one ability. It writes the derivatives of each of their years. */
  private double log(
      WageParameters p,
      int[] rows,
      double[] homeIndex,
      double[] meanWage,
      double ability,
      double[] slopes) {
    double spread = p.spread();
    double precision = 1 / (p.sigma() * p.sigma());
    double product = 1;
    double log = 0;
    int paid = 0;
    for (int t = 0; t < rows.length; t++) {
      int row = rows[t];
      double index = homeIndex[row] + p.alpha() * ability;
      double u = panel.wages()[row] - meanWage[row] - ability;
      boolean seen = !Double.isNaN(u);
      double scale = seen ? -1 : (panel.home()[row] == 1 ? 1 : -1) / spread;
      double z = scale * (seen ? index + p.b() * u : index);
      double mills = StandardNormal.inverseMills(z);
      if (z < -8 || product < 1e-200) {
        log += StandardNormal.logCdf(z);
      } else if (z < 8) {
        product *= StandardNormal.density(z) / mills;
      }
      int at = SLOPES * t;
      slopes[at] = mills * scale;
      if (seen) {
        log -= 0.5 * u * u * precision;
        paid++;
        slopes[at + 1] = u * precision + mills * p.b();
        slopes[at + 2] = -mills * u;
        slopes[at + 3] = u * u * precision - 1;
      } else {
        slopes[at + 1] = 0;
        slopes[at + 2] = -mills * z * p.b() / (precision * spread * spread);
        slopes[at + 3] = slopes[at + 2] * p.b();
      }
    }
    return log
        + Elementary.log(product)
        - paid * (StandardNormal.LOG_ROOT_TWO_PI + Elementary.log(p.sigma()));
  }

  /** By person, the logarithm if their ability were this. */
  double[] logsAt(WageParameters p, double ability) {
    double[] homeIndex = panel.ofHome().times(p.home());
    double[] meanWage = panel.ofWage().times(p.wage());
    return Vectors.generate(
        members.length,
        i ->
            log(
                p,
                members[i],
                homeIndex,
                meanWage,
                ability,
                new double[SLOPES * members[i].length]));
  }

  @Override
  public Contributions at(double[] packed) {
    WageParameters p = shape.unpack(packed);
    double[] points = p.abilities().points();
    double[] logMasses = Elementary.log(p.abilities().masses());
    double[] homeIndex = panel.ofHome().times(p.home());
    double[] meanWage = panel.ofWage().times(p.wage());
    double[] byHome = new double[homeIndex.length];
    double[] byWage = new double[homeIndex.length];
    double[] logs = new double[members.length];
    double[][] rest = new double[packed.length - p.home().length - p.wage().length][members.length];
    double[][] slopes =
        new double[points.length]
            [SLOPES * Stream.of(members).mapToInt(rows -> rows.length).max().orElse(0)];
    double[] shares = new double[points.length];
    for (int i = 0; i < members.length; i++) {
      int[] rows = members[i];
      for (int k = 0; k < points.length; k++) {
        shares[k] = logMasses[k] + log(p, rows, homeIndex, meanWage, points[k], slopes[k]);
      }
      logs[i] = Elementary.softmax(shares);
      for (int k = 0; k < points.length; k++) {
        double home = 0;
        double wage = 0;
        for (int t = 0; t < rows.length; t++) {
          home += shares[k] * slopes[k][SLOPES * t];
          wage += shares[k] * slopes[k][SLOPES * t + 1];
          byHome[rows[t]] += shares[k] * slopes[k][SLOPES * t];
          byWage[rows[t]] += shares[k] * slopes[k][SLOPES * t + 1];
          rest[0][i] += shares[k] * slopes[k][SLOPES * t + 2];
          rest[1][i] += shares[k] * slopes[k][SLOPES * t + 3];
        }
        if (k > 0) {
          rest[2][i] += home * points[k];
          rest[2 + k][i] = p.alpha() * home + wage;
          rest[1 + points.length + k][i] = shares[k] - p.abilities().masses()[k];
        }
      }
    }
    return new Contributions(
        logs,
        byPerson(panel.ofHome(), byHome)
            .append(byPerson(panel.ofWage(), byWage))
            .append(Columns.of(rest)));
  }

  private Columns byPerson(Columns x, double[] slopes) {
    return Columns.of(
        members.length,
        x.list().stream().map(column -> panel.people().sums(column, slopes)).toList());
  }
}
