package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/** One value of the parameters that stands for a posterior. */
public final class CentralDraw {
  private CentralDraw() {}

  /**
   * The mean of the draws, with each mixture in the shape of the draw whose skewness is the median.
   */
  public static FactorParameters of(List<FactorParameters> draws) {
    FactorParameters shapes = draws.get(0).copy();
    Arrays.setAll(
        shapes.factors,
        k ->
            draws.get(
                    Vectors.order(
                        Vectors.generate(draws.size(), d -> draws.get(d).factors[k].skewness()))[
                        draws.size() / 2])
                .factors[k]);
    List<double[]> packed = draws.stream().map(Packing::pack).toList();
    return Packing.unpack(
        Columns.ofRows(packed, packed.get(0).length).means(Vectors.constant(draws.size(), 1)),
        shapes);
  }
}
