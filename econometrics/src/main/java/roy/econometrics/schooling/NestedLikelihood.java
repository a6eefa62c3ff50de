package roy.econometrics.schooling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.LeastSquares;
import roy.econometrics.optimize.Likelihood;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/** Equation 17, with the model solved anew at each point. Its scores are central differences. */
public final class NestedLikelihood implements Likelihood {
  private static final double STEP = 2e-5;

  /** Wages leave ability a normal distribution, round which these few points are laid. */
  private static final Quadrature ABILITIES = Quadrature.normal(1, 7);

  private static final Quadrature COSTS = Quadrature.normal(1, 5);

  private final TasteLayout layout;
  private final SchoolingModel model;
  private final List<Student> students;

  public NestedLikelihood(TasteLayout layout, List<Student> students) {
    this.layout = layout;
    this.model = layout.model;
    this.students = students;
  }

  @Override
  public Contributions at(double[] parameters) {
    LeastSquares.Residuals found =
        LeastSquares.differenced(this::logs, parameters, layout.steps(STEP));
    return new Contributions(found.values(), found.slopes());
  }

  double[] logs(double[] parameters) {
    Solution solution = new Solution(model, layout.unpack(parameters), students, new double[2]);
    double[] logs = new double[students.size()];
    for (int i = 0; i < logs.length; i++) {
      logs[i] = log(solution, students.get(i));
    }
    return logs;
  }

  private double log(Solution solution, Student student) {
    Tastes tastes = solution.tastes;
    int level = student.level();
    int start = model.starts().get(level);
    double known = tastes.index(level, student, 0);
    double count = 0;
    double sum = 0;
    double squares = 0;
    int experience = 0;
    for (int row = 0; row < student.ages().length; row++) {
      if (!Double.isNaN(student.wages()[row])) {
        double error =
            student.wages()[row]
                - known
                - tastes.profile(
                    level, model.participation() ? experience : student.ages()[row] - start);
        count++;
        sum += error;
        squares += error * error;
      }
      experience += student.ages()[row] >= start && student.working()[row] ? 1 : 0;
    }
    double variance = tastes.sigmas()[level] * tastes.sigmas()[level];
    double loading = tastes.loadings()[level];
    double prior = tastes.hidden()[0][0] * tastes.hidden()[0][0];
    double posterior = prior / (1 + prior * count * loading * loading / variance);
    double mean = posterior * loading * sum / variance;
    double log = -count * (StandardNormal.LOG_ROOT_TWO_PI + Elementary.log(variance) / 2);
    List<Solution.Node> nodes = solution.nodes(mean, Math.sqrt(posterior), ABILITIES, COSTS);
    double[] terms = new double[nodes.size()];
    double working = 0;
    for (int k = 0; k < terms.length; k++) {
      Solution.Node node = nodes.get(k);
      double shift = loading * node.ability();
      if (model.participation() && (k == 0 || node.ability() != nodes.get(k - 1).ability())) {
        working = participation(solution, student, known + shift);
      }
      terms[k] =
          Elementary.log(
                  node.weight() * Math.max(1e-300, solution.probabilities(student, node)[level]))
              + working
              - (model.types() == 0
                  ? 0
                  : (squares - shift * (2 * sum - count * shift)) / (2 * variance));
    }
    return log
        + Elementary.softmax(terms)
        + (model.types() > 0
            ? 0
            : (Elementary.log(posterior / prior) - (squares - loading * sum * mean) / variance)
                / 2);
  }

  /**
   * The logarithm of the chance of each year's work or staying home, given the wages that are seen.
   */
  private double participation(Solution solution, Student student, double index) {
    int level = student.level();
    WorkingLife life = solution.lives.get(level);
    double[] weights = life.weights(index);
    double log = 0;
    int experience = 0;
    for (int row = 0; row < student.ages().length; row++) {
      int year = student.ages()[row] - model.starts().get(level);
      if (year >= 0) {
        double lead = life.lead(year, experience, weights);
        boolean seen = !Double.isNaN(student.wages()[row]);
        double chance = seen ? StandardNormal.cdf(life.gain(student.wages()[row], lead)) : 0;
        for (int k = 0; !seen && k < WorkingLife.SHOCKS.size(); k++) {
          double gain =
              life.gain(
                  index
                      + solution.tastes.profile(level, experience)
                      + solution.tastes.sigmas()[level] * WorkingLife.SHOCKS.nodes()[k][0],
                  lead);
          chance +=
              WorkingLife.SHOCKS.weights()[k]
                  * StandardNormal.cdf(student.working()[row] ? gain : -gain);
        }
        log += Elementary.log(Math.max(1e-300, chance));
        experience += student.working()[row] ? 1 : 0;
      }
    }
    return log;
  }

  /** Least squares for wages, and costs and leisure that give about the shares in the data. */
  public double[] start() {
    double[] wages =
        students.stream()
            .flatMapToDouble(s -> Arrays.stream(s.wages()))
            .filter(w -> !Double.isNaN(w))
            .toArray();
    double typical = Elementary.exp(Vectors.sum(wages) / wages.length);
    Tastes tastes = layout.blank((1 - model.discount()) * 2 / typical);
    IntStream.range(0, 3).forEach(level -> startWages(tastes, level));
    double deviation = tastes.sigmas()[0];
    Arrays.setAll(
        tastes.hidden()[0],
        k ->
            model.types() == 0
                ? (k == 0 || model.costFactors() == 2 ? deviation : 0)
                : 2 * deviation * k / Math.max(1, model.types() - 1));
    for (int level = 0; level < 3 && model.types() > 1; level++) {
      tastes.wages()[level][0] -= deviation;
    }
    Arrays.fill(
        tastes.costLoadings(),
        model.types() > 1 || (model.types() == 0 && model.costFactors() > 0) ? -0.3 : 0);
    tastes.leisure()[4] = tastes.moneyWeight() * typical;
    for (int level = 2; level > 0; level--) {
      int at = level;
      double share =
          (double) students.stream().filter(s -> s.level() >= at).count()
              / students.stream().filter(s -> s.level() >= at - 1).count();
      Solution solution = new Solution(model, tastes, students, new double[2]);
      Solution.Node middle = new Solution.Node(model.types() > 1 ? deviation : 0, 0, 1);
      tastes.costs()[level - 1][0] =
          Vectors.sum(
                      students.stream()
                          .mapToDouble(
                              s ->
                                  solution.values(s, middle)[at - 1]
                                      - solution.work(at - 1, s, middle))
                          .toArray())
                  / students.size()
              - StandardNormal.quantile(share);
    }
    return layout.pack(tastes);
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
