package roy.econometrics.learning;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Vectors;

/** The joint grid of some sectors' shocks. A point of it is called a lane. */
final class ShockGrid {
  private final int[] sectors;
  private final MarkovChain[] chains;
  private final int[] strides;
  final int lanes;

  ShockGrid(AggregateShocks shocks, int[] sectors, int points) {
    this.sectors = sectors;
    chains =
        IntStream.of(sectors)
            .mapToObj(
                s ->
                    MarkovChain.of(
                        shocks.persistence()[s],
                        shocks.innovation()[s],
                        shocks.innovation()[s] > 0 ? points : 1))
            .toArray(MarkovChain[]::new);
    strides = new int[sectors.length];
    int product = 1;
    for (int d = 0; d < sectors.length; d++) {
      strides[d] = product;
      product *= chains[d].points().length;
    }
    lanes = product;
  }

  private int point(int lane, int dimension) {
    return lane / strides[dimension] % chains[dimension].points().length;
  }

  double shock(int lane, int sector) {
    int dimension = Arrays.binarySearch(sectors, sector);
    return chains[dimension].points()[point(lane, dimension)];
  }

  /** For each lane, the one that it is in a grid of some of its sectors. */
  int[] lanesIn(ShockGrid other) {
    return IntStream.range(0, lanes)
        .map(
            lane ->
                IntStream.range(0, other.sectors.length)
                    .map(
                        d ->
                            other.strides[d]
                                * point(lane, Arrays.binarySearch(sectors, other.sectors[d])))
                    .sum())
        .toArray();
  }

  /** Which of two buffers the values must be put in, for {@link #expect} to end in the first. */
  double[][] input(double[][] target, double[][] scratch) {
    return sectors.length % 2 == 0 ? target : scratch;
  }

  /** Turns the values of some states, by lane, into those that are expected a period before. */
  void expect(double[][] target, double[][] scratch, int states) {
    double[][] from = input(target, scratch);
    double[][] to = input(scratch, target);
    for (int d = 0; d < sectors.length; d++) {
      double[][] line = new double[chains[d].points().length][];
      for (int lane = 0; lane < lanes; lane++) {
        for (int k = 0; k < line.length; k++) {
          line[k] = from[lane + (k - point(lane, d)) * strides[d]];
        }
        Vectors.combine(to[lane], chains[d].transitions()[point(lane, d)], line, states);
      }
      double[][] spare = from;
      from = to;
      to = spare;
    }
  }

  /**
   * The weight of each lane in a linear interpolation at some shocks, which may lie off the grid.
   */
  double[] weights(IntToDoubleFunction shock) {
    double[] weights = Vectors.constant(lanes, 1);
    for (int d = 0; d < sectors.length; d++) {
      double[] points = chains[d].points();
      if (points.length > 1) {
        double place = (shock.applyAsDouble(sectors[d]) - points[0]) / (points[1] - points[0]);
        int below = (int) Math.max(0, Math.min(points.length - 2, Math.floor(place)));
        for (int lane = 0; lane < lanes; lane++) {
          weights[lane] *=
              point(lane, d) == below
                  ? below + 1 - place
                  : point(lane, d) == below + 1 ? place - below : 0;
        }
      }
    }
    return weights;
  }
}
