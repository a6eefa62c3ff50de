package roy.econometrics.schooling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * Where the searches of the likelihood start. Wages show how far apart people are within a level,
 * but not whether those who do well there would do well at another. So there is a local maximum for
 * each sign of the two later levels' loadings, and a search seldom crosses from one to another.
 */
public final class StartingTastes {
  /** Each pair of signs twice, so that the best maximum can be reached twice. */
  public static final int USUAL_COUNT = 8;

  private final TasteLayout layout;
  private final SchoolingModel model;
  private final List<Student> students;

  public StartingTastes(TasteLayout layout, List<Student> students) {
    this.layout = layout;
    this.model = layout.model;
    this.students = students;
  }

  /**
   * Least squares for wages, and costs and leisure that give about the shares in the data. In the
   * first four starts the able have lower costs. In the next four they have higher ones, and
   * ability and money count for less. Later ones take the signs in turn, and draw the rest.
   *
   * @param number from 1
   */
  public double[] start(int number) {
    double[] wages =
        students.stream()
            .flatMapToDouble(s -> Arrays.stream(s.wages()))
            .filter(w -> !Double.isNaN(w))
            .toArray();
    double typical = Elementary.exp(Vectors.sum(wages) / wages.length);
    int round = model.types() == 1 ? number - 1 : (number - 1) / 4;
    RandomStream random = RandomStream.of(0, number);
    DoubleSupplier size =
        () -> round == 0 ? 1 : round == 1 ? 0.6 : Elementary.exp(0.5 * random.normal() - 0.2);
    Tastes tastes = layout.blank(size.getAsDouble() * (1 - model.discount()) * 2 / typical);
    IntStream.range(0, 3).forEach(level -> startWages(tastes, level));
    double meanAbility = 0;
    if (model.types() != 1) {
      for (int k = 0; k < 2; k++) {
        tastes.loadings()[k + 1] =
            (((number - 1) >> (1 - k) & 1) == 0 ? 1 : -1) * size.getAsDouble();
        if (model.types() > 1 || model.costFactors() > 0) {
          tastes.costLoadings()[k] = round == 0 ? -0.3 : round == 1 ? 0.3 : 0.5 * random.normal();
        }
      }
      meanAbility = spreadAbilities(tastes, size);
    }
    tastes.leisure()[4] = tastes.moneyWeight() * typical;
    startCosts(tastes, meanAbility);
    return layout.pack(tastes);
  }

  /** Gives the mean ability, which it takes out of the wages' intercepts. */
  private double spreadAbilities(Tastes tastes, DoubleSupplier size) {
    double deviation = tastes.sigmas()[0];
    double[] abilities = tastes.hidden()[0];
    if (model.types() == 0) {
      Arrays.setAll(abilities, k -> k == 0 || model.costFactors() == 2 ? deviation : 0);
      return 0;
    }
    for (int type = 1; type < abilities.length; type++) {
      abilities[type] = 2 * deviation * type / (abilities.length - 1);
      tastes.hidden()[2][type] = size.getAsDouble();
    }
    double mean = Vectors.mean(abilities, tastes.hidden()[2]);
    IntStream.range(0, 3)
        .forEach(level -> tastes.wages()[level][0] -= tastes.loadings()[level] * mean);
    return mean;
  }

  private void startCosts(Tastes tastes, double ability) {
    Solution solution = new Solution(model, tastes, new double[2]);
    for (int level = 2; level > 0; level--) {
      int at = level;
      double share =
          (double) students.stream().filter(s -> s.level() >= at).count()
              / students.stream().filter(s -> s.level() >= at - 1).count();
      double[] indices =
          students.stream()
              .map(s -> solution.chance(s, solution.work(s, ability), 0))
              .mapToDouble(chance -> at == 1 ? chance.first : chance.second)
              .toArray();
      tastes.costs()[level - 1][0] =
          Vectors.sum(indices) / indices.length - StandardNormal.quantile(share);
    }
  }

  private void startWages(Tastes tastes, int level) {
    List<double[]> rows = new ArrayList<>();
    for (Student student : students) {
      for (int row = 0; row < student.ages().length && student.level() == level; row++) {
        double x = student.ages()[row] - model.starts().get(level);
        if (!Double.isNaN(student.wages()[row])) {
          rows.add(
              Vectors.concat(
                  student.ofWage(), new double[] {x, x * x / 100, student.wages()[row]}));
        }
      }
    }
    int width = tastes.wages()[level].length;
    Columns all = Columns.ofRows(rows, width + 1);
    if (rows.size() < 2 * width || Basis.of(all).rank() <= width) {
      throw new EstimationException(
          "The wages of the level %s are too few, or their terms are collinear.",
          SchoolingModel.LEVELS.get(level));
    }
    LinearFit fit =
        LinearRegression.fit(LinearProblem.of(all.get(width), all.range(0, width), Vcov.CLASSICAL));
    tastes.wages()[level] = fit.coefficients();
    tastes.sigmas()[level] =
        Math.sqrt(fit.weightedSquares() / rows.size() / (model.types() == 1 ? 1 : 2));
  }
}
