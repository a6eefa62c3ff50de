package roy.stages.factor;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code factor}. */
public final class FactorModule extends MethodModule {
  /** For the service loader. */
  public FactorModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(FactorMethod.class);
  }
}
