package roy.stages.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Csv;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.reports.AuditPage;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Rendered;
import roy.reports.Templates;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;

/**
 * The last stage of an audit. It gives its files, and what the terminal shows.
 *
 * @param skipped a sentence for each model that could not be audited
 */
public record AssembleAudit(String title, int samples, List<Audited> subjects, List<String> skipped)
    implements Stage {
  /** The numbered inputs with the tallies, and the name of each one's table. */
  public static final String TALLY = "tally";

  /** The table with the columns {@code path} and {@code content}. */
  public static final String FILES = "files";

  /** The terminal's lines, in the column {@code line}. */
  public static final String SUMMARY = "summary";

  /** The models of which no sample gave an estimate, in the column {@code model}. */
  public static final String HOPELESS = "hopeless";

  public static final String PAGE = "audit.html";
  public static final List<String> PATHS = List.of(PAGE, "audit.csv", "audit-tests.csv");

  @Override
  public List<String> resources() {
    return Stream.concat(Templates.ofAudit().stream(), Templates.ofExhibits().stream())
        .distinct()
        .toList();
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Tally tally = new Tally();
    context.numbered(TALLY).forEach(tally::add);
    List<Verdict> verdicts =
        subjects.stream()
            .filter(subject -> tally.of(Tally.Kind.REFUSAL, subject.name()).isEmpty())
            .map(
                subject -> Verdict.of(subject, samples, tally, RealFit.of(subject.name(), context)))
            .toList();
    List<String> unaudited =
        Stream.concat(
                skipped.stream(),
                subjects.stream()
                    .flatMap(
                        subject -> tally.of(Tally.Kind.REFUSAL, subject.name()).keySet().stream())
                    .map(key -> key.model() + " cannot be audited. " + key.term()))
            .toList();
    if (verdicts.isEmpty()) {
      throw new DataException("%s", String.join("\n", unaudited));
    }
    List<String> contents =
        List.of(
            page(verdicts, unaudited).html(), Csv.write(rows(verdicts)), Csv.write(tests(tally)));
    return Map.of(
        FILES,
            Table.of(
                Column.ofTexts("path", PATHS.toArray(String[]::new)),
                Column.ofTexts("content", contents.toArray(String[]::new))),
        SUMMARY, summary(verdicts, unaudited),
        HOPELESS,
            Table.of(
                Column.ofTexts(
                    "model",
                    verdicts.stream()
                        .filter(v -> v.quantities().isEmpty() && !v.failures().isEmpty())
                        .map(v -> v.subject().name())
                        .toArray(String[]::new))));
  }

  private String heading(Verdict verdict) {
    return Numbers.count(samples, "sample") + " drawn from " + verdict.subject().source();
  }

  private AuditPage page(List<Verdict> verdicts, List<String> unaudited) {
    List<AuditPage.Section> sections = new ArrayList<>();
    for (Verdict verdict : verdicts) {
      String name = verdict.subject().name();

      AuditExhibits exhibits = new AuditExhibits(verdict);
      Function<List<Exhibit>, List<Rendered>> render =
          list -> list.stream().map(exhibit -> Rendered.of(exhibit, name, true)).toList();
      sections.add(
          new AuditPage.Section(
              name,
              heading(verdict),
              verdict.findings(),
              render.apply(exhibits.main()),
              render.apply(exhibits.rest())));
    }
    return new AuditPage(title, sections, unaudited);
  }

  private Table rows(List<Verdict> verdicts) {
    TableBuilder table =
        new TableBuilder()
            .texts("model", "group", "term")
            .numbers(
                "truth",
                "mean",
                "bias",
                "spread",
                "mean_std_error",
                "coverage",
                "samples",
                "failed");
    for (Verdict verdict : verdicts) {
      for (Quantity q : verdict.quantities()) {
        Tally.Sums s = q.sums();
        table.row(
            verdict.subject().name(),
            q.group(),
            q.term(),
            s.truth(),
            s.mean(),
            s.bias(),
            s.spread(),
            s.meanError(),
            s.coverage(),
            s.count(),
            samples - s.count());
      }
    }
    return table.build();
  }

  private Table tests(Tally tally) {
    TableBuilder table =
        new TableBuilder().texts("model", "group", "term").numbers("rejected", "samples");
    subjects.forEach(
        subject ->
            tally
                .of(Tally.Kind.TEST, subject.name())
                .forEach(
                    (key, sums) ->
                        table.row(
                            key.model(), key.group(), key.term(), sums.mean(), sums.count())));
    return table.build();
  }

  private Table summary(List<Verdict> verdicts, List<String> unaudited) {
    TableBuilder lines = new TableBuilder().texts("line");
    for (Verdict verdict : verdicts) {
      lines
          .row("")
          .row("  " + verdict.subject().name() + ": " + heading(verdict) + " (simulated data)");
      verdict.findings().forEach(finding -> lines.row("    " + finding));
      for (Quantity q : verdict.headlines()) {
        Tally.Sums s = q.sums();
        lines.row(
            "    "
                + q.label()
                + ": "
                + (Double.isNaN(s.truth()) ? "" : "truth " + Cell.format(s.truth()) + ", ")
                + "mean "
                + Cell.format(s.mean())
                + (s.count() > 1 ? ", spread " + Cell.format(s.spread()) : "")
                + (s.intervals() > 0 ? ", coverage " + Numbers.percent(s.coverage()) : ""));
      }
    }
    unaudited.forEach(sentence -> lines.row("").row("  " + sentence));
    return lines.build();
  }
}
