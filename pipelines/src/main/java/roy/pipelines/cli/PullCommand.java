package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import picocli.CommandLine.Command;
import roy.data.DataException;
import roy.data.Numbers;
import roy.pipelines.engine.Sharing;
import roy.pipelines.study.Study;
import roy.provenance.CodeFingerprint;
import roy.provenance.SharedFolder;
import roy.provenance.Store;

/** {@code roy pull}. */
@Command(
    name = "pull",
    description =
        "Takes a study's results from a folder that a team shares, and checks them against their hashes.")
final class PullCommand extends SharingCommand {

  PullCommand(Console console) {
    super(console);
  }

  @Override
  void share(List<Study> studies) throws IOException {
    if (!Files.isDirectory(shared)) {
      throw new DataException("%s: There is no such folder.", shared);
    }
    try (Store open = Store.open(store)) {
      get(CodeFingerprint.class).recall(store);
      for (Study study : studies) {
        study.missing().forEach(source -> warn(source.howToGet(study.file())));
        confine(study, open.folder());
        SharedFolder folder = new SharedFolder(shared, this::warn);
        Study whole = study;
        if (!study.levelSteps().isEmpty()) {
          // A grid's cells are known once its subgroups have come.
          get(Sharing.class).pull(study, open, folder);
          whole = withCells(study, open.catalog());
        }
        Sharing.Counts counts = get(Sharing.class).pull(whole, open, folder);
        console
            .out()
            .println(
                study.name()
                    + ": pulled "
                    + Numbers.count(counts.moved(), "result")
                    + ", and "
                    + counts.present()
                    + " were here."
                    + (counts.absent() == 0
                        ? ""
                        : " "
                            + counts.absent()
                            + " are not shared, or need one that is not. roy run --shared takes those that it can on its way."));
      }
      get(CodeFingerprint.class).leave(store);
    }
  }
}
