package roy.stages.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import roy.data.Labels;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Rendered;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.checks.Check;
import roy.stages.checks.Checks;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;

/** A section of the report in the making, and the results that it is made from. */
public final class Presentation {
  public static final String FINDINGS = "findings";
  public static final String EXHIBITS = "exhibits";

  /** The numbered inputs with the checks of the model behind a policy. */
  public static final String INHERITED_CHECKS = "inherited_checks";

  private final Subject subject;
  private final Checks checks;
  private final List<Check> inherited;
  private final Set<Check> mentioned = new HashSet<>();
  private final Estimates estimates;
  private final Labels labels;
  private final Table covariances;
  private List<Key> interest = List.of();

  /** What each exhibit says if it is for readers who may not see the data; otherwise empty. */
  private final String withholding;

  private final TableBuilder findings = new TableBuilder().texts("finding");
  private final List<Rendered> exhibits = new ArrayList<>();

  Presentation(Subject subject, StageContext context) {
    this.subject = subject;
    withholding = ExhibitStage.withholding(context);
    checks = Checks.from(context.numbered(Checks.TABLE));
    inherited = Checks.from(context.numbered(INHERITED_CHECKS)).failed();
    estimates = Estimates.merged(context.numbered(Estimates.TABLE));
    Estimates.merged(context.numbered(Estimates.STATISTICS))
        .forEach(
            (group, term, statistic) -> {
              if (!estimates.get(group, term).exists()) {
                estimates.put(group, term, statistic);
              }
            });
    covariances = Covariances.current(context.numbered(Covariances.TABLE), estimates);
    this.labels =
        context.has(ExhibitStage.LABELS)
            ? Labels.from(context.input(ExhibitStage.LABELS))
            : new Labels();
  }

  /** The estimates of all the subject's stages. A later stage's replace an earlier one's. */
  public Estimates estimates() {
    return estimates;
  }

  /** The table of {@link Covariances} that goes with them. */
  public Table covariances() {
    return covariances;
  }

  /** The estimates that the study names as its terms of interest. */
  public List<Key> interest() {
    return interest;
  }

  public void focusOn(List<Key> terms) {
    interest = List.copyOf(terms);
  }

  public Labels labels() {
    return labels;
  }

  /** A term or column as a table should show it. */
  public String label(String term) {
    return TermLabels.of(term, labels);
  }

  /** The same, unless it is one of the method's own. */
  public String label(String term, Glossary glossary) {
    return glossary.find(term, this).orElseGet(() -> label(term));
  }

  /** The same with what its group adds, such as a quantile or an arm. */
  public String label(Key key) {
    String added =
        words(
            key.group()
                .replaceFirst("^(coefficients|itt|test)(_|$)", "")
                .replaceFirst("^q(\\d+)_(\\d+)$", "q$1.$2")
                .replaceFirst("^q(?=\\d)", "percentile "));
    return label(key.term()) + (added.isEmpty() ? "" : " (" + added + ")");
  }

  /** One value of a column. A short number or a flag needs its column's name beside it. */
  public String level(String column, String value) {
    return labels
        .value(column, value)
        .orElse(
            value.matches("-?\\d{1,2}(\\.\\d+)?|true|false")
                ? label(column) + " = " + value
                : value);
  }

  /** A term within a sentence, where a label loses its capital unless it starts with an acronym. */
  public String phrase(String term) {
    String label = label(term);
    return label.equals(term) ? label : TermLabels.midSentence(label);
  }

  public Cell cell(String group, String term) {
    return cell(estimates.get(group, term));
  }

  public static Cell cell(Estimate estimate) {
    return Cell.estimate(estimate.value(), estimate.error());
  }

  /** Adds a line of estimates to a chart, with their intervals as a band if they have any. */
  public static XyChart withBand(
      XyChart chart, String name, String bandName, int colour, double[] x, List<Estimate> points) {
    Function<ToDoubleFunction<Estimate>, double[]> part =
        of -> points.stream().mapToDouble(of).toArray();
    return chart
        .line(name, colour, x, part.apply(Estimate::value))
        .band(bandName, colour, x, part.apply(Estimate::low), part.apply(Estimate::high));
  }

  /** An estimate as a sentence shows it: 0.1315 (0.0550). */
  public static String inWords(Estimate estimate) {
    String error = Double.isNaN(estimate.error()) ? "" : " (" + Cell.format(estimate.error()) + ")";
    return Cell.format(estimate.value()) + error;
  }

