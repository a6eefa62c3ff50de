package roy.stages.script;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code script}. */
public final class ScriptModule extends MethodModule {
  public ScriptModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(ScriptMethod.class);
  }
}
