package roy.econometrics.schooling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/** The model solved at some parameters: rules 8 and 9 for any person. */
public final class Solution {
  /** An ability and a cost, with their probability. */
  record Node(double ability, double cost, double weight) {}

  private static final Quadrature ABILITIES = Quadrature.normal(1, 21);

  /** For the part of a person's cost that is apart from their ability. */
  static final Quadrature COSTS = Quadrature.normal(1, 11);

  final SchoolingModel model;
  final Tastes tastes;
  final List<WorkingLife> lives;
  final double[] patience;

  /** By later level, utility that a subsidy adds. */
  private final double[] bonus;

  /** {@code subsidies} are money for each year of each later level. */
  public Solution(SchoolingModel model, Tastes tastes, double[] subsidies) {
    this.model = model;
    this.tastes = tastes;
    lives =
        IntStream.range(0, 3)
            .mapToObj(
                level ->
                    model.participation()
                        ? new ChosenWork(model, tastes, level)
                        : new ContinuousWork(model, tastes, level))
            .toList();
    patience = new double[] {model.patience(1), model.patience(2)};
    bonus =
        Vectors.generate(
            2,
            k -> tastes.moneyWeight() * subsidies[k] * (1 - patience[k]) / (1 - model.discount()));
  }

  /** The types, or a quadrature over the factors. */
  List<Node> population() {
    return nodes(ABILITIES, COSTS);
  }

  private List<Node> nodes(Quadrature abilities, Quadrature costs) {
    double[][] hidden = tastes.hidden();
    List<Node> nodes = new ArrayList<>();
    for (int type = 0; type < model.types(); type++) {
      nodes.add(
          new Node(hidden[0][type], hidden[1][type], hidden[2][type] / Vectors.sum(hidden[2])));
    }
    for (int a = 0; a < abilities.size() && model.types() == 0; a++) {
      double ability = hidden[0][0] * abilities.nodes()[a][0];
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
        new Quadrature(new double[][] {{first}}, new double[] {1}),
        new Quadrature(new double[][] {{second}}, new double[] {1}));
  }

  /** The value of work at each level. */
  double[] work(Student student, double ability) {
    double[] values = new double[3];
    for (int level = 0; level < 3; level++) {
      values[level] = lives.get(level).value(tastes.index(level, student, ability));
    }
    return values;
  }

  LevelChance chance(Student student, double[] work, double ownCost) {
    return new LevelChance(
        work,
        patience,
        tastes.cost(1, student, ownCost) - bonus[0],
        tastes.cost(2, student, ownCost) - bonus[1]);
  }

  /** By level. */
  double[] probabilities(Student student, Node node) {
    return chance(student, work(student, node.ability()), node.cost()).all();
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
    WorkingLife.Rule rule = lives.get(level).rule(index);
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
        working[row] = rule.works(ages[row] - start, experience, wage, shocks[at + 1]);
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
    return simulate(student, level -> student, random);
  }

  /** The same, for someone whose years in the data depend on the level at which they end. */
  Student simulate(Student student, IntFunction<Student> seen, RandomStream random) {
    List<Node> nodes = nodes(random.normal(), random.normal());
    Node node =
        nodes.get(Variates.category(random, nodes.stream().mapToDouble(Node::weight).toArray()));
    LevelChance chance = chance(student, work(student, node.ability()), node.cost());
    int level =
        chance.first + random.normal() < 0 ? 0 : chance.second + random.normal() < 0 ? 1 : 2;
    return live(seen.apply(level), level, node.ability(), random.normals(2 * model.years(0)));
  }

  /**
   * A new sample of the same people, with years and wages missing as they are for similar people at
   * each level.
   */
  public List<Student> redraw(List<Student> students, RandomStream random) {
    Student[][] seen = SeenYears.of(students, SeenYears.covariates(students), random);
    return IntStream.range(0, seen.length)
        .mapToObj(i -> simulate(students.get(i), level -> seen[i][level], random))
        .toList();
  }
}
