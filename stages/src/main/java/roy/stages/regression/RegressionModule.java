package roy.stages.regression;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/**
 * Contributes the methods {@code regression}, {@code poisson}, {@code quantile} and {@code
 * summary}.
 */
public final class RegressionModule extends MethodModule {
  /** For the service loader. */
  public RegressionModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(
        RegressionMethod.class, PoissonMethod.class, QuantileMethod.class, SummaryMethod.class);
  }
}
