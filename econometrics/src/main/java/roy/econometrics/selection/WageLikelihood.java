package roy.econometrics.selection;

import java.util.stream.Stream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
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

  /** One person after another, under given parameters and at given abilities. */
  private final class Pass {
    /** By ability, the person's logarithm, and the derivatives of each of their years. */
    final double[] logs;

    final double[][] slopes;

    private final WageParameters p;
    private final double[] abilities;
    private final double[] homeIndex;
    private final double[] meanWage;
    private final double spread;
    private final double precision;
    private final double logScale;

    /** These hold the years at one ability after another. */
    private final double[] indices;

    private final double[] ratios;
    private final double[] densities;

    Pass(WageParameters p, double[] abilities) {
      this.p = p;
      this.abilities = abilities;
      homeIndex = panel.ofHome().times(p.home());
      meanWage = panel.ofWage().times(p.wage());
      spread = p.spread();
      precision = 1 / (p.sigma() * p.sigma());
      logScale = StandardNormal.LOG_ROOT_TWO_PI + Elementary.log(p.sigma());
      int longest = Stream.of(members).mapToInt(rows -> rows.length).max().orElse(0);
      logs = new double[abilities.length];
      slopes = new double[abilities.length][SLOPES * longest];
      indices = new double[abilities.length * longest];
      ratios = new double[indices.length];
      densities = new double[indices.length];
    }

    private double scale(int row) {
      return !Double.isNaN(panel.wages()[row]) ? -1 : (panel.home()[row] == 1 ? 1 : -1) / spread;
    }

    void visit(int[] rows) {
      for (int t = 0; t < rows.length; t++) {
        int row = rows[t];
        double scale = scale(row);
        double gap = panel.wages()[row] - meanWage[row];
        for (int k = 0; k < abilities.length; k++) {
          double index = homeIndex[row] + p.alpha() * abilities[k];
          indices[k * rows.length + t] =
              scale * (Double.isNaN(gap) ? index : index + p.b() * (gap - abilities[k]));
        }
      }
      StandardNormal.inverseMills(indices, abilities.length * rows.length, ratios, densities);
      for (int k = 0; k < abilities.length; k++) {
        logs[k] = log(rows, k, slopes[k]);
      }
    }

    private double log(int[] rows, int k, double[] slopes) {
      double product = 1;
      double log = 0;
      int paid = 0;
      for (int t = 0; t < rows.length; t++) {
        int row = rows[t];
        double u = panel.wages()[row] - meanWage[row] - abilities[k];
        double z = indices[k * rows.length + t];
        double mills = ratios[k * rows.length + t];
        if (z < -8 || product < 1e-200) {
          log += StandardNormal.logCdf(z);
        } else if (z < 8) {
          product *= densities[k * rows.length + t] / mills;
        }
        int at = SLOPES * t;
        slopes[at] = mills * scale(row);
        if (!Double.isNaN(u)) {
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
      return log + Elementary.log(product) - paid * logScale;
    }
  }

  /** By ability and person, the logarithm if that were their ability. */
  double[][] logsAt(WageParameters p, double[] abilities) {
    Pass pass = new Pass(p, abilities);
    double[][] logs = new double[members.length][];
    for (int i = 0; i < members.length; i++) {
      pass.visit(members[i]);
      logs[i] = pass.logs.clone();
    }
    return Matrices.transpose(logs);
  }

  @Override
  public Contributions at(double[] packed) {
    WageParameters p = shape.unpack(packed);
    double[] points = p.abilities().points();
    double[] logMasses = Elementary.log(p.abilities().masses());
    Pass pass = new Pass(p, points);
    double[] byHome = new double[panel.wages().length];
    double[] byWage = new double[byHome.length];
    double[] logs = new double[members.length];
    double[][] rest = new double[packed.length - p.home().length - p.wage().length][members.length];
    double[][] slopes = pass.slopes;
    double[] shares = new double[points.length];
    for (int i = 0; i < members.length; i++) {
      int[] rows = members[i];
      pass.visit(rows);
      for (int k = 0; k < points.length; k++) {
        shares[k] = logMasses[k] + pass.logs[k];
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
