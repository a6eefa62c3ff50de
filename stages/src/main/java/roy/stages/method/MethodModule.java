package roy.stages.method;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import java.util.List;

/**
 * The Guice module of a method. Modules are found by {@link java.util.ServiceLoader}, so a jar on
 * the class path that lists one under this class's name adds its method.
 */
public abstract class MethodModule extends AbstractModule {
  protected abstract List<Class<? extends Method>> methods();

  @Override
  protected final void configure() {
    methods()
        .forEach(
            method -> Multibinder.newSetBinder(binder(), Method.class).addBinding().to(method));
  }
}
