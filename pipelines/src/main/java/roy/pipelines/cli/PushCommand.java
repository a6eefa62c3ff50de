package roy.pipelines.cli;

import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import roy.data.Numbers;
import roy.pipelines.engine.Sharing;
import roy.pipelines.study.Study;
import roy.provenance.CodeFingerprint;
import roy.provenance.SharedFolder;
import roy.provenance.Store;

/** {@code roy push}. */
@Command(
    name = "push",
    description = "Copies a study's stored results to a folder that a team shares.")
final class PushCommand extends SharingCommand {

  PushCommand(Console console) {
    super(console);
  }

  @Override
  void share(List<Study> studies) throws IOException {
    try (Store open = existingStore(false)) {
      get(CodeFingerprint.class).recall(store);
      for (Study study : studies) {
        Sharing.Counts counts =
            get(Sharing.class).push(study, open, new SharedFolder(shared, this::warn));
        console
            .out()
            .println(
                study.name()
                    + ": pushed "
                    + Numbers.count(counts.moved(), "result")
                    + ", and "
                    + counts.present()
                    + " were there."
                    + (counts.withheld() == 0
                        ? ""
                        : " " + counts.withheld() + " with rows of restricted data stay here.")
                    + (counts.absent() == 0
                        ? ""
                        : " "
                            + counts.absent()
                            + " are stale, or need one that is: run the study first."));
      }
    }
  }
}
