package roy.econometrics.mte;

import roy.econometrics.choice.Link;

/** The part k(u) of the MTE that depends on resistance, over the range where it is averaged. */
public interface Curve {
  Support range();

  double at(double resistance);

  /** ∫ k, from the low end of the range to a point within it. */
  double integral(double resistance);

  /** k(F(index)), for curves that can take it more exactly from the index. */
  default double atIndex(Link link, double index) {
    return at(link.probability(index));
  }

  /** The integral up to F(index), cut off at the ends of the range. */
  default double integralToIndex(Link link, double index) {
    return integral(range().clamp(link.probability(index)));
  }
}
