package roy.stages.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.SampleEstimator;

/** A binary, ordered or multinomial choice. The lowest level is the base. */
record FitChoice(
    Formula formula,
    SurveyDesign survey,
    ChoiceModel.Kind kind,
    boolean robust,
    ClusterCorrection correction)
    implements SampleEstimator {
  static final String EFFECTS = "marginal_effects";
  private static final int MOST_LEVELS = 50;

  /** Of a central difference, in deviations of the column. */
  private static final double STEP = 1e-4;

  @Override
  public List<String> required() {
    return formula.columns();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Table table = sample.table();
    Levels outcome = Levels.of(formula.outcome().categories(table));
    boolean binary = isBinary();
    outcome.require(2, binary ? 2 : MOST_LEVELS);
    if (kind == ChoiceModel.Kind.ORDERED_PROBIT && formula.outcome().categories(table).isText()) {
      warnings.accept(
          "The levels are taken in this order: "
              + String.join(", ", outcome.names())
              + ". For another, code them as numbers.");
    }
    Design design =
        Design.of(formula.regressors(), List.of(), true, table).independent(table, warnings);
    Sampling sampling =
        new Sampling(robust || !survey.weights().isEmpty(), sample.clusters(warnings));
    return (weights, later) -> {
      ChoiceModel model = fit(design, table, outcome, weights, sampling);
      double[][] covariance =
          Matrices.scaled(
              model.covariance(),
              correction.factor(sampling, weights.length, model.covariance().length));
      Estimates rows =
          model
              .coefficients()
              .withErrors(Matrices.standardErrors(covariance))
              .put(FitRegression.FIT, "loglik", model.logLikelihood());
      List<Key> keys = new ArrayList<>(model.coefficients().keys());
      List<double[]> slopes = new ArrayList<>(List.of(Matrices.identity(keys.size())));
      for (String column : formula.regressorColumns()) {
        contrasts(
            design,
            table,
            column,
            weights,
            (term, ends) -> {
              UnaryOperator<double[]> effects =
                  at ->
                      Vectors.scaled(
                          Vectors.plus(
                              model.probabilities().apply(ends.high(), at).means(weights),
                              -1,
                              model.probabilities().apply(ends.low(), at).means(weights)),
                          1 / ends.distance());
              double[] values = effects.apply(model.coefficients().values());
              double[][] own =
                  DeltaMethod.slopes(effects, model.coefficients().values(), covariance);
              double[] errors = Matrices.standardErrors(Matrices.sandwich(own, covariance));
              for (int j = binary ? 1 : 0; j < values.length; j++) {
                Key key = new Key(binary ? EFFECTS : EFFECTS + "_" + outcome.names().get(j), term);
                rows.put(key.group(), term, Estimate.of(values[j], errors[j]));
                keys.add(key);
                slopes.add(own[j]);
              }
            });
      }
      rows.covariances().add(keys, Matrices.sandwich(slopes.toArray(double[][]::new), covariance));
      return rows;
    };
  }

  private boolean isBinary() {
    return kind == ChoiceModel.Kind.LOGIT || kind == ChoiceModel.Kind.PROBIT;
  }

  ChoiceModel fit(Design design, Table table, Levels outcome, double[] weights, Sampling sampling) {
    ChoiceModel.Data data =
        new ChoiceModel.Data(
            design.evaluate(table),
            design.names(),
            outcome.codes(),
            outcome.names(),
            Vectors.scaled(weights, weights.length / Vectors.sum(weights)),
            sampling);
    return isBinary()
        ? ChoiceModel.binary(kind == ChoiceModel.Kind.LOGIT ? Link.LOGIT : Link.PROBIT, data)
        : kind == ChoiceModel.Kind.ORDERED_PROBIT
            ? ChoiceModel.ordered(data)
            : ChoiceModel.multinomial(data);
  }

  private record Ends(Columns low, Columns high, double distance) {}

  /** A column's derivative, or else the change to each of its values from the lowest. */
  private static void contrasts(
      Design design, Table table, String name, double[] weights, BiConsumer<String, Ends> each) {
    Column column = table.column(name);
    Levels levels = Levels.of(column);
    Optional<Columns> slopes =
        levels.names().size() <= 2 || column.isText()
            ? Optional.empty()
            : design.slopes(table, name);
    if (slopes.isPresent()) {
      double step = STEP * Vectors.deviation(column.numbers(), weights);
      Columns x = design.evaluate(table);
      DoubleFunction<Columns> moved =
          by ->
              Columns.of(
                  x.rows(),
                  IntStream.range(0, x.width())
                      .mapToObj(j -> Vectors.plus(x.get(j), by, slopes.get().get(j)))
                      .toList());
      each.accept(name, new Ends(moved.apply(-step), moved.apply(step), 2 * step));
    } else if (levels.names().size() <= MOST_LEVELS && design.using(List.of(name)).length > 0) {
      int[][] members = levels.groups().members();
      IntFunction<Columns> at =
          level ->
              design.evaluate(
                  table.with(
                      column.take(
                          IntStream.range(0, table.rows())
                              .map(row -> members[level][0])
                              .toArray())));
      IntStream.range(1, members.length)
          .forEach(
              level ->
                  each.accept(
                      members.length == 2 && !column.isText()
                          ? name
                          : name + levels.names().get(level),
                      new Ends(at.apply(0), at.apply(level), 1)));
    }
  }
}
