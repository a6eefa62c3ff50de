package roy.stages.nonparametric;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code nonparametric}. */
public final class NonparametricModule extends MethodModule {
  /** For the service loader. */
  public NonparametricModule() {}

  @Override
  protected Class<? extends Method> method() {
    return NonparametricMethod.class;
  }
}
