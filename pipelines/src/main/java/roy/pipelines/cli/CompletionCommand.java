package roy.pipelines.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code roy completion}. */
@Command(
    name = "completion",
    description = "Prints the script that completes commands and flags in bash and zsh.")
final class CompletionCommand extends Subcommand {
  @Spec CommandSpec spec;

  CompletionCommand(Console console) {
    super(console);
  }

  @Override
  int run() {
    console.out().print(picocli.AutoComplete.bash("roy", spec.root().commandLine()));
    return ExitStatus.DONE;
  }
}
