package roy.stages.selection;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code selection}. */
public final class SelectionModule extends MethodModule {
  /** For the service loader. */
  public SelectionModule() {}

  @Override
  protected Class<? extends Method> method() {
    return SelectionMethod.class;
  }
}
