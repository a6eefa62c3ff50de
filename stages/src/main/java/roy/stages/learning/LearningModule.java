package roy.stages.learning;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code learning}. */
public final class LearningModule extends MethodModule {
  /** For the service loader. */
  public LearningModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(LearningMethod.class);
  }
}
