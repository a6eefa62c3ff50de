package roy.stages.choice;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code choice}. */
public final class ChoiceModule extends MethodModule {
  /** For the service loader. */
  public ChoiceModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(ChoiceMethod.class);
  }
}
