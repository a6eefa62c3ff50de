package roy.stages.mte;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code mte}. */
public final class MteModule extends MethodModule {
  /** For the service loader. */
  public MteModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(MteMethod.class);
  }
}
