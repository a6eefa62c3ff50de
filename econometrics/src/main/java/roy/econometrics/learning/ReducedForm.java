package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The flexible logit that stands in for the choices of people of one status (section 5.5). Its
 * parameters are those of each group of alternatives in turn, and then an intercept for each way of
 * combining school and work.
 */
public final class ReducedForm {
  /**
   * As a prior this says that a dummy, a unit of belief, or a deviation of any other term moves an
   * index by less than about ten.
   */
  private static final double RIDGE = 0.01;

  private final LearningModel model;
  private final Regressor[] terms;
  private final int alternatives;
  private final List<int[]> groups = new ArrayList<>();
  private final int[] combined;

  public ReducedForm(LearningModel model, int status) {
    this.model = model;
    this.terms = model.probabilities().get(status);
    List<Menu.Alternative> menu = model.menu().alternatives(status);
    alternatives = menu.size();
    Function<Predicate<Menu.Alternative>, int[]> where =
        test -> IntStream.range(1, alternatives).filter(a -> test.test(menu.get(a))).toArray();
    if (model.byAlternative()) {
      IntStream.range(1, alternatives).forEach(a -> groups.add(new int[] {a}));
    } else {
      IntStream.range(0, model.slots().schools())
          .forEach(school -> groups.add(where.apply(a -> a.school() == school)));
      IntStream.range(0, model.slots().jobs())
          .forEach(job -> groups.add(where.apply(a -> a.job() == job)));
      groups.removeIf(group -> group.length == 0);
    }
    combined =
        where.apply(a -> !model.byAlternative() && a.school() != Menu.NONE && a.job() != Menu.NONE);
  }

  public int size() {
    return groups.size() * terms.length + combined.length;
  }

  ConditionalLogit logit(LogitColumns x) {
    List<ConditionalLogit.Block> blocks = new ArrayList<>();
    IntStream.range(0, groups.size())
        .forEach(g -> blocks.addAll(x.blocks(groups.get(g), g * terms.length)));
    IntStream.range(0, combined.length)
        .forEach(c -> blocks.add(x.intercept(combined[c], groups.size() * terms.length + c)));
    return new ConditionalLogit(
        size(), blocks, ConditionalLogit.noOffsets(x.rows().length, alternatives));
  }

  /** A weak prior, which keeps probabilities off zero where few people are. */
  double[] precisions(LogitColumns x) {
    double[] byTerm = Vectors.constant(terms.length, RIDGE);
    for (int k = 0; k < x.knownTerms().length; k++) {
      double[] column = x.known().get(k);
      if (terms[x.knownTerms()[k]].belief() == Menu.NONE
          && Vectors.where(column, value -> value != 0 && value != 1).length > 0) {
        double spread = Vectors.deviation(column, x.known().get(0));
        byTerm[x.knownTerms()[k]] *= spread > 0 ? spread * spread : 1;
      }
    }
    byTerm[0] *= RIDGE;
    return Vectors.generate(
        size(), p -> p < groups.size() * terms.length ? byTerm[p % terms.length] : RIDGE);
  }

  /**
   * The derivatives of a weighted sum of the alternatives' indices with respect to the parameters.
   */
  double[] slopes(double[] traits, double[] state, double[] beliefs, double[] weights) {
    double[] values = new double[terms.length];
    for (int j = 0; j < values.length; j++) {
      values[j] = terms[j].value(traits, state, beliefs);
    }
    double[] slopes = new double[size()];
    for (int g = 0; g < groups.size(); g++) {
      double weight = Vectors.sum(Vectors.take(weights, groups.get(g)));
      for (int j = 0; j < values.length; j++) {
        slopes[g * terms.length + j] = weight * values[j];
      }
    }
    System.arraycopy(
        Vectors.take(weights, combined), 0, slopes, groups.size() * terms.length, combined.length);
    return slopes;
  }

