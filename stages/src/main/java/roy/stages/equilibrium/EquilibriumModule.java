package roy.stages.equilibrium;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code equilibrium}. */
public final class EquilibriumModule extends MethodModule {
  /** For the service loader. */
  public EquilibriumModule() {}

  @Override
  protected Class<? extends Method> method() {
    return EquilibriumMethod.class;
  }
}
