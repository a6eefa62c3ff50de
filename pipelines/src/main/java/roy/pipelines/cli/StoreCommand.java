package roy.pipelines.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.provenance.Store;

/** A command that uses a store. */
abstract class StoreCommand extends Subcommand {
  @Option(
      names = "--store",
      paramLabel = "DIR",
      description = "The folder of the stored results (default: .roy).")
  Path store = Path.of(".roy");

  StoreCommand(Console console) {
    super(console);
  }

  /** For a command that has no reason to create one. */
  final Store existingStore(boolean writing) {
    if (!Store.exists(store)) {
      throw new DataException(
          "There is no store in %s. Run a study first, or name its store with --store.", store);
    }
    return writing ? Store.open(store) : Store.openToRead(store);
  }
}
