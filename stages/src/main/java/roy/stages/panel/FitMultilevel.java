package roy.stages.panel;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.ErrorComponents;
import roy.econometrics.panel.NestedEffects;
import roy.econometrics.regression.Inference;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;

/** Random effects. {@code random} has the terms that vary over each kind of group. */
record FitMultilevel(
    Formula formula,
    List<String> groups,
    List<Formula> random,
    Estimator estimator,
    boolean effects,
    SurveyDesign survey,
    Inference.Correction correction)
    implements SampleEstimator {
  static final String VARIANCES = "variances";

  enum Estimator {
    REML,
    ML,
    SWAMY_ARORA
  }

  @Override
  public List<String> required() {
    return Stream.of(
            formula.columns().stream(),
            groups.stream(),
            random.stream().flatMap(own -> own.regressorColumns().stream()))
        .flatMap(names -> names)
        .toList();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Table table = sample.table();
    Design design =
        Design.of(formula.regressors(), List.of(), true, table).independent(table, warnings);
    double[] y = formula.outcome().values(table);
    List<Groups> sets = groups.stream().map(group -> sample.groups(List.of(group))).toList();
    if (!sets.get(0).isNestedIn(sets.get(sets.size() - 1))) {
      throw new DataException(
          "Some %s is in more than one %s. Give each its own name in the sample's SQL, and list the smaller groups first.",
          groups.get(0), groups.get(1));
    }
    if (sets.get(0).count() == y.length
        || sets.get(sets.size() - 1).count() < 3
        || (sets.size() == 2 && sets.get(0).count() == sets.get(1).count())) {
      throw new DataException(
          "Random effects need three or more groups, and several members in some group of each level.");
    }
    return (weights, later) ->
        estimator == Estimator.SWAMY_ARORA
            ? swamyArora(y, design, table, sets.get(0), sample.clusters(later))
            : likelihood(y, design, table, sets, later);
  }

  static List<String> effectNames(String group, Design varying) {
    return varying.names().stream()
        .map(term -> term.equals(Term.INTERCEPT) ? group : group + ":" + term)
        .toList();
  }

  private Estimates swamyArora(
      double[] y, Design design, Table table, Groups set, List<Groups> clusters) {
    ErrorComponents parts = ErrorComponents.of(y, design.evaluate(table), set);
    LinearRegression model =
        new LinearRegression(
            LinearProblem.of(
                    parts.transform(y),
                    design.evaluate(table).map(parts::transform),
                    Vcov.CLASSICAL)
                .sampled(Vectors.constant(y.length, 1), clusters)
                .corrected(correction));
    LinearFit fit = model.fit(LinearRegression.Estimator.TSLS, 0);
    double[] df = model.degreesOfFreedom(Matrices.identity(fit.kept().length));
    Estimates rows = new Estimates();
    IntStream.range(0, df.length)
        .forEach(
            j ->
                rows.put(
                    FitRegression.COEFFICIENTS,
                    design.names().get(fit.kept()[j]),
                    Estimate.of(
                        fit.coefficients()[j], fit.standardErrors()[j], Tails.critical95(df[j]))));
    rows.covariances()
        .add(
            IntStream.of(fit.kept())
                .mapToObj(j -> new Key(FitRegression.COEFFICIENTS, design.names().get(j)))
                .toList(),
            fit.covariance());
    return rows.put(VARIANCES, groups.get(0), parts.between())
        .put(VARIANCES, Term.apartFrom(groups, "residual"), parts.within())
        .put(FitRegression.FIT, "intraclass", parts.between() / (parts.between() + parts.within()));
  }

  private Estimates likelihood(
      double[] y, Design design, Table table, List<Groups> sets, Consumer<String> warnings) {
    List<Design> varying =
        random.stream()
            .map(
                own ->
                    Design.of(own.regressors(), List.of(), true, table)
                        .independent(table, warnings))
            .toList();
    NestedEffects.Fit fit =
        new NestedEffects(
                y,
                design.evaluate(table),
                IntStream.range(0, sets.size())
                    .mapToObj(
                        l -> new NestedEffects.Level(sets.get(l), varying.get(l).evaluate(table)))
                    .toList(),
                estimator == Estimator.REML)
            .fit();
    Estimates rows =
        new Estimates()
            .put(FitRegression.COEFFICIENTS, design.names(), fit.coefficients())
            .withCovariance(fit.covariance())
            .put(FitRegression.FIT, "loglik", fit.logLikelihood());
    double shared = 0;
    for (int l = 0; l < sets.size(); l++) {
      NestedEffects.Effects own = fit.levels().get(l);
      String group = groups.get(l);
      List<String> names = effectNames(group, varying.get(l));
      List<String> labels = Rows.labels(table, group, sets.get(l));
      for (int j = 0; j < names.size(); j++) {
        rows.put(VARIANCES, names.get(j), own.covariance()[j][j]);
        for (int k = 0; k < j; k++) {
          rows.put(VARIANCES, names.get(k) + "," + names.get(j), own.covariance()[j][k]);
        }
        for (int g = 0; g < labels.size() && effects; g++) {
          rows.put(
              FitRegression.EFFECTS + names.get(j),
              labels.get(g),
              Estimate.of(own.means()[g][j], Math.sqrt(own.variances()[g][j])));
        }
      }
      double[][] toMeans = Matrices.identity(names.size());
      toMeans[0] = varying.get(l).evaluate(table).means(Vectors.constant(y.length, 1));
      double[][] atMeans = Matrices.sandwich(toMeans, own.covariance());
      double[][] root = new Semidefinite(atMeans).root();
      if (root[0][0] < 1e-3 * Math.sqrt(fit.residualVariance())
          || IntStream.range(0, root.length)
              .anyMatch(j -> root[j][j] < 1e-3 * Math.sqrt(atMeans[j][j]))) {
        warnings.accept(
            "The covariance of the effects of "
                + group
                + " is singular: a variance is zero, or a correlation is one.");
      }
      shared += atMeans[0][0];
      rows.put(FitRegression.FIT, "groups_" + group, labels.size());
    }
    return rows.put(VARIANCES, Term.apartFrom(groups, "residual"), fit.residualVariance())
        .put(FitRegression.FIT, "intraclass", shared / (shared + fit.residualVariance()));
  }
}
