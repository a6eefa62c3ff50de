package roy.pipelines.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.pipelines.engine.Staleness;
import roy.pipelines.output.Json;
import roy.pipelines.study.Study;
import roy.provenance.Catalog;
import roy.provenance.CodeFingerprint;
import roy.provenance.Store;

/** {@code roy status}. */
@Command(name = "status", description = "Says which stages are stale, and why.")
final class StatusCommand extends StudiesCommand {
  @Option(names = "--json", description = "Prints one line of JSON for each study.")
  boolean json;

  StatusCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    Catalog catalog = Store.peek(store);
    get(CodeFingerprint.class).recall(store);
    int status = ExitStatus.DONE;
    for (Study study : studies()) {
      List<Staleness.State> states =
          study.problems().hasErrors() ? List.of() : get(Staleness.class).of(study, catalog);
      if (refuse(study)) {
        status = ExitStatus.BAD_INPUT;
      } else if (json) {
        List<Map<String, Object>> stages =
            states.stream()
                .map(
                    s ->
                        Json.object(
                            "name",
                            s.step().name(),
                            "phase",
                            s.step().phase().label(),
                            "status",
                            word(s),
                            "reason",
                            s.reason(),
                            "key",
                            s.key()))
                .toList();
        console
            .out()
            .println(Json.write(Json.object("study", study.name(), "stages", stages), false));
      } else {
        long stale = states.stream().filter(Staleness.State::stale).count();
        console
            .out()
            .println(
                study.name()
                    + ": "
                    + (stale == 0
                        ? "up to date"
                        : stale + " of " + states.size() + " stages are stale"));
        aligned(
                states.stream()
                    .map(s -> List.of("", word(s), s.step().name(), s.reason()))
                    .toList())
            .forEach(console.out()::println);
      }
      study
          .missing()
          .forEach(source -> console.err().println("warning: " + source.howToGet(study.file())));
    }
    return status;
  }

  private static String word(Staleness.State state) {
    return state.stale() ? "stale" : "cached";
  }
}
