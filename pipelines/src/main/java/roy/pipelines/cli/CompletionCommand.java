package roy.pipelines.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code roy completion}. */
@Command(
    name = "completion",
    description = "Prints the script that completes commands and flags in bash and zsh.")
final class CompletionCommand extends Subcommand {
  private final CommandLine roy;

  CompletionCommand(Console console, CommandLine roy) {
    super(console);
    this.roy = roy;
  }

  @Override
  int run() {
    console.out().print(picocli.AutoComplete.bash("roy", roy));
    return ExitStatus.DONE;
  }
}
