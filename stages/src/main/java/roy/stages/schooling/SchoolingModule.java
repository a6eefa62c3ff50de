package roy.stages.schooling;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code schooling}. */
public final class SchoolingModule extends MethodModule {
  /** For the service loader. */
  public SchoolingModule() {}

  @Override
  protected Class<? extends Method> method() {
    return SchoolingMethod.class;
  }
}
