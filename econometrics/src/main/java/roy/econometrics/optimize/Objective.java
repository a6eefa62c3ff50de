package roy.econometrics.optimize;

import java.util.function.Supplier;

/** A function to maximise, with its analytic derivatives. */
@FunctionalInterface
public interface Objective {
  Point at(double[] parameters);

  /** The function at one point. Derivatives are only asked for where the value is accepted. */
  interface Point {
    double value();

    double[] gradient();

    /** Minus the matrix of second derivatives. */
    double[][] information();

    static Point of(double value, Supplier<double[]> gradient, Supplier<double[][]> information) {
      return new Point() {
        @Override
        public double value() {
          return value;
        }

        @Override
        public double[] gradient() {
          return gradient.get();
        }

        @Override
        public double[][] information() {
          return information.get();
        }
      };
    }
  }
}
