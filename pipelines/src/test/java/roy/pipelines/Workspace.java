package roy.pipelines;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Csv;
import roy.data.Folders;
import roy.data.Table;
import roy.data.read.DataFiles;
import roy.data.read.ReadOptions;
import roy.pipelines.cli.Console;
import roy.pipelines.cli.Roy;
import roy.stages.estimates.Estimates;

/** A folder with a study, in which tests run Roy as a user would. */
public final class Workspace {
  /** A process that lasts seconds spends more on the optimising compiler than it gains. */
  static final String SHORT_RUN = "-XX:TieredStopAtLevel=1";

  public static final Path ROOT =
      Path.of(System.getProperty("roy.root", "..")).toAbsolutePath().normalize();
  public static final Path GRILICHES = ROOT.resolve("data/raw/griliches.csv");

  /** How a command ended. */
  public record Result(int status, String out, String err) {
    public Result expect(int expected, String... phrases) {
      assertEquals(expected, status, out + err);
      for (String phrase : phrases) {
        assertTrue((out + err).contains(phrase), () -> "no \"" + phrase + "\" in:\n" + out + err);
      }
      return this;
    }
  }

  public final Path folder;
  public final Map<String, String> environment = new HashMap<>();

  public Workspace(Path folder) {
    this.folder = folder;
  }

  /** A file under ROY_DATA_PATH; the test is skipped without it. */
  public static Path external(String name) {
    String data = System.getenv("ROY_DATA_PATH");
    boolean present = data != null && Files.exists(Path.of(data, name));
    if (!present) {
      System.err.println("Skipped: this test needs " + name + " under ROY_DATA_PATH.");
    }
    assumeTrue(present);
    return Path.of(data, name).toAbsolutePath();
  }

  /** A program on the PATH; the test is skipped without it, except in CI. */
  public static Path program(String name) {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .map(dir -> Path.of(dir, name))
            .filter(Files::isExecutable)
            .findFirst();
    assertTrue(found.isPresent() || System.getenv("ROY_REQUIRE_ALL") == null, "CI lacks " + name);
    if (found.isEmpty()) {
      System.err.println("Skipped: this test needs " + name + ".");
    }
    assumeTrue(found.isPresent());
    return found.get();
  }

  public Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  public Workspace study(String text) throws IOException {
    write("study.toml", text);
    return this;
  }

  public String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  public void replace(String name, String old, String replacement) throws IOException {
    assertTrue(read(name).contains(old), old);
    write(name, read(name).replace(old, replacement));
  }

  public Path output(String name) {
    return folder.resolve("output/study").resolve(name);
  }

  public Path store() {
    return folder.resolve("store");
  }

  public Result roy(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Roy.run(new Console(new PrintWriter(out), new PrintWriter(err), environment, 0), arguments);
    return new Result(status, out.toString(), err.toString());
  }

  public String[] arguments(String command, String... flags) {
    Stream<String> common =
        Stream.of(
            command,
            folder.resolve("study.toml").toString(),
            "--out",
            folder.resolve("output").toString(),
            "--store",
            store().toString());
    return Stream.concat(common, Stream.of(flags)).toArray(String[]::new);
  }

  public Result run(String... flags) {
    return roy(arguments("run", flags));
  }

  public Result status(String... flags) {
    return roy(arguments("status", flags));
  }

