package roy.stages.discontinuity;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code discontinuity}. */
public final class DiscontinuityModule extends MethodModule {
  /** For the service loader. */
  public DiscontinuityModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(DiscontinuityMethod.class);
  }
}
