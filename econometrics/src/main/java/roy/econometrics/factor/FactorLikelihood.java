package roy.econometrics.factor;

import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Vectors;

/** The weighted likelihood of what is seen, with the factors integrated out. */
public final class FactorLikelihood {
  private final FactorModel model;
  private final List<Block> blocks;

  public FactorLikelihood(FactorModel model, FactorData data) {
    this.model = model;
    this.blocks = Block.byCensoring(model, data);
  }

  /** Whether it needs quadrature, and so is slow. */
  public boolean isIntegrated() {
    return blocks.stream()
        .anyMatch(
            block ->
                IntStream.of(block.equations)
                        .filter(e -> model.equation(e).response().isLatent())
                        .count()
                    > 1);
  }

  public double log(FactorParameters parameters) {
    double sum = 0;
    for (Block block : blocks) {
      sum += Vectors.dot(block.weights, Evidence.of(block, parameters, e -> true).logLikelihoods());
    }
    return sum;
  }
}
