package roy.stages.choice;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code choice}. */
public final class ChoiceModule extends MethodModule {
  /** For the service loader. */
  public ChoiceModule() {}

  @Override
  protected Class<? extends Method> method() {
    return ChoiceMethod.class;
  }
}
