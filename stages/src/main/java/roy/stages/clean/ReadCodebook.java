package roy.stages.clean;

import java.io.IOException;
import java.util.Map;
import roy.data.DataException;
import roy.data.Table;
import roy.data.read.Codebook;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;

/** Reads the labels of an NLS codebook that lies beside a source. */
public record ReadCodebook() implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    try {
      Table labels = Codebook.read(context.file()).toTable();
      if (labels.rows() == 0) {
        context.warn(
            "The codebook has no effect, because it has no entry in the form that the NLS Investigator writes.");
      }
      return Map.of(Sample.LABELS, labels);
    } catch (IOException e) {
      throw new DataException(e, "The file cannot be read: %s", e);
    }
  }
}
