package roy.econometrics.schooling;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/** The model solved at some parameters: rules 8 and 9 for any person. */
public final class Solution {
  /** An ability and a cost, with their probability. */
  record Node(double ability, double cost, double weight) {}

  /** With factors, the values of work are tabulated up to so many deviations of ability. */
  private static final double REACH = 4.5;

  final SchoolingModel model;
  final Tastes tastes;
  final List<WorkingLife> lives;
  private final double[] patience;

  /** By later level, utility that a subsidy adds. */
  private final double[] bonus;

  /** {@code subsidies} are money for each year of each later level. */
  public Solution(SchoolingModel model, Tastes tastes, List<Student> students, double[] subsidies) {
    this.model = model;
    this.tastes = tastes;
    double[] ends =
        model.types() > 0
            ? tastes.hidden()[0]
            : new double[] {-REACH * tastes.hidden()[0][0], REACH * tastes.hidden()[0][0]};
    lives =
        IntStream.range(0, 3)
            .mapToObj(
                level -> {
                  double[] known =
                      students.stream()
                          .limit(model.participation() ? students.size() : 1)
                          .mapToDouble(student -> tastes.index(level, student, 0))
                          .toArray();
                  double[] hidden = Vectors.scaled(ends, tastes.loadings()[level]);
                  return new WorkingLife(
                      model,
                      tastes,
                      level,
                      Vectors.min(known) + Vectors.min(hidden) - 0.01,
                      Vectors.max(known) + Vectors.max(hidden) + 0.01);
                })
            .toList();
    patience = new double[] {model.patience(1), model.patience(2)};
    bonus =
        Vectors.generate(
            2,
            k -> tastes.moneyWeight() * subsidies[k] * (1 - patience[k]) / (1 - model.discount()));
  }

  /** The types, or a quadrature round a normal distribution of ability. */
  List<Node> nodes(double mean, double deviation, Quadrature abilities, Quadrature costs) {
    double[][] hidden = tastes.hidden();
    List<Node> nodes = new ArrayList<>();
    for (int type = 0; type < model.types(); type++) {
      nodes.add(
          new Node(hidden[0][type], hidden[1][type], hidden[2][type] / Vectors.sum(hidden[2])));
    }
    for (int a = 0; a < abilities.size() && model.types() == 0; a++) {
      double ability = mean + deviation * abilities.nodes()[a][0];
      for (int c = 0; c < (model.costFactors() == 2 ? costs.size() : 1); c++) {
        nodes.add(
            model.costFactors() == 2
                ? new Node(
                    ability,
                    ability + hidden[0][1] * costs.nodes()[c][0],
                    abilities.weights()[a] * costs.weights()[c])
                : new Node(ability, ability, abilities.weights()[a]));
      }
    }
    return nodes;
  }

  /** The types, or one draw of the factors from two standard normals. */
  List<Node> nodes(double first, double second) {
    return nodes(
        0,
        tastes.hidden()[0][0],
        new Quadrature(new double[][] {{first}}, new double[] {1}),
        new Quadrature(new double[][] {{second}}, new double[] {1}));
  }

  double work(int level, Student student, Node node) {
    return lives.get(level).value(tastes.index(level, student, node.ability()));
  }

  /**
   * The value of going on to each later level, before its shock. The first has the option of the
   * second.
   */
  double[] values(Student student, Node node) {
    double college =
        patience[1] * work(2, student, node) - tastes.cost(2, student, node.cost()) + bonus[1];
    double stopping = work(1, student, node);
    return new double[] {
      patience[0] * (stopping + WorkingLife.surplus(college - stopping))
          - tastes.cost(1, student, node.cost())
          + bonus[0],
      college,
      stopping
    };
  }

  /** By level. */
  double[] probabilities(Student student, Node node) {
    double[] values = values(student, node);
    double first = values[0] - work(0, student, node);
    double second = values[1] - values[2];
    double smallFirst = StandardNormal.cdf(-Math.abs(first));
    double smallSecond = StandardNormal.cdf(-Math.abs(second));
    double goes = first < 0 ? smallFirst : 1 - smallFirst;
    return new double[] {
      first < 0 ? 1 - smallFirst : smallFirst,
      goes * (second < 0 ? 1 - smallSecond : smallSecond),
      goes * (second < 0 ? smallSecond : 1 - smallSecond)
    };
  }

  /**
   * A life at some level, at the person's ages. A wage that is missing for a worker stays so.
   *
   * @param shocks two standard normals for each age from the first start on
   */
  Student live(Student student, int level, double ability, double[] shocks) {
    int[] ages = student.ages();
    double[] wages = Vectors.constant(ages.length, Double.NaN);
    boolean[] working = new boolean[ages.length];
    double index = tastes.index(level, student, ability);
    double[] weights = lives.get(level).weights(index);
    int start = model.starts().get(level);
    int ownStart = model.starts().get(student.level());
    int first = model.starts().get(0);
    int experience = 0;
    for (int row = 0; row < ages.length; row++) {
      if (ages[row] >= start) {
        int at = 2 * (ages[row] - first);
        double wage =
            index
                + tastes.profile(level, model.participation() ? experience : ages[row] - start)
                + tastes.sigmas()[level] * shocks[at];
        working[row] =
            !model.participation()
                || lives
                            .get(level)
                            .gain(
                                wage, lives.get(level).lead(ages[row] - start, experience, weights))
                        + shocks[at + 1]
                    > 0;
        experience += working[row] ? 1 : 0;
        wages[row] =
            working[row]
                    && !(ages[row] >= ownStart
                        && student.working()[row]
                        && Double.isNaN(student.wages()[row]))
                ? wage
                : Double.NaN;
      }
    }
    return new Student(student.ofWage(), student.ofCost(), level, ages, wages, working);
  }

  /** Follows the rules with drawn shocks. */
  public Student simulate(Student student, RandomStream random) {
    List<Node> nodes = nodes(random.normal(), random.normal());
    Node node =
        nodes.get(Variates.category(random, nodes.stream().mapToDouble(Node::weight).toArray()));
    double[] values = values(student, node);
    int level =
        values[0] + random.normal() < work(0, student, node)
            ? 0
            : values[1] + random.normal() < values[2] ? 1 : 2;
    return live(student, level, node.ability(), random.normals(2 * model.years(0)));
  }
}
