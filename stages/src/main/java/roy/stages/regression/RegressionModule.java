package roy.stages.regression;

import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code regression}. */
public final class RegressionModule extends MethodModule {
  /** For the service loader. */
  public RegressionModule() {}

  @Override
  protected Class<? extends Method> method() {
    return RegressionMethod.class;
  }
}
