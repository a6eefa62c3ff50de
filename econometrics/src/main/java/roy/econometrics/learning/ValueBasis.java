package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * The functions whose sum approximates the value of one period and status. Each has a closed form
 * for its mean over the signals and shocks that are yet to come, so the solution needs no
 * quadrature.
 *
 * <p>Value is convex in how much better a school or a job is than the rest, since one can leave it.
 * So each school and job gets an index: the linear fit of that advantage. The functions are the
 * {@link StateVariables}, the products of the indices, and softened kinks in each index and in the
 * difference of any two schools or jobs. Each kink stands twice: as it is, and as it is expected to
 * be once the abilities are known. Their difference, with the variances of the indices, carries the
 * value of what is left to learn.
 */
final class ValueBasis {
  /** Of a school's index. A job's has one fewer. */
  private static final int KNOTS = 4;

  /** Of a difference of two indices, and of a school's index in each year of schooling. */
  private static final int MIDDLE_KNOTS = 2;

  /**
   * A kink is rounded by a normal whose standard deviation is this part of the step between knots.
   */
  private static final double SOFT = 0.7;

  /** The knots share out so many standard deviations of an index, either side of its mean. */
  private static final double REACH = 2;

  /**
   * Kinks in the first index less the second, or in the first alone.
   *
   * @param knots where they lie, with {@code softness} the variance that rounds them
   * @param school whose being open they need, or {@link Menu#NONE}
   */
  private record Kinks(
      int first, int second, double[] knots, double softness, int school, boolean byYears) {}

  private final Menu menu;
  private final Horizon horizon;
  private final int abilities;
  private final Regressor[] variables;

  /** By index, the coefficients of the variables and then the intercept. */
  private final double[][] indices;

  private final int[] believed;
  private final Kinks[] kinks;
  private final boolean uncertain;
  private final int groups;

  /** With the constant, which is the last. */
  final int size;

  /**
   * {@code advantages} are by school or job, and by point; they are not finite where it is closed.
   */
  ValueBasis(
      LearningModel model,
      Horizon horizon,
      Regressor[] variables,
      List<Situation> points,
      Map<Integer, double[]> advantages) {
    menu = model.menu();
    this.horizon = horizon;
    abilities = model.abilities();
    this.variables = variables;
    believed =
        IntStream.range(0, variables.length)
            .filter(j -> variables[j].belief() != Menu.NONE)
            .toArray();
    uncertain = points.stream().anyMatch(point -> Vectors.max(point.beliefs().variances()) > 0);
    groups =
        Menu.status(points.get(0).state()) == 0
            ? (int)
                Math.min(
                    StateVariables.MOST_DUMMIES - 1,
                    points.stream()
                        .mapToDouble(point -> point.state()[Slots.SCHOOL_YEARS])
                        .max()
                        .orElse(0))
            : 0;
    Columns x =
        Columns.of(
            points.size(),
            Stream.of(variables)
                .map(
                    term ->
                        points.stream()
                            .mapToDouble(
                                point ->
                                    term.value(point.traits(), point.state(), point.beliefs().mean))
                            .toArray())
                .toList());
    Ridge everywhere = new Ridge(x);
    List<double[]> fits = new ArrayList<>();
    List<double[]> fitted = new ArrayList<>();
    List<Integer> components = new ArrayList<>();
    advantages.forEach(
        (component, values) -> {
          int[] open = Vectors.where(values, Double::isFinite);
          if (open.length > 2 * variables.length) {
            double[] fit =
                open.length == values.length
                    ? everywhere.fit(values)
                    : new Ridge(x.take(open)).fit(Vectors.take(values, open));
            fits.add(fit);
            fitted.add(
                Vectors.map(
                    x.times(Arrays.copyOf(fit, variables.length)), z -> z + fit[variables.length]));
            components.add(component);
          }
        });
    int schools = menu.schools().size();
    List<Kinks> all = new ArrayList<>();
    for (int i = 0; i < fits.size(); i++) {
      boolean school = components.get(i) < schools;
      all.add(
          kinks(
              i,
              Menu.NONE,
              fitted.get(i),
              school ? KNOTS : KNOTS - 1,
              school ? components.get(i) : Menu.NONE,
              false));
      if (school && groups > 0) {
        all.add(kinks(i, Menu.NONE, fitted.get(i), MIDDLE_KNOTS, components.get(i), true));
      }
      for (int j = 0; j < i; j++) {
        if (school == components.get(j) < schools) {
          all.add(
              kinks(
                  i,
                  j,
                  Vectors.plus(fitted.get(i), -1, fitted.get(j)),
                  MIDDLE_KNOTS,
                  Menu.NONE,
                  false));
        }
      }
    }
    kinks = all.toArray(Kinks[]::new);
    indices = fits.toArray(double[][]::new);
    int products = indices.length * (indices.length + 1) / 2;
    size =
        variables.length
            + (uncertain ? 2 : 1) * products
            + all.stream().mapToInt(this::width).sum()
            + 1;
  }

