package roy.econometrics.mte;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Vectors;

/**
 * Lays the switching model's parameters out for the optimiser: γ, and then for the untreated and
 * the treated δ, log σ and atanh ρ. Coefficients are coordinates on the sample's bases.
 */
record SwitchingPacking(Basis z, Basis x) {
  int size() {
    return start(2);
  }

  /** The place of an arm's first coefficient. */
  int start(int arm) {
    return z.rank() + arm * (x.rank() + 2);
  }

  int logSigma(int arm) {
    return start(arm) + x.rank();
  }

  int atanhRho(int arm) {
    return logSigma(arm) + 1;
  }

  double[] pack(SwitchingParameters parameters) {
    return Vectors.concat(
        z.toCoordinates(parameters.choice()),
        pack(parameters.untreated()),
        pack(parameters.treated()));
  }

  private double[] pack(SwitchingParameters.Arm arm) {
    return Vectors.concat(
        x.toCoordinates(arm.coefficients()),
        new double[] {StrictMath.log(arm.sigma()), FastMath.atanh(arm.rho())});
  }

  SwitchingParameters unpack(double[] packed) {
    return new SwitchingParameters(
        z.toCoefficients(Arrays.copyOf(packed, z.rank())), unpack(packed, 0), unpack(packed, 1));
  }

  private SwitchingParameters.Arm unpack(double[] packed, int arm) {
    return new SwitchingParameters.Arm(
        x.toCoefficients(Arrays.copyOfRange(packed, start(arm), logSigma(arm))),
        StrictMath.exp(packed[logSigma(arm)]),
        StrictMath.tanh(packed[atanhRho(arm)]));
  }
}
