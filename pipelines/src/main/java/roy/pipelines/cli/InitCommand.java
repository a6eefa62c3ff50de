package roy.pipelines.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import roy.data.AtomicFiles;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.read.Dataset;
import roy.pipelines.output.Json;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;
import roy.stages.method.Method;

/** {@code roy init}. */
@Command(
    name = "init",
    description = "Writes a commented study file that runs as it is, and shows it.")
final class InitCommand extends FileCommand {
  private static final String SAMPLE =
      """

      # A sample is SQL over the sources. Its keep rules give the sample-selection table.
      [sample.analysis]
      sql = "select * from survey"
      # keep = [{ label = "Wage observed", where = "lwage is not null" }]

      """;

  @Option(names = "--list", description = "Lists the methods.")
  boolean list;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "METHOD",
      description = "The method of the study's model.")
  String name = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "STUDY",
      description = "The file to write (default: METHOD.toml).")
  @Nullable Path target;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "Uses this file in place of simulated data, and lists its columns.")
  @Nullable Path data;

  InitCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    Map<String, Method> methods = get(StudyPlanner.class).methods();
    if (list) {
      methods.keySet().forEach(console.out()::println);
      return ExitStatus.DONE;
    }
    if (name.isEmpty()) {
      throw new DataException("Name a method: %s.", String.join(", ", methods.keySet()));
    }
    Method method = methods.get(name);
    if (method == null) {
      throw new DataException(
          "There is no method \"%s\".%s", name, Spelling.hint(name, methods.keySet()));
    }
    Path file = target == null ? Path.of(name + ".toml") : target;
    if (Files.exists(file) && Files.size(file) > 0) {
      throw new DataException(
          "%s exists, and is left as it is. Name another file: roy init %s other.toml", file, name);
    }
    if (data == null && !assignments.isEmpty()) {
      throw new DataException(
          "--set gives options for reading the file of --data, which is missing.");
    }
    String study =
        "title = \"A first study\"\nseed = 1\n\n"
            + (data == null ? simulated(method) : real(method, data, file));
    AtomicFiles.update(file, study);
    console.out().print(study);
    console.out().flush();
    console.err().println("Wrote " + file + ". Run it with: roy run " + file);
    return ExitStatus.DONE;
  }

  private String simulated(Method method) {
    return "# Simulated data, with its true parameters. For your own, replace all of\n# this table's options with: path = \"your-file.dta\"\n[data.survey]\nsimulate = \""
        + name
        + "\"\n"
        + method.starter().simulation()
        + SAMPLE
        + method.starter().model();
  }

  private String real(Method method, Path source, Path study) throws IOException {
    Dataset read = look(source);
    Path folder = study.toAbsolutePath().normalize().getParent();
    Path absolute = source.toAbsolutePath().normalize();
    Path path =
        folder != null && absolute.getRoot().equals(folder.getRoot())
            ? folder.relativize(absolute)
            : absolute;
    StringBuilder text =
        new StringBuilder(
            "[data.survey]\npath = "
                + Json.write(path.toString().replace(File.separatorChar, '/'), false)
                + "\n");
    assignments.forEach(assignment -> text.append(StudyFile.asToml(assignment)).append('\n'));
    text.append(
        "# citation = \"Who collected it\"\n# missing = [-1, -2]            # codes for missing values\n#\n# Its columns:\n");
    List<List<String>> columns =
        read.table().columns().stream()
            .map(
                c ->
                    List.of(
                        "# ",
                        c.name(),
                        c.type().label(),
                        read.labels().column(c.name()).orElse("")))
            .toList();
    aligned(columns).forEach(line -> text.append(line.replaceAll("\\p{Cc}", " ")).append('\n'));
    text.append(SAMPLE)
        .append("# Put your columns in the model below, and remove the # before its lines.\n");
    method
        .starter()
        .model()
        .lines()
        .forEach(line -> text.append(line.isEmpty() ? "" : "# " + line).append('\n'));
    return text.toString();
  }
}
