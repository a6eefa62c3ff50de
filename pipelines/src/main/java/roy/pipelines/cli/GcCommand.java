package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.Numbers;
import roy.pipelines.lock.Lock;
import roy.pipelines.lock.LockFile;
import roy.provenance.Garbage;
import roy.provenance.Store;
import roy.provenance.StudyNames;

/** {@code roy gc}. */
@Command(name = "gc", description = "Frees the results that no kept run and no lock file needs.")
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
  int run() throws IOException {
    if (keep < 1) {
      throw new DataException("--keep must be 1 or more. To free everything, delete the store.");
    }
    try (Store open = existingStore(true)) {
      long before = open.bytes();
      List<Lock> locks = locks();
      Garbage garbage =
          open.collect(keep, result -> locks.stream().anyMatch(lock -> lock.names(result)), dryRun);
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

  /** Those of the studies that have run in this store, under every profile. */
  private List<Lock> locks() throws IOException {
    List<Lock> locks = new ArrayList<>();
    for (Path study : new StudyNames(store).files()) {
      for (Path file : LockFile.all(study)) {
        locks.add(LockFile.read(file));
      }
    }
    return locks;
  }
}
