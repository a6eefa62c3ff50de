package roy.stages.clean;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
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
import roy.data.TableBuilder;
import roy.data.read.DataFiles;
import roy.data.read.Dataset;
import roy.data.read.ReadOptions;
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
 * @param files the script and its helpers, by their paths in that folder
 */
public record RunScript(
    List<String> command,
    String script,
    Map<String, ScriptFile> files,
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
    Map<String, ScriptFile> files = new TreeMap<>();
    if (options.has("code") == options.has("script")
        || (options.has("code") && !options.has("command"))) {
      options.error("", "needs either a script, or code and a command.");
    }
    options.text("code").ifPresent(code -> files.put(INLINE, ScriptFile.of(code)));
    List<Path> script =
        options.text("script").isEmpty() ? List.of() : draft.attach(options, "script");
    List<Path> helpers = draft.attach(options, "helpers");
    Map<String, ScriptFile> byName = new HashMap<>();
    for (Path file : Stream.concat(script.stream(), helpers.stream()).toList()) {
      try {
        ScriptFile content = ScriptFile.read(file);
        String written =
            helpers.contains(file) && helpers.size() == options.texts("helpers").size()
                ? options.texts("helpers").get(helpers.indexOf(file))
                : "";
        if (files.put(placeOf(file, script, written), content) != null) {
          options.error("helpers", "has a second file named " + file.getFileName() + ".");
        }
        byName.putIfAbsent(String.valueOf(file.getFileName()), content);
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
    byName.forEach(
        (own, content) -> {
          if (!own.equalsIgnoreCase(OUTPUT)
              && tables.stream().noneMatch(table -> own.equalsIgnoreCase(table + ".csv"))) {
            files.putIfAbsent(own, content);
          }
        });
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

  /**
   * A helper keeps its path below the script, or else the one that the study writes, if that leads
   * down. It is also there under its bare name.
   */
  private static String placeOf(Path file, List<Path> script, String written) {
    Path whole = file.toAbsolutePath().normalize();
    return script.stream()
        .map(own -> own.toAbsolutePath().normalize().resolveSibling(""))
        .filter(whole::startsWith)
        .map(folder -> folder.relativize(whole).toString().replace(File.separatorChar, '/'))
        .findFirst()
        .orElse(
            written.matches("([\\w -][^/\\\\:]*/)+[\\w -][^/\\\\:]*")
                    && !written.startsWith("moved/")
                ? written
                : String.valueOf(file.getFileName()));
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
        List<String> log = execute(folder, context);
        ScriptWatch.warnings(log).forEach(warning -> context.warn(script + " said: " + warning));
        Dataset output =
            Files.exists(folder.resolve(OUTPUT))
                ? DataFiles.read(folder.resolve(OUTPUT), reading)
                : new Dataset(
                    new TableBuilder().texts("term").numbers("estimate").build(),
                    new Labels(),
                    List.of());
        output.warnings().forEach(context::warn);
        expectations.check(output.table(), Map.of(), context::warn);
        Map<String, Table> result =
            new TreeMap<>(
                Map.of(Sample.DATA, output.table(), Sample.LABELS, output.labels().toTable()));
        result.putAll(
            ScriptOutput.read(
                folder,
                log,
                file -> files.keySet().stream().map(folder::resolve).anyMatch(file::equals),
                new ReadOptions(
                    "", ",", ".", 0, List.of(), List.of(), List.of(), List.of(), "", "", ""),
                context::warn));
        return result;
      } finally {
        Folders.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void prepare(Path folder, StageContext context) throws IOException {
    for (String kind : List.of("tables", "figures")) {
      Files.createDirectory(folder.resolve(kind));
    }
    for (Map.Entry<String, ScriptFile> file : files.entrySet()) {
      file.getValue().writeTo(folder.resolve(file.getKey()));
    }
    for (String table : tables) {
      DataFormat.CSV.write(context.input(table), new Labels(), folder.resolve(table + ".csv"));
    }
  }

  /** Gives its log. */
  private List<String> execute(Path folder, StageContext context) throws IOException {
    Path log = folder.resolve(".log");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(command.stream(), Stream.of("./" + script)).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("TMPDIR", folder.toString());
    builder.environment().remove("ROY_SEED");
    ScriptWatch.install(folder, builder.environment());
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
    // Stata in batch mode prints to a log named after the script, and ends with 0 even after an
    // error.
    Path own = folder.resolve(script.replaceFirst("\\.[^.]*$", "") + ".log");
    List<String> lines =
        new String(Files.readAllBytes(Files.exists(own) ? own : log), StandardCharsets.UTF_8)
            .replace(folder.toRealPath().toString(), ".")
            .replace(folder.toString(), ".")
            .replaceAll("[\\p{Cc}&&[^\n]]", " ")
            .lines()
            .toList();
    if (status != 0
        || !(Files.exists(folder.resolve(OUTPUT)) || ScriptOutput.hasExhibits(folder))) {
      throw new EstimationException(
          "%s %s.%s",
          script,
          status != 0 ? "ended with status " + status : "wrote no " + OUTPUT,
          lines.stream()
              .skip(Math.max(0, lines.size() - LINES_SHOWN))
              .map(line -> "\n  " + line)
              .collect(Collectors.joining()));
    }
    return lines;
  }
}
