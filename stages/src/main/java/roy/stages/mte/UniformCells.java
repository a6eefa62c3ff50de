package roy.stages.mte;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.ChoiceTerms;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.Term;

/**
 * Finds the cells of a choice equation's dummies in which everyone makes one choice. Where a
 * covariate or a fixed effect marks such a cell, its people have nobody to be compared with, and
 * are left out. Where an instrument does, as for the losers of a lottery who cannot enrol, their
 * propensity is 0 or 1.
 */
final class UniformCells {
  /** The share of a dummy's square that regressors may leave of one that they span. */
  private static final double SPANNED = 1e-9;

  /** By row, 1 if it is to be left out. */
  final double[] leftOut;

  /** As in {@link ChoiceTerms}. */
  double[] certainty = new double[0];

  /** By row, 1 if it has a choice. */
  final double[] free;

  private final Basis z;
  private final double[] treated;

  UniformCells(Equations equations, ModelSample rows, Basis z, double[] treated) {
    this.z = z;
    this.treated = treated;
    leftOut = new double[treated.length];
    free = Vectors.constant(treated.length, 1);
    Map<Term, Groups> terms = cells(equations.choice().regressors(), rows.table());
    Predicate<Term> isInstrument =
        term -> term.columns().stream().anyMatch(equations.instruments()::contains);
    for (double before = -1; before != Vectors.sum(free); ) {
      before = Vectors.sum(free);
      terms.forEach(
          (term, cells) -> {
            if (isInstrument.test(term)) {
              uniform(cells).forEach(this::makeCertain);
            }
          });
    }
    terms.forEach(
        (term, cells) -> {
          if (!isInstrument.test(term)) {
            uniform(cells).filter(cell -> spanning(cell).isPresent()).forEach(this::leaveOut);
          }
        });
    equations
        .choice()
        .fixedEffects()
        .forEach(set -> uniform(rows.groups(set)).forEach(this::leaveOut));
  }

  /** For each term that is a factor, a dummy or a product of them, its cells. */
  static Map<Term, Groups> cells(List<Term> terms, Table table) {
    Map<Term, Groups> cells = new LinkedHashMap<>();
    for (Term term : terms) {
      if (term.atoms().stream()
          .allMatch(
              atom ->
                  atom.isFactor(table)
                      || Arrays.stream(atom.values(table)).distinct().limit(3).count() < 3)) {
        term.atoms().stream()
            .map(
                atom ->
                    atom.isFactor(table)
                        ? Levels.of(atom.categories(table)).groups()
                        : Groups.of(atom.values(table)))
            .reduce(Groups::cross)
            .ifPresent(own -> cells.put(term, own));
      }
    }
    return cells;
  }

  /** The rows of each cell in which those who have a choice all make the same. */
  private Stream<int[]> uniform(Groups cells) {
    double[] sizes = cells.sums(free);
    double[] takers = cells.sums(free, treated);
    int[] found =
        IntStream.range(0, sizes.length)
            .filter(cell -> sizes[cell] > 0 && (takers[cell] == 0 || takers[cell] == sizes[cell]))
            .toArray();
    int[][] members = found.length == 0 ? new int[0][] : cells.members();
    return IntStream.of(found).mapToObj(cell -> members[cell]);
  }

  /** Coefficients that give a cell's dummy among those who have a choice, if there are any. */
  private Optional<double[]> spanning(int[] cell) {
    double[] dummy = Vectors.with(new double[free.length], cell, Vectors.take(free, cell));
    double[] sums = z.columns().transposeTimes(dummy);
    double[] coordinates =
        Vectors.min(free) == 1 ? sums : new Semidefinite(z.columns().gram(free)).solve(sums);
    return Vectors.dot(coordinates, sums) > (1 - SPANNED) * Vectors.sum(dummy)
        ? Optional.of(z.toCoefficients(coordinates))
        : Optional.empty();
  }

  private void makeCertain(int[] cell) {
    double sign = Vectors.dot(Vectors.take(free, cell), Vectors.take(treated, cell)) > 0 ? 1 : -1;
    spanning(cell)
        .ifPresent(
            direction -> {
              // Those who were certain already must stay so, whatever this direction adds for them.
              double[] added =
                  Vectors.product(
                      z.columns().times(z.toCoordinates(direction)),
                      Vectors.map(free, own -> 1 - own));
              certainty =
                  Vectors.plus(
                      Vectors.scaled(
                          Arrays.copyOf(certainty, z.rank()),
                          1 + Vectors.max(Vectors.map(added, Math::abs))),
                      sign * ChoiceTerms.CERTAIN,
                      direction);
              IntStream.of(cell).forEach(row -> free[row] = 0);
            });
  }

  private void leaveOut(int[] cell) {
    IntStream.of(cell).forEach(row -> leftOut[row] = 1);
  }
}
