package roy.pipelines.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.Numbers;
import roy.provenance.Garbage;
import roy.provenance.Store;

/** {@code roy gc}. */
@Command(name = "gc", description = "Frees the results that no kept run needs.")
final class GcCommand extends StoreCommand {
  @Option(
      names = "--keep",
      paramLabel = "N",
      description = "Keeps the last N runs of each study (default: 2).")
  int keep = 2;

  @Option(names = "--dry-run", description = "Says what would go, and changes nothing.")
  boolean dryRun;

  GcCommand(Console console) {
    super(console);
  }

  @Override
  int run() {
    if (keep < 1) {
      throw new DataException("--keep must be 1 or more. To free everything, delete the store.");
    }
    try (Store open = existingStore()) {
      long before = open.bytes();
      Garbage garbage = open.collect(keep, dryRun);
      console
          .out()
          .println(
              (dryRun ? "Would free " : "Freed ")
                  + Numbers.count(garbage.results(), "result")
                  + ", in "
                  + Numbers.count(garbage.tables(), "table")
                  + " with "
                  + Numbers.count((double) garbage.cells(), "value")
                  + ". The store takes "
                  + Numbers.bytes(open.bytes())
                  + (dryRun ? "." : ", and took " + Numbers.bytes(before) + "."));
    }
    return ExitStatus.DONE;
  }
}
