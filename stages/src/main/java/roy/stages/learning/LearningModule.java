package roy.stages.learning;

import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code learning}. */
public final class LearningModule extends MethodModule {
  /** For the service loader. */
  public LearningModule() {}

  @Override
  protected Class<? extends Method> method() {
    return LearningMethod.class;
  }
}
