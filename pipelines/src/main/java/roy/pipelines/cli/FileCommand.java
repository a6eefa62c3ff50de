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
import roy.data.layout.Layouts;
import roy.data.read.Codebook;
import roy.data.read.DataFiles;
import roy.data.read.Dataset;
import roy.data.read.ReadOptions;
import roy.pipelines.study.ReadingOptions;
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
    ReadOptions reading = ReadingOptions.read(options, false);
    Optional<Path> named = options.text("codebook").map(Path::of);
    options.finish();
    if (problems.hasErrors()) {
      throw new DataException("%s", String.join("\n", problems.errors()));
    }
    try {
      Optional<Path> codebook = named.isPresent() ? named : Codebook.beside(file);
      if (named.filter(path -> !Files.isRegularFile(path)).isPresent()) {
        throw new DataException("Its codebook %s is not there.", named.get());
      }
      Labels labels = codebook.isPresent() ? Codebook.read(codebook.get()) : new Labels();
      Dataset data =
          DataFiles.inspect(
              file,
              reading,
              codebook.isPresent() && labels.isEmpty()
                  ? Layouts.parse(Codebook.text(codebook.get()))
                  : Optional.empty());
      data.warnings()
          .forEach(warning -> console.err().println("warning: " + RunSummary.printable(warning)));
      data.table().names().forEach(name -> data.labels().copy(labels, name, name));
      return data;
    } catch (DataException e) {
      throw new DataException(e, "%s: %s", file, String.valueOf(e.getMessage()));
    }
  }
}
