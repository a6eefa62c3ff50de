package roy.econometrics.smoothing;

/** Sums Σᵢ vᵢ K(dᵢ) dᵢᵐ at each target t, where dᵢ = (pᵢ − t) / h. */
interface KernelSums {
  /** The sums by power m, from 0 to {@code maxPower}, and then by target. */
  double[][] of(double[] values, int maxPower);
}
