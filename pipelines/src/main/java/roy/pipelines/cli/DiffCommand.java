package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import roy.data.AtomicFiles;
import roy.data.DataException;
import roy.data.Numbers;
import roy.pipelines.diff.RunDifference;
import roy.pipelines.engine.Staleness;
import roy.pipelines.output.OutputFolder;
import roy.pipelines.study.Study;
import roy.provenance.Run;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.reports.Pages;
import roy.stages.contract.Step;

/** {@code roy diff}. */
@Command(
    name = "diff",
    description =
        "Shows how data, options and estimates moved between two runs, and writes it as a page.")
final class DiffCommand extends StudyCommand {
  private static final int MOST_ROWS = 30;

  @Parameters(paramLabel = "STUDY", description = "A study file.")
  Path file = Path.of("");

  @Option(
      names = "--from",
      paramLabel = "RUN",
      description =
          "The number of the earlier run (default: the last before it with another report).")
  int from;

  @Option(
      names = "--to",
      paramLabel = "RUN",
      description = "The number of the later run (default: the last with a report).")
  int to;

  DiffCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    Study study = plan(file, profile, assignments);
    if (refuse(study)) {
      return ExitStatus.BAD_INPUT;
    }
    new OutputFolder(out, study).requireOwn();
    try (Store open = existingStore(false)) {
      List<Run> runs = open.history().runs(nameInStore(study));
      Run after = pick(runs, to, run -> report(run).isPresent());
      Run before =
          pick(
              runs,
              from,
              run ->
                  run.number() < after.number()
                      && report(run).isPresent()
                      && !report(run).equals(report(after)));
      if (to == 0
          && get(Staleness.class).of(study, open.catalog(), nameInStore(study)).stream()
              .anyMatch(Staleness.State::stale)) {
        console
            .err()
            .println(
                "warning: The study has changed since its last report. Run it to see that change here.");
      }
      String introduction =
          "From run "
              + before.number()
              + " ("
              + time(before)
              + ") to run "
              + after.number()
              + " ("
              + time(after)
              + ").";
      List<Pages.Listing> listings = new RunDifference(open, before, after).listings();
      console
          .out()
          .println(
              study.name() + (study.simulated() ? " (simulated data)" : "") + ": " + introduction);
      listings.forEach(this::print);
      Path page = out.resolve(study.name()).resolve("diff.html");
      AtomicFiles.update(
          page,
          Pages.listings(
              "What changed: " + study.title(), introduction, study.simulated(), listings));
      console.out().println("\nPage: " + page);
    }
    return ExitStatus.DONE;
  }

  private static Optional<String> report(Run run) {
    return run.stage(Step.REPORT).map(StageRun::key);
  }

  private static String time(Run run) {
    return run.finished().replace('T', ' ').replaceFirst("(:\\d\\d):.*", "$1") + " UTC";
  }

  private Run pick(List<Run> runs, int number, Predicate<Run> fallback) {
    return runs.stream()
        .filter(run -> number == 0 ? fallback.test(run) : run.number() == number)
        .reduce((earlier, later) -> later)
        .orElseThrow(
            () ->
                new DataException(
                    "%s %s. Its runs in this store are: %s.",
                    file,
                    number == 0 ? "needs two runs with different reports" : "has no run " + number,
                    runs.isEmpty()
                        ? "none"
                        : runs.stream()
                            .map(run -> run.number() + " (" + time(run) + ")")
                            .collect(Collectors.joining(", "))));
  }

  private void print(Pages.Listing listing) {
    console.out().println("\n" + listing.heading());
    int count = listing.rows().size();
    (count == 0
            ? List.of(listing.ifEmpty())
            : aligned(
                Stream.concat(
                        Stream.of(listing.columns()), listing.rows().stream().limit(MOST_ROWS))
                    .toList()))
        .forEach(line -> console.out().println("  " + RunSummary.printable(line)));
    if (count > MOST_ROWS) {
      console.out().println("  and " + Numbers.count(count - MOST_ROWS) + " more on the page");
    }
  }
}
