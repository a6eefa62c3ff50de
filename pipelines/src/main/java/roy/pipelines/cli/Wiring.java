package roy.pipelines.cli;

import com.google.inject.AbstractModule;
import java.util.Map;
import java.util.ServiceLoader;
import roy.pipelines.engine.Engine;
import roy.pipelines.engine.Sharing;
import roy.pipelines.engine.Staleness;
import roy.pipelines.study.DataPath;
import roy.pipelines.study.StudyPlanner;
import roy.provenance.CodeFingerprint;
import roy.stages.method.MethodModule;

/** Binds the engine, and installs the module of every method on the class path. */
public final class Wiring extends AbstractModule {
  private final Map<String, String> environment;

  public Wiring(Map<String, String> environment) {
    this.environment = environment;
  }

  @Override
  protected void configure() {
    binder().requireExplicitBindings();
    bind(DataPath.class).toInstance(new DataPath(environment.getOrDefault("ROY_DATA_PATH", "")));
    bind(CodeFingerprint.class).toInstance(new CodeFingerprint());

    bind(StudyPlanner.class);
    bind(Staleness.class);
    bind(Sharing.class);
    bind(Engine.class);
    ServiceLoader.load(MethodModule.class).forEach(this::install);
  }
}
