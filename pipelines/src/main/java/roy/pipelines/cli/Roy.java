package roy.pipelines.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import roy.pipelines.study.Study;

/** The program. */
@Command(
    name = "roy",
    description = "Turns a study file and raw data into estimates, counterfactuals and a report.",
    mixinStandardHelpOptions = true,
    version = "roy " + Study.ROY_VERSION,
    synopsisSubcommandLabel = "COMMAND",
    footer =
        "%nExit status: 0 done; 1 an estimation failed or results differ; 2 bad usage, study file or data; 3 the store is in use.")
public final class Roy {
  private Roy() {}

  /**
   * The launcher gives the terminal's width, since Java cannot ask whether standard error is one.
   */
  public static void main(String[] arguments) {
    Console console =
        new Console(
            writer(FileDescriptor.out),
            writer(FileDescriptor.err),
            System.getenv(),
            Integer.getInteger("roy.terminal.width", 0));
    // Generated classes would cost Guice more time than they save, and make newer JDKs print
    // warnings.
    System.setProperty("guice_bytecode_gen_option", "DISABLED");
    System.setProperty("guice_include_stack_traces", "OFF");
    // Picocli would look for Groovy in every jar, and load types that no flag has.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    Optional<TemporaryFolder> temporary = TemporaryFolder.claim();
    AtomicBoolean ended = new AtomicBoolean();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (!ended.get()) {
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroy);
                    console
                        .err()
                        .println(
                            "\nStopped. Finished stages and tasks are stored, and the next run goes on from there.");
                  }
                  temporary.ifPresent(TemporaryFolder::close);
                }));
    int status = run(console, arguments);
    ended.set(true);
    System.exit(status);
  }

  /** Runs a command line, and gives its exit status. */
  public static int run(Console console, String... arguments) {
    Map<String, Supplier<Subcommand>> commands = new LinkedHashMap<>();
    commands.put("run", () -> new RunCommand(console));
    commands.put("watch", () -> new WatchCommand(console));
    commands.put("audit", () -> new AuditCommand(console));
    commands.put("status", () -> new StatusCommand(console));
    commands.put("graph", () -> new GraphCommand(console));
    commands.put("describe", () -> new DescribeCommand(console));
    commands.put("init", () -> new InitCommand(console));
    commands.put("fetch", () -> new FetchCommand(console));
    commands.put("query", () -> new QueryCommand(console));
    commands.put("diff", () -> new DiffCommand(console));
    commands.put("lock", () -> new LockCommand(console));
    commands.put("verify", () -> new VerifyCommand(console));
    commands.put("package", () -> new PackageCommand(console));
    commands.put("push", () -> new PushCommand(console));
    commands.put("pull", () -> new PullCommand(console));
    commands.put("notices", () -> new NoticesCommand(console));
    commands.put("gc", () -> new GcCommand(console));
    commands.put("completion", () -> new CompletionCommand(console));
    // Reading a command's annotations takes 10 ms, so the others are left out when one is named.
    if (arguments.length > 0
        && commands.containsKey(arguments[0])
        && !arguments[0].equals("completion")) {
      commands.keySet().retainAll(Set.of(arguments[0]));
    }
    List<Subcommand> offered = commands.values().stream().map(Supplier::get).toList();
    if (offered.size() == 1 && offered.get(0) instanceof StudyCommand named) {
      named.wireAhead();
    }
    CommandLine line = new CommandLine(new Roy());
    offered.forEach(line::addSubcommand);
    int status =
        line.setOut(console.out())
            .setErr(console.err())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .execute(arguments);
    console.out().flush();
    console.err().flush();
    return status;
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), true);
  }
}
