package roy.econometrics.optimize;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Vectors;

/**
 * For a function whose second derivatives are dear. It takes them now and then, corrects them in
 * between by the limited-memory BFGS rule (Nocedal and Wright 2006, algorithm 7.4), and lets {@link
 * Newton} finish and judge the result.
 */
public final class Bfgs {
  private static final int STEPS_BETWEEN_HESSIANS = 40;
  private static final int MOST_HESSIANS = 20;
  private static final int MOST_HALVINGS = 20;

  /** Below Newton's bound, so that it needs a single look. */
  private static final double DECREMENT = 1e-11;

  private record Change(double[] step, double[] fall) {}

  private Bfgs() {}

  public static Newton.Result maximize(Objective objective, double[] start) {
    return Newton.maximize(objective, approach(objective, start, DECREMENT));
  }

  /** A point whose g'H⁻¹g is below the tolerance, or one on the way there, without any check. */
  public static double[] approach(Objective objective, double[] start, double tolerance) {
    return approach(objective, start, tolerance, Objective.Point::information);
  }

  /** The same, with a cheap stand-in for the first second derivatives. */
  public static double[] approach(
      Objective objective,
      double[] start,
      double tolerance,
      Function<Objective.Point, double[][]> firstCurvature) {
    return approach(
        objective, start, tolerance, firstCurvature, MOST_HESSIANS, STEPS_BETWEEN_HESSIANS);
  }

  /** The point after a few steps, whose height shows whether a start is worth following. */
  public static double[] advance(Objective objective, double[] start, int steps) {
    return approach(objective, start, DECREMENT, Objective.Point::information, 1, steps);
  }

  private static double[] approach(
      Objective objective,
      double[] start,
      double tolerance,
      Function<Objective.Point, double[][]> firstCurvature,
      int hessians,
      int steps) {
    double[] x = start;
    Objective.Point point = objective.at(x);
    for (int round = 0; round < hessians && Double.isFinite(point.value()); round++) {
      Optional<Cholesky> curvature =
          Newton.definite(round == 0 ? firstCurvature.apply(point) : point.information());
      List<Change> changes = new ArrayList<>();
      double[] gradient = point.gradient();
      for (int iteration = 0; iteration < steps && curvature.isPresent(); iteration++) {
        double[] step = direction(curvature.get(), changes, gradient);
        double decrement = Vectors.dot(step, gradient);
        if (!(decrement > tolerance)) {
          return x;
        }
        Objective.Point next = objective.at(Vectors.plus(x, 1, step));
        for (int halvings = 0;
            !Newton.improves(next, point, Vectors.dot(step, gradient));
            halvings++) {
          if (halvings == MOST_HALVINGS) {
            return x;
          }
          step = Vectors.scaled(step, 0.5);
          next = objective.at(Vectors.plus(x, 1, step));
        }
        double[] nextGradient = next.gradient();
        Change change = new Change(step, Vectors.plus(gradient, -1, nextGradient));
        if (Vectors.dot(change.step(), change.fall()) > 0) {
          changes.add(change);
        }
        x = Vectors.plus(x, 1, step);
        point = next;
        gradient = nextGradient;
      }
    }
    return x;
  }

  private static double[] direction(Cholesky curvature, List<Change> changes, double[] gradient) {
    double[] q = gradient.clone();
    double[] alphas = new double[changes.size()];
    for (int k = alphas.length - 1; k >= 0; k--) {
      Change change = changes.get(k);
      alphas[k] = Vectors.dot(change.step(), q) / Vectors.dot(change.step(), change.fall());
      Vectors.addTo(q, -alphas[k], change.fall());
    }
    double[] r = curvature.solve(q);
    for (int k = 0; k < alphas.length; k++) {
      Change change = changes.get(k);
      Vectors.addTo(
          r,
          alphas[k] - Vectors.dot(change.fall(), r) / Vectors.dot(change.step(), change.fall()),
          change.step());
    }
    return r;
  }
}
