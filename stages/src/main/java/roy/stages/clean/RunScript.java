package roy.stages.clean;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Folders;
import roy.data.Labels;
import roy.data.Table;
import roy.data.read.DataFiles;
import roy.data.read.Dataset;
import roy.data.read.ReadOptions;
import roy.data.read.TextEncoding;
import roy.data.write.DataFormat;
import roy.econometrics.EstimationException;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.PlanDraft;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/**
 * Runs a user's script in an empty folder. Each input is there as NAME.csv, and the script leaves
 * output.csv. Its arguments come from the study alone, and pass through no shell.
 *
 * @param files the text of the script and of its helpers, by file name
 */
public record RunScript(
    List<String> command,
    String script,
    Map<String, String> files,
    List<String> tables,
    ReadOptions reading,
    boolean isRandom,
    Expectations expectations)
    implements Stage {
  public static final String METHOD = "script";
  private static final String OUTPUT = "output.csv";
  private static final String INLINE = "code";
  private static final int LINES_SHOWN = 15;
  private static final Map<String, List<String>> COMMANDS =
      Map.of(
          "r",
          List.of("Rscript", "--vanilla"),
          "py",
          List.of("python3"),
          "do",
          List.of("stata", "-b", "do"));

  public static Optional<RunScript> read(
      Options options, PlanDraft draft, Collection<String> tables, Expectations expectations) {
    Map<String, String> files = new TreeMap<>();
    if (options.has("code") == options.has("script")
        || (options.has("code") && !options.has("command"))) {
      options.error("", "needs either a script, or code and a command.");
    }
    options.text("code").ifPresent(code -> files.put(INLINE, code));
    List<Path> script =
        options.text("script").isEmpty() ? List.of() : draft.attach(options, "script");
    for (Path file :
        Stream.concat(script.stream(), draft.attach(options, "helpers").stream()).toList()) {
      try {
        if (files.put(
                String.valueOf(file.getFileName()),
                TextEncoding.readText(file).replace("\r\n", "\n"))
            != null) {
          options.error("helpers", "has a second file named " + file.getFileName() + ".");
        }
      } catch (IOException e) {
        options.error(
            script.contains(file) ? "script" : "helpers",
            "names "
                + file
                + ", which "
                + (Files.exists(file) ? "cannot be read." : "is not there."));
      }
    }
    String name = script.isEmpty() ? INLINE : String.valueOf(script.get(0).getFileName());
    List<String> command =
        options.has("command")
            ? options.texts("command")
            : COMMANDS.getOrDefault(Table.fold(name.replaceFirst(".*\\.", "")), List.of());
    if (command.isEmpty() && (!script.isEmpty() || options.has("command"))) {
      options.error(
          "script",
          "is not an .R, .py or .do file, so it needs a command, as in command = [\"julia\"].");
    }
    if (Stream.concat(tables.stream().map(table -> table + ".csv"), files.keySet().stream())
            .map(Table::fold)
            .filter(file -> !file.equals(OUTPUT))
            .distinct()
            .count()
        < tables.size() + files.size()) {
      options.error(
          "script",
          "would have two files of one name. Rename the input or the helper; "
              + OUTPUT
              + " is taken too.");
    }
    ReadOptions reading =
        new ReadOptions(
            "", ",", ".", 0, List.of(), options.texts("text"), List.of(), List.of(), "", "", "");
    RunScript stage =
        new RunScript(
            command,
            name,
            files,
            tables.stream().sorted().toList(),
            reading,
            options.flag("random", false),
            expectations);
    return !files.containsKey(name) ? Optional.empty() : Optional.of(stage);
  }

  @Override
  public boolean runsProgram() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    try {
      Path folder = Files.createTempDirectory("script");
      try {
        prepare(folder, context);
        execute(folder, context);
        Dataset output = DataFiles.read(folder.resolve(OUTPUT), reading);
        output.warnings().forEach(context::warn);
        expectations.check(output.table(), Map.of(), context::warn);
        return Map.of(Sample.DATA, output.table(), Sample.LABELS, output.labels().toTable());
      } finally {
        Folders.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void prepare(Path folder, StageContext context) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    for (String table : tables) {
      DataFormat.CSV.write(context.input(table), new Labels(), folder.resolve(table + ".csv"));
    }
  }

  private void execute(Path folder, StageContext context) throws IOException {
    Path log = folder.resolve(".log");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(command.stream(), Stream.of("./" + script)).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("TMPDIR", folder.toString());
    builder.environment().remove("ROY_SEED");
    if (isRandom) {
      builder.environment().put("ROY_SEED", Long.toString(context.seed() & Integer.MAX_VALUE));
    }
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new DataException(
          e,
          "The program %s cannot be started. Install it, or name another in command.",
          command.get(0));
    }
    process.getOutputStream().close();
    int status = process.onExit().join().exitValue();
    if (status != 0 || !Files.exists(folder.resolve(OUTPUT))) {
      // Stata in batch mode prints to a log named after the script, and ends with 0 even after an
      // error.
      Path own = folder.resolve(script.replaceFirst("\\.[^.]*$", "") + ".log");
      List<String> lines =
          new String(Files.readAllBytes(Files.exists(own) ? own : log), StandardCharsets.UTF_8)
              .replaceAll("[\\p{Cc}&&[^\n]]", " ")
              .lines()
              .toList();
      throw new EstimationException(
          "%s %s.%s",
          script,
          status != 0 ? "ended with status " + status : "wrote no " + OUTPUT,
          lines.stream()
              .skip(Math.max(0, lines.size() - LINES_SHOWN))
              .map(line -> "\n  " + line)
              .collect(Collectors.joining()));
    }
  }
}
