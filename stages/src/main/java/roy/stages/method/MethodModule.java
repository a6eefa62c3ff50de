package roy.stages.method;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;

/**
 * The Guice module of a method. Modules are found by {@link java.util.ServiceLoader}, so a jar on
 * the class path that lists one under this class's name adds its method.
 */
public abstract class MethodModule extends AbstractModule {
  protected abstract Class<? extends Method> method();

  @Override
  protected final void configure() {
    Multibinder.newSetBinder(binder(), Method.class).addBinding().to(method());
  }
}