  private static Kinks kinks(
      int first, int second, double[] index, int count, int school, boolean byYears) {
    double[] ones = Vectors.constant(index.length, 1);
    double mean = Vectors.mean(index, ones);
    double step = 2 * REACH * (Vectors.deviation(index, ones) + 0.1) / count;
    return new Kinks(
        first,
        second,
        Vectors.generate(count, k -> mean + (k - (count - 1) / 2.0) * step),
        SOFT * SOFT * step * step,
        school,
        byYears);
  }

  private int width(Kinks own) {
    return own.knots().length * (own.byYears() ? groups : uncertain ? 2 : 1);
  }

  /**
   * Fills in the functions' expected values.
   *
   * @param expected the mean of {@link Beliefs#mean} then
   * @param left the beliefs then, of which only the covariance is read
   * @param news what each of some independent standard normals adds to that mean
   */
  void expect(
      double[] traits,
      double[] state,
      double[] expected,
      Beliefs left,
      List<double[]> news,
      double[] values) {
    int count = indices.length;
    for (int j = 0; j < variables.length; j++) {
      values[j] = variables[j].value(traits, state, expected);
    }
    double[] z = new double[count];
    for (int i = 0; i < count; i++) {
      double[] index = indices[i];
      double sum = index[variables.length];
      for (int j = 0; j < variables.length; j++) {
        sum += index[j] * values[j];
      }
      z[i] = sum;
    }
    int width = expected.length;
    double[] loadings = new double[count * width];
    for (int j : believed) {
      double known = variables[j].known(traits, state);
      for (int i = 0, at = variables[j].belief(); i < count && known != 0; i++, at += width) {
        loadings[at] += indices[i][j] * known;
      }
    }
    double[] moves = covariances(loadings, width, news);
    double[] later = uncertain ? covariances(loadings, width, left) : moves;
    int at = variables.length;
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        values[at++] = z[i] * z[j] + moves[i * count + j];
        if (uncertain) {
          values[at++] = later[i * count + j];
        }
      }
    }
    for (Kinks own : kinks) {
      double index = own.second() == Menu.NONE ? z[own.first()] : z[own.first()] - z[own.second()];
      double near = own.softness() + variance(own, moves);
      int knots = own.knots().length;
      int group = (int) Math.min(groups, state[Slots.SCHOOL_YEARS]) - 1;
      boolean open = own.school() == Menu.NONE || horizon.allows(menu, state, own.school());
      if (!open || own.byYears()) {
        Arrays.fill(values, at, at + width(own), 0);
      }
      if (open && !own.byYears()) {
        fill(values, at, own.knots(), index, near);
        if (uncertain) {
          fill(values, at + knots, own.knots(), index, near + variance(own, later));
        }
      } else if (open && group >= 0) {
        fill(
            values,
            at + group * knots,
            own.knots(),
            index,
            near + (uncertain ? variance(own, later) / 2 : 0));
      }
      at += width(own);
    }
    values[at] = 1;
  }

  private double variance(Kinks own, double[] covariances) {
    int count = indices.length;
    int i = own.first();
    int j = own.second();
    return Math.max(
        0,
        covariances[i * count + i]
            + (j == Menu.NONE ? 0 : covariances[j * count + j] - 2 * covariances[i * count + j]));
  }

  private static void fill(
      double[] values, int from, double[] knots, double index, double variance) {
    double deviation = Math.sqrt(variance);
    double scale = 1 / deviation;
    for (int k = 0; k < knots.length; k++) {
      values[from + k] = deviation * Softened.kink((index - knots[k]) * scale);
    }
  }

  /** The lower triangle of the indices' covariance that some news causes. */
  private double[] covariances(double[] loadings, int width, List<double[]> news) {
    int count = indices.length;
    double[] covariances = new double[count * count];
    double[] moves = new double[count];
    for (double[] direction : news) {
      for (int i = 0; i < count; i++) {
        double move = 0;
        for (int b = 0; b < width; b++) {
          move += loadings[i * width + b] * direction[b];
        }
        moves[i] = move;
        for (int j = 0; j <= i; j++) {
          covariances[i * count + j] += move * moves[j];
        }
      }
    }
    return covariances;
  }

  /** The same for all that is still unknown of the abilities. */
  private double[] covariances(double[] loadings, int width, Beliefs left) {
    int count = indices.length;
    double[] covariances = new double[count * count];
    double[] lean = new double[abilities];
    for (int i = 0; i < count; i++) {
      for (int a = 0; a < abilities; a++) {
        double sum = 0;
        for (int b = 0; b < abilities; b++) {
          sum += left.covariance(a, b) * loadings[i * width + b];
        }
        lean[a] = sum;
      }
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int a = 0; a < abilities; a++) {
          sum += lean[a] * loadings[j * width + a];
        }
        covariances[i * count + j] = sum;
      }
    }
    return covariances;
  }
}
