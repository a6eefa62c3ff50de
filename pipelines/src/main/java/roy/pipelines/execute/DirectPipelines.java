package roy.pipelines.execute;

import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import org.apache.beam.runners.direct.DirectOptions;
import org.apache.beam.runners.direct.DirectRunner;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptionsFactory;

/**
 * Starts pipelines on Beam's direct runner. It is apart from {@link EmbeddedRunner}, so that a run
 * with nothing to do loads no class of Beam's.
 */
final class DirectPipelines {

  /**
   * Beam would check every kind of options that it has against all others, which takes a fifth of a
   * short run.
   */
  private static final class WithoutRegistrars extends ClassLoader {
    WithoutRegistrars() {
      super(DirectPipelines.class.getClassLoader());
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      return name.endsWith(".PipelineOptionsRegistrar")
          ? Collections.emptyEnumeration()
          : super.getResources(name);
    }
  }

  static {
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    thread.setContextClassLoader(new WithoutRegistrars());
    try {
      PipelineOptionsFactory.create();
    } finally {
      thread.setContextClassLoader(usual);
    }
  }

  private DirectPipelines() {}

  static Pipeline of(List<Job> jobs, WorkFolder folder, int parallelism) {
    DirectOptions options = PipelineOptionsFactory.as(DirectOptions.class);
    options.setRunner(DirectRunner.class);
    options.setTargetParallelism(parallelism);
    options.setBlockOnRun(false);
    options.setEnforceEncodability(false);
    options.setEnforceImmutability(false);
    Pipeline pipeline = Pipeline.create(options);
    pipeline.apply("Compute stale stages", new ComputeJobs(jobs, folder));
    return pipeline;
  }
}
