package roy.pipelines.study;

import roy.data.write.DataFormat;
import roy.stages.method.Sample;

/** A sample that is written out for other programs. */
public record Export(Sample sample, DataFormat format) {
  /** Within the study's output folder. */
  public String path() {
    return "samples/" + sample.name() + (sample.simulated() ? "-simulated" : "") + format.ending();
  }
}
