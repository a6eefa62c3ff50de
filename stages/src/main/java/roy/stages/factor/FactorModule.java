package roy.stages.factor;

import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code factor}. */
public final class FactorModule extends MethodModule {
  /** For the service loader. */
  public FactorModule() {}

  @Override
  protected Class<? extends Method> method() {
    return FactorMethod.class;
  }
}
