package roy.econometrics.learning;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roy.econometrics.linalg.Vectors;

/** A sum of terms over a list of states, prepared so that any person's values are quick to find. */
final class StateIndex {
  /**
   * The terms of one trait and belief. They have a single value if it is the same in all states.
   */
  private record Piece(int trait, int belief, boolean varies) {}

  private final Piece[] pieces;
  private final double[][] values;
  private final int size;

  StateIndex(List<FlowUtility.Part> parts, List<double[]> states) {
    size = states.size();
    BitSet varying = new BitSet();
    for (double[] state : states) {
      for (int slot = 0; slot < state.length; slot++) {
        if (state[slot] != states.get(0)[slot]) {
          varying.set(slot);
        }
      }
    }
    Map<Piece, double[]> sums = new LinkedHashMap<>();
    for (FlowUtility.Part part : size == 0 ? List.<FlowUtility.Part>of() : parts) {
      Regressor term = part.term();
      boolean varies = term.reads(varying::get);
      double[] sum =
          sums.computeIfAbsent(
              new Piece(term.trait(), term.belief(), varies),
              piece -> new double[varies ? size : 1]);
      for (int s = 0; s < sum.length; s++) {
        sum[s] += part.coefficient() * term.ofState(states.get(s));
      }
    }
    pieces = sums.keySet().toArray(Piece[]::new);
    values = sums.values().toArray(double[][]::new);
  }

  double[] at(double[] traits, double[] abilities) {
    double[] sum = new double[size];
    double constant = 0;
    for (int p = 0; p < pieces.length; p++) {
      double factor =
          traits[pieces[p].trait()]
              * (pieces[p].belief() == Menu.NONE ? 1 : abilities[pieces[p].belief()]);
      if (pieces[p].varies()) {
        Vectors.addTo(sum, factor, values[p]);
      } else {
        constant += factor * values[p][0];
      }
    }
    for (int s = 0; s < size; s++) {
      sum[s] += constant;
    }
    return sum;
  }
}
