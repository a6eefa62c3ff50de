package roy.pipelines.diff;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.TableDigest;
import roy.provenance.Run;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.reports.Cell;
import roy.reports.Pages;
import roy.stages.contract.Phase;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.report.Presentation;

/** Compares two runs, as three lists that the terminal and the page both show. */
public final class RunDifference {
  private static final String EXHIBITS = Planner.exhibitsOf("");

  private record Move(String model, String group, String term, Estimate before, Estimate after) {
    double change() {
      return after.value() - before.value();
    }

    double inErrors() {
      return before.error() > 0 ? change() / before.error() : Double.NaN;
    }

    List<String> cells() {
      return List.of(
          model,
          group,
          term,
          before.exists() ? Presentation.inWords(before) : "none",
          after.exists() ? Presentation.inWords(after) : "none",
          Double.isNaN(change()) ? "" : Cell.format(change()),
          Double.isNaN(inErrors()) ? "" : Numbers.fixed(inErrors(), 2));
    }
  }

  private final Store store;
  private final Run before;
  private final Run after;

  public RunDifference(Store store, Run before, Run after) {
    this.store = store;
    this.before = before;
    this.after = after;
  }

  public List<Pages.Listing> listings() {
    return List.of(data(), stages(), estimates());
  }

  private Set<String> names() {
    return Stream.of(after, before)
        .flatMap(run -> run.stages().stream())
        .map(StageRun::name)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private Optional<TableDigest> table(Run run, String stage, String table) {
    return run.stage(stage)
        .map(
            found ->
                store
                    .catalog()
                    .find(found.key())
                    .orElseThrow(
                        () ->
                            new DataException(
                                "The results of run %d are no longer in the store; roy gc may have freed them.",
                                run.number())))
        .map(result -> result.tables().get(table));
  }

  private Pages.Listing data() {
    List<List<String>> rows = new ArrayList<>();
    for (String name : names()) {
      if (after
          .stage(name)
          .filter(stage -> stage.phase().equals(Phase.CLEAN.label()))
          .isPresent()) {
        table(before, name, Sample.DATA)
            .ifPresent(
                was ->
                    table(after, name, Sample.DATA)
                        .filter(is -> !is.equals(was))
                        .ifPresent(
                            is -> rows.add(List.of(name, TableChange.between(was, is, store)))));
      }
    }
    return new Pages.Listing(
        "Data", "No source or sample changed.", List.of("Table", "Change"), 2, rows);
  }

  private Pages.Listing stages() {
    List<List<String>> rows = new ArrayList<>();
    for (String name : names()) {
      Optional<StageRun> was = before.stage(name);
      Optional<StageRun> is = after.stage(name);
      if (was.isPresent() != is.isPresent()) {
        rows.add(
            List.of(
                name,
                is.isPresent() ? "new" : "none",
                is.isPresent()
                    ? "it had no result before"
                    : after.stages().stream()
                        .filter(stage -> stage.name().equals(name))
                        .map(StageRun::reason)
                        .findFirst()
                        .orElse("the study no longer has it")));
      } else if (is.isPresent() && !is.get().key().equals(was.orElseThrow().key())) {
        rows.add(
            List.of(
                name,
                is.get().resultHash().equals(was.get().resultHash()) ? "the same" : "changed",
                store.history().difference(was.get().key(), is.get().key())));
      }
    }
    return new Pages.Listing(
        "Stages",
        "Every stage has the key that it had.",
        List.of("Stage", "Result", "Why it reran"),
        3,
        rows);
  }

  private Pages.Listing estimates() {
    List<Move> moves = new ArrayList<>();
    for (String name : names().stream().filter(stage -> stage.endsWith(EXHIBITS)).toList()) {
      Optional<TableDigest> first = table(before, name, Estimates.TABLE);
      Optional<TableDigest> second = table(after, name, Estimates.TABLE);
      if (!first.equals(second)) {
        Estimates was = first.map(store::read).map(Estimates::from).orElseGet(Estimates::new);
        Estimates is = second.map(store::read).map(Estimates::from).orElseGet(Estimates::new);
        new Estimates()
            .putAll(is)
            .putAll(was)
            .forEach(
                (group, term, either) -> {
                  if (!was.get(group, term).equals(is.get(group, term))) {
                    moves.add(
                        new Move(
                            name.substring(0, name.length() - EXHIBITS.length()),
                            group,
                            term,
                            was.get(group, term),
                            is.get(group, term)));
                  }
                });
      }
    }
    moves.sort(
        Comparator.comparingDouble(
            move -> Double.isNaN(move.inErrors()) ? 1 : -Math.abs(move.inErrors())));
    return new Pages.Listing(
        "Estimates, by the size of their move",
        "No estimate moved.",
        List.of(
            "Model", "Group", "Term", "Before", "After", "Change", "In earlier standard errors"),
        3,
        moves.stream().map(Move::cells).toList());
  }
}
