package roy.stages.paper;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.econometrics.linalg.Vectors;
import roy.reports.BarChart;
import roy.reports.Chart;
import roy.reports.Figure;
import roy.reports.SpecificationChart;
import roy.reports.XyChart;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/**
 * A figure of some models' estimates, with their 95% intervals.
 *
 * @param labels one for each model, or none for the automatic ones
 * @param terms none for those of interest; in an event study, the column of the time
 */
public record ModelFigure(
    Subject subject,
    Heading heading,
    FigurePlanner.Kind kind,
    List<ModelFacts> models,
    List<String> labels,
    String group,
    List<String> terms,
    String across,
    String up)
    implements ExhibitStage {
  private static final String NUMBER = "-?\\d+(?:\\.\\d+)?";
  private static final Pattern TIME =
      Pattern.compile("(?:factor\\((.+)\\)|(.+)::)(" + NUMBER + ")");

  @Override
  public void present(StageContext context, Presentation page) {
    Map<String, Estimates> all = ModelFacts.estimates(context, page, models);
    Function<ModelFacts, Estimates> of = model -> all.getOrDefault(model.name(), new Estimates());
    Chart chart =
        switch (kind) {
          case EVENT_STUDY -> eventStudy(of, page);
          case SPECIFICATION_CURVE -> specifications(of, page);
          default -> coefficients(of, page);
        };
    List<String> notes =
        models.stream()
            .flatMap(
                model ->
                    Stream.of(
                        model
                            .errorsNote()
                            .replaceFirst("^Standard errors are in parentheses\\.", "")
                            .replaceFirst(", in parentheses,", "")
                            .replaceFirst(
                                ", clustered (.*), are in parentheses", " are clustered $1")
                            .replaceFirst("are in parentheses", "are used"),
                        model.weightsNote()))
            .distinct()
            .toList();
    Figure figure =
        new Figure(
            heading.caption(
                "figure",
                Stream.concat(Stream.of("Lines are 95% intervals."), notes.stream()).toList()),
            chart);
    if (figure.isEmpty() && !context.has(RESTRICTED)) {
      throw new DataException(
          "None of the figure's models estimates %s.%s",
          terms.isEmpty() ? "what it shows. Name it with terms" : String.join(" or ", terms),
          terms.isEmpty() ? "" : of.apply(models.get(0)).hint(terms.get(0)));
    }
    page.add(figure);
  }

  private static String or(String given, String fallback) {
    return given.isEmpty() ? fallback : given;
  }

  private List<Key> keys(ModelFacts model, Estimates own) {
    List<String> named =
        !terms.isEmpty() ? terms : group.isEmpty() ? model.interest() : List.<String>of();
    return (named.isEmpty()
            ? own.terms(or(group, own.mainGroup())).stream()
                .filter(term -> !term.equals(Term.INTERCEPT))
            : named.stream())
        .flatMap(
            term -> group.isEmpty() ? own.findAll(term).stream() : own.find(group, term).stream())
        .toList();
  }

  /** What sets a model apart from the others, leaving one dimension aside. */
  private String label(ModelFacts model, ModelFacts.Dimension aside, Presentation page) {
    if (!labels.isEmpty()) {
      return labels.get(models.indexOf(model));
    }
    boolean blocks = models.stream().map(ModelFacts::block).distinct().count() > 1;
    return Stream.concat(
            Stream.of(blocks ? model.block() : ""),
            ModelFacts.varying(models).stream()
                .filter(dimension -> dimension != aside && model.isCell())
                .map(dimension -> model.label(dimension, page)))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  private Chart coefficients(Function<ModelFacts, Estimates> of, Presentation page) {
    List<String> shown =
        models.stream()
            .flatMap(model -> keys(model, of.apply(model)).stream())
            .map(Key::term)
            .toList();
    boolean grouped =
        models.stream()
            .anyMatch(
                model ->
                    keys(model, of.apply(model)).stream().map(Key::group).distinct().count() > 1);
    boolean single = !grouped && shown.stream().map(Term::spelling).distinct().count() == 1;
    if (single
        && labels.isEmpty()
        && models.stream()
            .allMatch(
                model -> model.place().by().size() == 1 && model.place().subgroup().matches(NUMBER))
        && models.stream().map(model -> model.place().subgroup()).distinct().count() > 2) {
      Map<String, SortedMap<Double, Estimate>> series = new LinkedHashMap<>();
      for (ModelFacts model : models) {
        keys(model, of.apply(model))
            .forEach(
                key ->
                    series
                        .computeIfAbsent(
                            label(model, ModelFacts.Dimension.SUBGROUP, page),
                            name -> new TreeMap<>())
                        .put(
                            Double.parseDouble(model.place().subgroup()),
                            of.apply(model).get(key)));
      }
      return overNumbers(
          new XyChart(
              or(across, page.label(models.get(0).place().by().get(0))),
              or(up, "Coefficient on " + page.phrase(shown.get(0)))),
          series);
    }
    BarChart chart =
        new BarChart(or(across, single ? "Estimate of " + page.phrase(shown.get(0)) : "Estimate"))
            .asDots();
    Map<List<String>, String> names = new HashMap<>();
    for (ModelFacts model : models) {
      String label = label(model, ModelFacts.Dimension.NONE, page);
      for (Key key : keys(model, of.apply(model))) {
        Estimate estimate = of.apply(model).get(key);
        String term =
            grouped
                ? page.label(key)
                : names.computeIfAbsent(
                    Term.spelling(key.term()), unseen -> page.label(key.term()));
        chart.bar(
            single ? or(label, term) : term,
            single ? "" : label,
            estimate.value(),
            estimate.low(),
            estimate.high());
      }
    }
    return chart;
  }

  /** Several series stand a little apart. */
  private static XyChart overNumbers(
      XyChart chart, Map<String, SortedMap<Double, Estimate>> series) {
    double[] all =
        series.values().stream()
            .flatMap(points -> points.keySet().stream())
            .mapToDouble(Double::doubleValue)
            .distinct()
            .sorted()
            .toArray();
    double gap =
        all.length < 2
            ? 1
            : Vectors.min(Vectors.generate(all.length - 1, k -> all[k + 1] - all[k]));
    int colour = 0;
    for (Map.Entry<String, SortedMap<Double, Estimate>> one : series.entrySet()) {
      double shift =
          gap * Math.min(0.12, 0.6 / series.size()) * (colour - (series.size() - 1) / 2.0);
      double[] x = one.getValue().keySet().stream().mapToDouble(at -> at + shift).toArray();
      Function<ToDoubleFunction<Estimate>, double[]> part =
          own -> one.getValue().values().stream().mapToDouble(own).toArray();
      chart
          .whiskers(one.getKey(), colour, x, part.apply(Estimate::low), part.apply(Estimate::high))
          .points(one.getKey(), colour, x, part.apply(Estimate::value));
      colour++;
    }
    return all.length == 0
        ? chart
        : chart.withZero().across(all[0] - gap / 2, all[all.length - 1] + gap / 2);
  }

  private Chart eventStudy(Function<ModelFacts, Estimates> of, Presentation page) {
    Map<String, SortedMap<Double, Estimate>> series = new LinkedHashMap<>();
    String time = "";
    for (ModelFacts model : models) {
      Estimates own = of.apply(model);
      SortedMap<Double, Estimate> points = new TreeMap<>();
      String curve = or(group, "event_study");
      own.terms(curve).stream()
          .filter(term -> term.matches(NUMBER))
          .forEach(term -> points.put(Double.parseDouble(term), own.get(curve, term)));
      if (points.isEmpty()) {
        time = or(periods(model, own, points), time);
      }
      series.put(label(model, ModelFacts.Dimension.NONE, page), points);
    }
    XyChart chart =
        overNumbers(
            new XyChart(
                or(across, time.isEmpty() ? "Periods since the start" : page.label(time)),
                or(up, "Effect")),
            series);
    return series.values().stream()
            .anyMatch(points -> !points.isEmpty() && points.firstKey() < 0 && points.lastKey() >= 0)
        ? chart.ruleAt(-0.5)
        : chart;
  }

  /**
   * Adds the coefficients on a factor's levels, and zero at its base. It gives that factor's
   * column.
   */
  private String periods(ModelFacts model, Estimates own, SortedMap<Double, Estimate> points) {
    Map<String, SortedMap<Double, Estimate>> byTerm = new LinkedHashMap<>();
    for (String term : own.terms(FitRegression.COEFFICIENTS)) {
      for (String piece : Term.pieces(term)) {
        Matcher time = TIME.matcher(piece);
        if (time.matches()) {
          String others =
              Term.pieces(term).stream()
                  .filter(other -> !other.equals(piece))
                  .map(other -> ":" + other)
                  .collect(Collectors.joining());
          byTerm
              .computeIfAbsent(
                  Objects.requireNonNullElse(time.group(1), time.group(2)) + others,
                  name -> new TreeMap<>())
              .put(Double.parseDouble(time.group(3)), own.get(FitRegression.COEFFICIENTS, term));
        }
      }
    }
    List<String> known = List.copyOf(byTerm.keySet());
    List<String> chosen =
        known.size() == 1 && terms.isEmpty()
            ? known
            : known.stream()
                .filter(
                    name ->
                        terms.stream()
                            .anyMatch(term -> Term.spelling(term).equals(Term.spelling(name))))
                .toList();
    if (chosen.size() != 1) {
      if (known.isEmpty()) {
        return "";
      }
      throw new DataException(
          "The model %s has dummies by %s. Name the one to show with terms.",
          model.name(), String.join(" and by ", known));
    }
    String column = Term.pieces(chosen.get(0)).get(0);
    points.putAll(byTerm.getOrDefault(chosen.get(0), new TreeMap<>()));
    // A base far from the others is a code, such as -99 for those who are never treated.
    double[] times = points.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    double step =
        times.length < 2
            ? Double.POSITIVE_INFINITY
            : Vectors.max(Vectors.generate(times.length - 1, k -> times[k + 1] - times[k]));
    model.bases().stream()
        .map(TIME::matcher)
        .filter(
            base ->
                base.matches()
                    && column.equals(Objects.requireNonNullElse(base.group(1), base.group(2))))
        .map(base -> Double.parseDouble(base.group(3)))
        .filter(base -> base >= times[0] - step && base <= times[times.length - 1] + step)
        .forEach(base -> points.putIfAbsent(base, Estimate.of(0)));
    return column;
  }

  private Chart specifications(Function<ModelFacts, Estimates> of, Presentation page) {
    if (terms.isEmpty() && models.stream().anyMatch(model -> model.interest().isEmpty())) {
      throw new DataException(
          "A specification curve needs its term. Name it with terms, here or in the models.");
    }
    SpecificationChart chart =
        new SpecificationChart(
            or(
                up,
                "Coefficient on "
                    + page.phrase((terms.isEmpty() ? models.get(0).interest() : terms).get(0))));
    for (ModelFacts model : models) {
      List<String> choices =
          Stream.of(
                  Stream.of(ModelFacts.Dimension.OUTCOME, ModelFacts.Dimension.SUBGROUP)
                      .map(dimension -> model.label(dimension, page)),
                  model.controls().isEmpty()
                      ? model.regressors().stream().map(page::label)
                      : model.controls().stream()
                          .map(Presentation::words)
                          .map(Presentation::capitalised),
                  model.fixedEffects().stream().map(set -> page.label(set) + " fixed effects"))
              .flatMap(all -> all)
              .filter(choice -> !choice.isEmpty())
              .toList();
      keys(model, of.apply(model)).stream()
          .limit(1)
          .map(of.apply(model)::get)
          .forEach(
              estimate ->
                  chart.add(
                      model.name(), estimate.value(), estimate.low(), estimate.high(), choices));
    }
    return chart;
  }
}