  /** The probabilities of all statuses, for one thread. */
  public static ChoiceProbabilities of(LearningModel model, double[][] coefficients) {
    List<ChoiceProbabilities> byStatus =
        IntStream.range(0, coefficients.length)
            .<ChoiceProbabilities>mapToObj(
                s -> new ReducedForm(model, s).new Fitted(coefficients[s]))
            .toList();
    return (traits, state, beliefs, directions) ->
        byStatus.get(Menu.status(state)).expectedLogs(traits, state, beliefs, directions);
  }

  private final class Fitted implements ChoiceProbabilities {
    /** By group and term. */
    private final double[][] slopes;

    private final double[][] recentMoves = new double[1024][];
    private final double[][][] recentFactors = new double[recentMoves.length][][];
    private final double[] ones = Vectors.constant(alternatives, 1);
    private final double[] intercepts = new double[alternatives];
    private final int[][] members = groups.toArray(int[][]::new);
    private final int[] believed =
        IntStream.range(0, terms.length).filter(j -> terms[j].belief() != Menu.NONE).toArray();
    private final Quadrature rule = Quadrature.normal(1, model.points());

    Fitted(double[] coefficients) {
      slopes =
          IntStream.range(0, members.length)
              .mapToObj(
                  g -> Arrays.copyOfRange(coefficients, g * terms.length, (g + 1) * terms.length))
              .toArray(double[][]::new);
      for (int c = 0; c < combined.length; c++) {
        intercepts[combined[c]] = coefficients[members.length * terms.length + c];
      }
    }

    @Override
    public double[] expectedLogs(
        double[] traits, double[] state, double[] beliefs, List<double[]> directions) {
      double[] known = new double[terms.length];
      for (int j = 0; j < known.length; j++) {
        known[j] = terms[j].known(traits, state);
      }
      double[] values = known.clone();
      for (int j : believed) {
        values[j] *= beliefs[terms[j].belief()];
      }
      double[] index = intercepts.clone();
      for (int g = 0; g < members.length; g++) {
        double own = Vectors.dot(slopes[g], values);
        for (int a : members[g]) {
          index[a] += own;
        }
      }
      double[] shares = index.clone();
      double logSum = Elementary.softmax(shares);
      double[][][] factors = new double[directions.size()][][];
      for (int d = 0; d < factors.length; d++) {
        factors[d] = factors(known, directions.get(d));
      }
      logSum += expectedLogSum(shares, factors, 0);
      for (int a = 0; a < alternatives; a++) {
        index[a] -= logSum;
      }
      return index;
    }

    /** By node and alternative, what a move along one direction multiplies its odds by. */
    private double[][] factors(double[] known, double[] direction) {
      double[] moves = new double[members.length];
      for (int g = 0; g < moves.length; g++) {
        for (int j : believed) {
          moves[g] += slopes[g][j] * known[j] * direction[terms[j].belief()];
        }
      }
      // The paths from one state meet the same few directions again and again.
      int place = Arrays.hashCode(moves) & (recentMoves.length - 1);
      if (!Arrays.equals(moves, recentMoves[place])) {
        recentMoves[place] = moves;
        recentFactors[place] = new double[rule.size()][];
        for (int node = 0; node < rule.size(); node++) {
          double[] own = ones.clone();
          for (int g = 0; g < moves.length; g++) {
            double factor = Elementary.exp(rule.nodes()[node][0] * moves[g]);
            for (int a : members[g]) {
              own[a] *= factor;
            }
          }
          recentFactors[place][node] = own;
        }
      }
      return recentFactors[place];
    }

    private double expectedLogSum(double[] odds, double[][][] factors, int dimension) {
      double sum = 0;
      for (int node = 0; dimension < factors.length && node < rule.size(); node++) {
        double[] own = factors[dimension][node];
        sum +=
            rule.weights()[node]
                * (dimension == factors.length - 1
                    ? Elementary.log(Vectors.dot(odds, own))
                    : expectedLogSum(Vectors.product(odds, own), factors, dimension + 1));
      }
      return sum;
    }
  }
}