  /** The subject's stages with these last names, as far as it has them. */
  public List<String> stages(String... suffixes) {
    return subject.stages().stream()
        .filter(stage -> Stream.of(suffixes).anyMatch(s -> stage.equals(subject.name() + "." + s)))
        .toList();
  }

  /** A sentence for the top of the report and the end of the run. */
  public void finding(String sentence) {
    if (subject.reported()) {
      findings.row(sentence);
    }
  }

  /** A finding that rests on the model, and so names the checks that the model failed. */
  public void checkedFinding(String sentence) {
    checkedFinding(sentence, "");
  }

  /** The same for a finding of one estimator among several. */
  public void checkedFinding(String sentence, String estimator) {
    List<Check> failed =
        Stream.concat(checks.failed().stream(), inherited.stream())
            .filter(check -> check.bearsOn(estimator))
            .toList();
    mentioned.addAll(failed);
    finding((sentence + " " + Checks.caution(failed)).strip());
  }

  /** Warns of the failed checks that no finding names. */
  void warnOfChecks(Consumer<String> warnings) {
    checks.failed().stream()
        .filter(check -> !subject.reported() || !mentioned.contains(check))
        .forEach(
            check ->
                warnings.accept(
                    "The " + check.kind().label() + " check failed: " + check.inWords() + "."));
  }

  public void add(Exhibit exhibit) {
    if (subject.reported() && (withholding.isEmpty() || !exhibit.isEmpty())) {
      exhibits.add(Rendered.of(exhibit, subject.name(), subject.simulated(), withholding));
    }
  }

  /** Adds a figure that another program drew. */
  public void addPicture(Caption caption, String svg) {
    if (subject.reported()) {
      exhibits.add(
          Rendered.ofPicture(
              caption.note(subject.simulated() ? "It rests on simulated data." : ""),
              svg,
              subject.name(),
              subject.simulated()));
    }
  }

  Map<String, Table> tables() {
    return Map.of(
        FINDINGS,
        findings.build(),
        Checks.TABLE,
        checks.toTable(),
        Covariances.TABLE,
        covariances,
        EXHIBITS,
        RenderedTable.write(exhibits, subject.stages()),
        Estimates.TABLE,
        estimates.toTable());
  }

  public static String capitalised(String words) {
    return words.isEmpty() ? words : Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  /** A name as words: "two_year:part_time" is "two year and part time". */
  public static String words(String name) {
    return name.replace('_', ' ').replace(":", " and ");
  }

  public static List<String> headings(List<String> names) {
    return names.stream().map(Presentation::words).map(Presentation::capitalised).toList();
  }

  /**
   * A column for each group of estimates, and a row for each of their terms. Whole numbers without
   * an error are counts.
   */
  public TableExhibit table(Caption caption, List<String> headings, List<String> groups) {
    return table(caption, headings, groups, Glossary.NONE);
  }

  /** The same, with words for the method's own terms. */
  public TableExhibit table(
      Caption caption, List<String> headings, List<String> groups, Glossary glossary) {
    TableExhibit table = new TableExhibit(caption, headings);
    groups.stream()
        .map(estimates::terms)
        .flatMap(List::stream)
        .distinct()
        .sorted(Comparator.comparing(term -> term.equals("n")))
        .forEach(
            term ->
                table.row(
                    label(term, glossary),
                    groups.stream()
                        .map(group -> estimates.get(group, term))
                        .map(e -> isCount(e) ? Cell.count(e.value()) : cell(e))
                        .toList()));
    return table;
  }

  static boolean isCount(Estimate estimate) {
    return Double.isNaN(estimate.error()) && estimate.value() == Math.rint(estimate.value());
  }

  /** Adds a group whose terms are numbers to a chart. */
  public XyChart line(XyChart chart, String name, int colour, String group) {
    return chart.line(name, colour, estimates.points(group), estimates.values(group));
  }

  public XyChart dashed(XyChart chart, String name, int colour, String group) {
    return chart.dashed(name, colour, estimates.points(group), estimates.values(group));
  }

  /** Takes on the labels of another sample, where its own has none for a column. */
  public void addLabels(Table others) {
    Labels more = Labels.from(others);
    others.texts("column").stream()
        .distinct()
        .filter(column -> labels.of(column).isEmpty())
        .forEach(column -> labels.copy(more, column, column));
  }
}
