package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Command;
import roy.data.DataException;
import roy.pipelines.execute.Failure;
import roy.pipelines.fetch.Downloader;
import roy.pipelines.study.SourceFile;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyPaths;

/** {@code roy fetch}. */
@Command(
    name = "fetch",
    description = "Downloads the sources that have a url, and checks their hashes.")
final class FetchCommand extends StudiesCommand {
  FetchCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    Downloader downloader =
        new Downloader(console.environment(), Duration.ofSeconds(1), console.err()::println);
    int status = ExitStatus.DONE;
    for (Study study : studies()) {
      if (refuse(study)) {
        status = ExitStatus.BAD_INPUT;
        continue;
      }
      for (SourceFile source : study.files().values()) {
        try {
          fetch(source, study, downloader);
        } catch (DataException e) {
          error(source.place() + ": " + e.getMessage(), Failure.of(e));
          status = ExitStatus.BAD_INPUT;
        }
      }
    }
    return status;
  }

  private void fetch(SourceFile source, Study study, Downloader downloader) throws IOException {
    if (!source.hash().isEmpty() || Files.exists(source.declared())) {
      console.out().println(source.name() + ": already at " + source.found());
    } else if (source.url().isEmpty()) {
      console.out().println(source.howToGet(study.file()));
    } else {
      // Study files travel, so one must not be able to put a file anywhere on the machine.
      Path target = StudyPaths.real(source.declared());
      if (!target.startsWith(StudyPaths.real(study.file().toAbsolutePath().resolveSibling("")))
          && !target.startsWith(StudyPaths.real(Path.of("")))) {
        throw new DataException(
            "%s is outside both the study's folder and the present one, or leads out of them by a link, so Roy does not download to it.",
            source.declared());
      }
      console.err().println("Downloading " + source.url());
      String hash = downloader.download(source.url(), source.declared(), source.expectedHash());
      console.out().println(source.name() + ": saved as " + source.declared());
      if (source.expectedHash().isEmpty()) {
        console
            .err()
            .println(
                "warning: data."
                    + source.name()
                    + " has no hash to check. Add: sha256 = \""
                    + hash
                    + "\"");
      }
    }
  }
}
