package roy.stages.selection;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code selection}. */
public final class SelectionModule extends MethodModule {
  /** For the service loader. */
  public SelectionModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(SelectionMethod.class);
  }
}
