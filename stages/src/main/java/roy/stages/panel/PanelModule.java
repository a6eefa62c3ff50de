package roy.stages.panel;

import java.util.List;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the methods of this package. */
public final class PanelModule extends MethodModule {
  /** For the service loader. */
  public PanelModule() {}

  @Override
  protected List<Class<? extends Method>> methods() {
    return List.of(MultilevelMethod.class, DynamicPanelMethod.class, DifferencesMethod.class);
  }
}
