package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.read.Codebook;
import roy.data.read.DataFiles;
import roy.data.read.Dataset;
import roy.data.read.ReadOptions;
import roy.pipelines.study.SourceOptions;
import roy.pipelines.study.StudyFile;
import roy.stages.options.Options;
import roy.stages.options.Problems;

/** A command that looks into a data file, and takes the options that a source would have. */
abstract class FileCommand extends Subcommand {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Gives an option of the source, as in sheet=2 or missing=[-1,-2].")
  List<String> assignments = new ArrayList<>();

  FileCommand(Console console) {
    super(console);
  }

  /** Reads the file. What a run would refuse in a column is a warning here. */
  final Dataset look(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new DataException("%s: There is no such file.", file);
    }
    Problems problems = new Problems();
    Options options = new Options("", StudyFile.settings(assignments, problems), problems);
    ReadOptions reading = SourceOptions.reading(options);
    options.finish();
    if (problems.hasErrors()) {
      throw new DataException("%s", String.join("\n", problems.errors()));
    }
    try {
      Dataset data = DataFiles.inspect(file, reading);
      data.warnings()
          .forEach(warning -> console.err().println("warning: " + RunSummary.printable(warning)));
      Optional<Path> codebook = SourceOptions.codebookBeside(file);
      if (codebook.isPresent()) {
        Labels labels = Codebook.read(codebook.get());
        data.table().names().forEach(name -> data.labels().copy(labels, name, name));
      }
      return data;
    } catch (DataException e) {
      throw new DataException(e, "%s: %s", file, String.valueOf(e.getMessage()));
    }
  }
}
