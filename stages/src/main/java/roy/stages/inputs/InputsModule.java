package roy.stages.inputs;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the methods of this package. */
public final class InputsModule extends MethodModule {
  /** For the service loader. */
  public InputsModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(
        ValueAddedMethod.class,
        TeachersMethod.class,
        LotteryMethod.class,
        SensitivityMethod.class,
        TwoStepMethod.class,
        ClassSizeMethod.class);
  }
}
