package roy.stages.nonparametric;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code nonparametric}. */
public final class NonparametricModule extends MethodModule {
  /** For the service loader. */
  public NonparametricModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(NonparametricMethod.class);
  }
}
