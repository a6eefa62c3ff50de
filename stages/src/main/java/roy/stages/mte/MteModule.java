package roy.stages.mte;

import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code mte}. */
public final class MteModule extends MethodModule {
  /** For the service loader. */
  public MteModule() {}

  @Override
  protected Class<? extends Method> method() {
    return MteMethod.class;
  }
}
