package roy.stages.clean;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Table;
import roy.data.layout.Layout;
import roy.data.layout.Layouts;
import roy.data.read.DataFiles;
import roy.data.read.Dataset;
import roy.data.read.ReadOptions;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;

/**
 * Reads a data file. The file's hash is part of the stage's key, and its name is not. Its optional
 * inputs are those of a codebook.
 *
 * @param labels those that the study gives, by column
 */
public record ReadSource(ReadOptions reading, Map<String, String> labels, Expectations expectations)
    implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    try {
      Optional<Layout> layout =
          context.has(ReadCodebook.LAYOUT)
              ? context.input(ReadCodebook.LAYOUT).texts("text").stream()
                  .findFirst()
                  .flatMap(Layouts::parse)
              : Optional.empty();
      Dataset data = DataFiles.read(context.file(), reading, layout);
      data.warnings().forEach(context::warn);
      if (context.has(Sample.LABELS)) {
        Labels codebook = Labels.from(context.input(Sample.LABELS));
        data.table().names().forEach(name -> data.labels().copy(codebook, name, name));
      }
      SampleLabels.declare(labels, data.table(), data.labels(), context::warn);
      expectations.check(data.table(), Map.of(), context::warn);
      return Map.of(Sample.DATA, data.table(), Sample.LABELS, data.labels().toTable());
    } catch (IOException e) {
      throw new DataException(e, "The file cannot be read: %s", e);
    }
  }
}
