package roy.econometrics.mte;

import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;

/** Checks that the outcome equation can be estimated among the treated or the untreated alone. */
final class ArmDesign {
  private ArmDesign() {}

  static String name(int arm) {
    return arm == 1 ? "treated" : "untreated";
  }

  /** The factor of X'WX among these people. */
  static Cholesky factor(MteSample people, int arm) {
    double[][] gram = people.x().columns().gram(people.weights());
    // The basis has unit length over both arms, so a diagonal this small is a column of zeros.
    int vanishing =
        IntStream.range(0, gram.length).filter(j -> gram[j][j] < 1e-16).findFirst().orElse(-1);
    int dependent = vanishing >= 0 ? vanishing : Cholesky.firstDependentRow(gram);
    if (dependent >= 0) {
      throw new EstimationException(
          "Among the %s, the term %s is constant or collinear with those before it, so its effect on"
              + " the return is not identified. Remove it, or merge its categories.",
          name(arm), people.xNames().get(dependent));
    }
    return Cholesky.of(gram).orElseThrow();
  }
}
