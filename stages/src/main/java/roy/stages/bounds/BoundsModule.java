package roy.stages.bounds;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code bounds}. */
public final class BoundsModule extends MethodModule {
  /** For the service loader. */
  public BoundsModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(BoundsMethod.class);
  }
}
