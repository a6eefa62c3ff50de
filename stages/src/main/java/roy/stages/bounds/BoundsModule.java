package roy.stages.bounds;
import roy.stages.method.Method;
import roy.stages.method.MethodModule;

/** Contributes the method {@code bounds}. */
public final class BoundsModule extends MethodModule {
  /** For the service loader. */
  public BoundsModule() {}

  @Override
  protected Class<? extends Method> method() {
    return BoundsMethod.class;
  }
}
