package roy.stages.clean;

import java.io.IOException;
import java.util.Map;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Table;
import roy.data.layout.Layouts;
import roy.data.read.Codebook;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;

/**
 * Reads a source's codebook: the labels of an NLS download, or a description of a fixed-width file.
 */
public record ReadCodebook() implements Stage {
  /** The table with the text of a description, which is empty for any other codebook. */
  public static final String LAYOUT = "layout";

  @Override
  public Map<String, Table> run(StageContext context) {
    try {
      Labels labels = Codebook.read(context.file());
      String text = labels.isEmpty() ? Codebook.text(context.file()) : "";
      boolean described = Layouts.parse(text).isPresent();
      if (labels.isEmpty() && !described) {
        context.warn(
            "The codebook has no effect, because it is none of those that Roy reads: of the NLS, of IPUMS (DDI), a Stata dictionary or infix do-file, or an SPSS or SAS set-up file.");
      }
      return Map.of(
          Sample.LABELS,
          labels.toTable(),
          LAYOUT,
          Table.of(Column.ofTexts("text", described ? new String[] {text} : new String[0])));
    } catch (IOException e) {
      throw new DataException(e, "The file cannot be read: %s", e);
    }
  }
}
