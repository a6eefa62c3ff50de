package roy.stages.schooling;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code schooling}. */
public final class SchoolingModule extends MethodModule {
  /** For the service loader. */
  public SchoolingModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(SchoolingMethod.class);
  }
}
