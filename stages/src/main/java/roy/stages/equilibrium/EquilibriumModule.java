package roy.stages.equilibrium;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code equilibrium}. */
public final class EquilibriumModule extends MethodModule {
  /** For the service loader. */
  public EquilibriumModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(EquilibriumMethod.class);
  }
}
