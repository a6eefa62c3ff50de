package roy.stages.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.equilibrium.MatchedMoments;
import roy.econometrics.equilibrium.Strata;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;

/**
 * The panel's people of one sex, with what their covariates add to wages and to staying home under
 * either schooling. At an age that the panel lacks, a person has the covariates of their nearest
 * year. Terms in experience or the year are left out, since the cells give those.
 */
final class PanelPeople {
  /** The terms of one equation at one schooling, for all rows. */
  private record Terms(String equation, String group, List<String> names, Columns values) {
    double[] index(Estimates fit) {
      String own = WageGroup.prefix(fit, group) + equation + group;
      return values.times(
          names.stream()
              .mapToDouble(term -> fit.value(own, term))
              .map(value -> Double.isNaN(value) ? 0 : value)
              .toArray());
    }
  }

  /**
   * A tenth in the log wage matters to supplies about as much as a half in the index of staying
   * home.
   */
  private static final double[] SCALES = {0.1, 0.5, 0.1, 0.5};

  private final DescribeTypes options;
  private final String sex;

  /** Of wages and of staying home, at high school and then at college. */
  private final List<Terms> terms = new ArrayList<>();

  /**
   * By person: the place of their first row among all, their schooling, and their row at each age
   * from that of choosing.
   */
  private final int[] firsts;

  private final double[] college;
  private final int[][] rowsByAge;

  PanelPeople(DescribeTypes options, ModelSample all, int sex) {
    this.options = options;
    WageSpec spec = options.spec();
    this.sex = spec.split().sex(sex);
    int[] places = Vectors.where(spec.split().groups(all.table()), group -> (int) group / 2 == sex);
    ModelSample people = all.take(places);
    for (int s = 0; s < 2; s++) {
      Table estimatedOn = spec.group(all, 2 * sex + s).table();
      terms.add(
          terms(
              FitWages.WAGE, spec.split().name(sex, s), spec.wage(), estimatedOn, people.table()));
      terms.add(
          terms(
              FitWages.HOME, spec.split().name(sex, s), spec.home(), estimatedOn, people.table()));
    }
    int[][] members = spec.people(people).members();
    double[] schooling = Vectors.map(spec.split().groups(people.table()), group -> group % 2);
    double[] ages =
        Vectors.plus(
            ModelSample.numbers(people.table(), options.experience()),
            options.collegeYears(),
            schooling);
    firsts = Stream.of(members).mapToInt(rows -> places[rows[0]]).toArray();
    college = Stream.of(members).mapToDouble(rows -> schooling[rows[rows.length - 1]]).toArray();
    rowsByAge =
        Stream.of(members)
            .map(
                rows -> {
                  double[] own = Vectors.take(ages, rows);
                  return IntStream.range(0, options.workingYears() + options.collegeYears())
                      .map(
                          age ->
                              rows[
                                  Vectors.placeOfMax(
                                      Vectors.map(own, seen -> -Math.abs(seen - age)))])
                      .toArray();
                })
            .toArray(int[][]::new);
  }

  private Terms terms(
      String equation, String group, Formula formula, Table estimatedOn, Table people) {
    Design design = Design.of(formula.regressors(), List.of(), true, estimatedOn);
    int[] timed = design.using(List.of(options.experience(), options.year()));
    Design kept =
        design.select(
            IntStream.range(1, design.size())
                .filter(j -> Arrays.binarySearch(timed, j) < 0)
                .toArray());
    return new Terms(equation, group, kept.names(), kept.evaluateOther(people));
  }

  /**
   * Each is a person of one stratum, moved to its mean, and then a little to give the types the
   * panel's covariances.
   */
  Types types(Estimates fit, double[] rowWeights) {
    double[] weights = Vectors.take(rowWeights, firsts);
    List<double[]> indices = terms.stream().map(own -> own.index(fit)).toList();
    Columns traits =
        Columns.of(firsts.length, indices.stream().map(this::meanPastCollege).toList());
    Strata strata = Strata.of(traits, SCALES, weights, options.types());
    int[] chosen = strata.nearest();
    Columns matched = MatchedMoments.of(strata.means(), traits, weights);
    IntFunction<double[][]> byExperience =
        k ->
            IntStream.range(0, options.workingYears())
                .mapToObj(
                    x ->
                        Vectors.generate(
                            chosen.length,
                            type ->
                                indices
                                        .get(k)[
                                        rowsByAge[chosen[type]][x + k / 2 * options.collegeYears()]]
                                    + matched.get(k)[type]
                                    - traits.get(k)[chosen[type]]))
                .toArray(double[][]::new);
    return new Types(
        List.of(byExperience.apply(0), byExperience.apply(2)),
        List.of(byExperience.apply(1), byExperience.apply(3)),
        List.<double[]>of(lean(traits, matched, weights)));
  }

  /** Earlier ages are seen only without college, so they would give the schooling away. */
  private double[] meanPastCollege(double[] byRow) {
    return Stream.of(rowsByAge)
        .mapToDouble(
            rows ->
                Vectors.sum(
                        Vectors.take(
                            byRow,
                            Arrays.copyOfRange(
                                rows, options.collegeYears(), options.workingYears())))
                    / (options.workingYears() - options.collegeYears()))
        .toArray();
  }

  /** The index of a probit of college on the traits, for the types. */
  private double[] lean(Columns traits, Columns ofTypes, double[] weights) {
    Basis basis = Basis.of(Columns.of(Vectors.constant(traits.rows(), 1)).append(traits));
    double[] coefficients =
        options
            .spec()
            .split()
            .naming(
                sex,
                () ->
                    BinaryChoice.fit(
                            Link.PROBIT,
                            college,
                            basis,
                            Collections.nCopies(
                                basis.rank(), "what the covariates add to wages and work"),
                            weights,
                            new double[basis.rank()])
                        .coefficients());
    return Columns.of(Vectors.constant(ofTypes.rows(), 1))
        .append(ofTypes)
        .select(basis.kept())
        .times(coefficients);
  }
}
