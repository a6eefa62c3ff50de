package roy.econometrics.mcmc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import roy.econometrics.linalg.Vectors;

class MixingTest {
  /** From rhat and ess_bulk of R's posterior package. */
  @Test
  void agreesWithR() {
    double[] draws =
        Vectors.generate(
            4 * 301,
            j -> {
              int i = j % 301 + 1;
              int chain = j / 301;
              return StrictMath.sin(i * i * (0.37 + 0.11 * chain))
                  + 0.8 * StrictMath.sin(i / 25.0 + chain)
                  + 0.1 * chain;
            });
    Mixing mixing = new Mixing.Meter(4, 301).of(draws);
    assertEquals(1.00698540575493, mixing.rHat(), 1e-9);
    assertEquals(62.74840403745921, mixing.effectiveSize(), 1e-6);
  }
}
