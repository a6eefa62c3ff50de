package roy.econometrics.optimize;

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
  }
}
