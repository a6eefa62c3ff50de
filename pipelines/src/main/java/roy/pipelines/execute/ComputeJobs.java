package roy.pipelines.execute;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.coders.VoidCoder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.Impulse;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import roy.data.Table;
import roy.stages.contract.Stage;

/**
 * The Beam transform that spreads jobs over the workers, and leaves their results in the work
 * folder.
 */
final class ComputeJobs extends PTransform<PBegin, PDone> {
  private static final long serialVersionUID = 1;

  private final transient List<Job> jobs;
  private final WorkFolder folder;

  ComputeJobs(List<Job> jobs, WorkFolder folder) {
    this.jobs = jobs;
    this.folder = folder;
  }

  @Override
  public PDone expand(PBegin begin) {
    // Create would start a splittable source, which takes longer than most small stages.
    PCollection<KV<Integer, Job>> listed =
        begin
            .apply(Impulse.create())
            .apply("List", ParDo.of(new ListJobs(jobs)))
            .setCoder(KvCoder.of(VarIntCoder.of(), SerializableCoder.of(Job.class)));
    // With a key of its own each job is a bundle of its own, which any free worker can take.
    listed
        .apply("Spread", GroupByKey.create())
        .apply("Compute", ParDo.of(new Compute(folder)))
        .setCoder(VoidCoder.of());
    return PDone.in(begin.getPipeline());
  }

  /** Gives each job under its id. */
  static final class ListJobs extends DoFn<byte[], KV<Integer, Job>> {
    private static final long serialVersionUID = 1;

    private final Job[] jobs;

    ListJobs(List<Job> jobs) {
      this.jobs = jobs.toArray(Job[]::new);
    }

    @ProcessElement
    public void process(OutputReceiver<KV<Integer, Job>> out) {
      Stream.of(jobs).forEach(job -> out.output(KV.of(job.id(), job)));
    }
  }

  /** Computes one job. */
  static final class Compute extends DoFn<KV<Integer, Iterable<Job>>, Void> {
    private static final long serialVersionUID = 1;

    private final WorkFolder folder;

    Compute(WorkFolder folder) {
      this.folder = folder;
    }

    @ProcessElement
    public void process(@Element KV<Integer, Iterable<Job>> element)
        throws IOException, InterruptedException {
      Job job = element.getValue().iterator().next();
      Optional<LocalWave> wave =
          Optional.ofNullable(LocalWave.RUNNING.get(folder.location() + job.id()));
      wave.ifPresent(LocalWave::started);
      try {
        // After a worker is lost, Flink hands out again what it had already done.
        if (folder.isOpen() && !folder.isFinished(job)) {
          JobResult result = attempt(job, wave.isPresent() && job.work() instanceof Stage);
          // Flink cancels by interrupt, which fails a read or a write through no fault of the job.
          if (Thread.interrupted()) {
            throw new InterruptedException();
          }
          folder.finish(job, result);
        }
      } catch (IOException | RuntimeException e) {
        wave.ifPresent(LocalWave::release);
        throw e;
      } finally {
        wave.ifPresent(LocalWave::computed);
      }
      if (wave.isPresent()) {
        wave.get().finished(job.id());
      }
    }

    /** A failure is a result too, so that it stops only what depends on it. */
    private JobResult attempt(Job job, boolean inProcess) {
      long start = System.nanoTime();
      Map<String, String> hashes = new TreeMap<>();
      try {
        Map<String, Table> inputs = new TreeMap<>();
        for (Map.Entry<String, String> input : job.inputs().entrySet()) {
          inputs.put(input.getKey(), folder.get(input.getValue()));
        }
        for (Map.Entry<String, Table> output : job.compute(inputs).entrySet()) {
          hashes.put(
              output.getKey(),
              inProcess ? folder.hold(output.getValue()) : folder.put(output.getValue()));
        }
        return new JobResult(hashes, null, (System.nanoTime() - start) / 1e9);
      } catch (IOException
          | RuntimeException
          | VirtualMachineError
          | LinkageError
          | AssertionError e) {
        return new JobResult(Map.of(), Failure.of(e), (System.nanoTime() - start) / 1e9);
      }
    }
  }
}