  /** Starts Roy in a JVM of its own, with a folder in front of the class path and any options. */
  public Process start(Path first, List<String> javaOptions, String... arguments)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                SHORT_RUN,
                "-Djava.io.tmpdir=" + folder));
    command.addAll(javaOptions);
    command.addAll(
        List.of(
            "-cp",
            first + File.pathSeparator + System.getProperty("java.class.path"),
            Roy.class.getName()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  public static Result finish(Process process) throws IOException, InterruptedException {
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Result(process.waitFor(), output, "");
  }

  /** Runs the study, and gives the stages that ran. */
  public Set<String> ran(String... flags) throws IOException {
    run(flags).expect(0);
    return stages("ran");
  }

  public Set<String> stages(String status) throws IOException {
    return field("status").entrySet().stream()
        .filter(stage -> stage.getValue().equals(status))
        .map(Map.Entry::getKey)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** A field of run.json, by stage. */
  public Map<String, String> field(String name) throws IOException {
    Map<String, String> values = new TreeMap<>();
    for (JsonNode stage : new ObjectMapper().readTree(output("run.json").toFile()).get("stages")) {
      values.put(stage.get("name").asText(), stage.get(name).asText());
    }
    return values;
  }

  public Table csv(String name) throws IOException {
    List<String> text =
        name.endsWith(".csv") && Files.readString(output(name)).startsWith("model,group,term,")
            ? List.of("model", "group", "term")
            : List.of();
    return DataFiles.read(
            output(name),
            new ReadOptions("", "", "", -1, List.of(), text, List.of(), List.of(), "", "", ""))
        .table();
  }

  /** A model's rows of estimates.csv. */
  public Estimates estimates(String model) throws IOException {
    Table all = csv("estimates.csv");
    Table own = all.filter(row -> all.text("model", row).equals(model));
    assertTrue(own.rows() > 0, "no estimates of " + model);
    return Estimates.from(own);
  }

  /** The test is skipped without this package of R, except in CI. */
  public static void rPackage(String name) throws IOException, InterruptedException {
    Result found =
        finish(
            new ProcessBuilder(program("Rscript").toString(), "-e", "library(" + name + ")")
                .redirectErrorStream(true)
                .start());
    assertTrue(found.status() == 0 || System.getenv("ROY_REQUIRE_ALL") == null, "CI lacks " + name);
    if (found.status() != 0) {
      System.err.println("Skipped: this test needs R's package " + name + ".");
    }
    assumeTrue(found.status() == 0);
  }

  /** The data frame that some R code ends with, when it is run in this folder. */
  public Table r(String code) throws IOException, InterruptedException {
    write(
        "expected.R",
        "write.csv({\n" + code + "\n}, 'expected.csv', row.names = FALSE, na = '')\n");
    finish(
            new ProcessBuilder(program("Rscript").toString(), "expected.R")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start())
        .expect(0);
    return DataFiles.read(folder.resolve("expected.csv"), ReadOptions.DEFAULTS).table();
  }

  /**
   * Checks that at least so many estimates have a truth, and that each is within four errors of it.
   */
  public void assertRecovered(int fewest, Predicate<String> groups) throws IOException {
    Table all = csv("recovery.csv");
    Table judged =
        all.filter(row -> groups.test(all.text("group", row)) && all.numbers("std_error")[row] > 0);
    assertTrue(judged.rows() >= fewest, judged.rows() + " estimates have a truth");
    Table missed =
        judged.filter(
            row ->
                !(Math.abs(judged.numbers("truth")[row] - judged.numbers("estimate")[row])
                    <= 4 * judged.numbers("std_error")[row]));
    assertEquals(0, missed.rows(), Csv.write(missed));
  }

  /**
   * Makes the study one of the shared cases, such as estimators/lee-strata. The test is skipped
   * without them.
   */
  public Workspace sharedCase(String name) throws IOException {
    Path study = external("../cases/" + name + ".toml");
    return study(
        Files.readString(study).replace("path = \"", "path = \"" + study.getParent() + "/"));
  }

  /** Makes the study the one that {@code roy init} writes for a method. */
  public Workspace starter(String method) {
    roy("init", method, folder.resolve("study.toml").toString()).expect(0);
    return this;
  }

  /** Compiles every table and figure into a standard article, in which none may stick out. */
  public void assertFitsAnArticle() throws IOException, InterruptedException {
    Path latex = program("pdflatex");
    String inputs =
        Folders.files(output("")).stream()
            .map(file -> output("").relativize(file).toString())
            .filter(path -> path.matches("tables/.*\\.tex|figures/.*\\.pdf"))
            .map(
                path ->
                    (path.endsWith(".tex") ? "\\input{" : "\\noindent\\includegraphics{")
                        + path
                        + "}\\clearpage\n")
            .collect(Collectors.joining());
    assertFalse(inputs.isEmpty());
    Path paper =
        write(
            "paper.tex",
            "\\documentclass{article}\\usepackage{booktabs,graphicx}\\let\\resizebox\\undefined\\begin{document}\n"
                + inputs
                + "\\end{document}\n");
    String log =
        finish(
                new ProcessBuilder(
                        latex.toString(),
                        "-interaction=nonstopmode",
                        "-halt-on-error",
                        "-output-directory=" + folder,
                        paper.toString())
                    .directory(output("").toFile())
                    .redirectErrorStream(true)
                    .start())
            .expect(0)
            .out();
    assertFalse(log.contains("Overfull") || log.contains("too large"), log);
  }
}
