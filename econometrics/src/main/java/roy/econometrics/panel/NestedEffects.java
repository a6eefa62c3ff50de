package roy.econometrics.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Span;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Newton;
import roy.econometrics.optimize.Objectives;

/**
 * The linear model with normal random coefficients for groups, and for groups of those groups. Each
 * level's covariance is σ²ΛΛ'. Given Λ all else has a closed form in sums by group (Bates, Mächler,
 * Bolker and Walker 2015), so the search never returns to the rows.
 */
public final class NestedEffects {
  /** One level. Its regressors begin with the intercept. */
  public record Level(Groups groups, Columns regressors) {}

  /**
   * A level's covariance, and by group the mean and variance of each coefficient given the data.
   */
  public record Effects(double[][] covariance, double[][] means, double[][] variances) {}

  /** The estimates, with the levels from the smallest groups up. */
  public record Fit(
      double[] coefficients,
      double[][] covariance,
      double residualVariance,
      List<Effects> levels,
      double logLikelihood) {}

  /**
   * With their slopes' terms less these centres. Far from them, as at a year of zero, the intercept
   * and the slopes are all but perfectly correlated.
   */
  private final List<Level> levels;

  private final List<double[]> centres;
  private final boolean restricted;
  private final int rows;
  private final Span x;
  private final double[] shift;

  /**
   * The columns are each level's regressors, the fixed ones, and the outcome. A level begins at its
   * offset.
   */
  private final int[] offsets;

  private final int width;

  /**
   * By level and group, the products of that level's regressors with all columns from its own on.
   */
  private final double[][][][] sums;

  private final double[][] total;
  private final int[] parents;

  /** There are one or two levels, and the regressors are not collinear. */
  public NestedEffects(
      double[] outcome, Columns regressors, List<Level> given, boolean restricted) {
    centres =
        given.stream()
            .map(
                level ->
                    Vectors.with(
                        level.regressors().means(Vectors.constant(outcome.length, 1)),
                        new int[1],
                        new double[1]))
            .toList();
    levels =
        IntStream.range(0, given.size())
            .mapToObj(
                l ->
                    new Level(
                        given.get(l).groups(),
                        Columns.of(
                            outcome.length,
                            IntStream.range(0, centres.get(l).length)
                                .mapToObj(
                                    j ->
                                        Vectors.map(
                                            given.get(l).regressors().get(j),
                                            value -> value - centres.get(l)[j]))
                                .toList())))
            .toList();
    this.restricted = restricted;
    rows = outcome.length;
    x = Span.of(regressors, new double[regressors.width()]);
    shift = x.coordinates(outcome);
    Columns rest = x.columns().append(Columns.of(x.residual(outcome)));
    total = rest.gram();
    offsets = new int[levels.size() + 1];
    Arrays.setAll(
        offsets, l -> l == 0 ? 0 : offsets[l - 1] + levels.get(l - 1).regressors().width());
    Columns all =
        levels.stream().map(Level::regressors).reduce(Columns::append).orElseThrow().append(rest);
    width = all.width();
    sums = new double[levels.size()][][][];
    for (int l = 0; l < sums.length; l++) {
      sums[l] = new double[levels.get(l).groups().count()][size(l)][width];
      for (int j = 0; j < size(l); j++) {
        for (int k = offsets[l]; k < width; k++) {
          double[] products = levels.get(l).groups().sums(all.get(offsets[l] + j), all.get(k));
          for (int g = 0; g < products.length; g++) {
            sums[l][g][j][k] = products[g];
          }
        }
      }
    }
    parents = new int[levels.get(0).groups().count()];
    IntStream.range(0, levels.size() > 1 ? rows : 0)
        .forEach(
            row ->
                parents[levels.get(0).groups().codes()[row]] = levels.get(1).groups().codes()[row]);
  }

  private int size(int level) {
    return offsets[level + 1] - offsets[level];
  }

  /** The model at one Λ for each level, whose lower triangles stand in a row. */
  private final class Point {
    final double[][][] roots = new double[levels.size()][][];
    final double[][][] upper;
    final double[][] rest = Matrices.copy(total);
    double logDeterminant;

    Point(double[] packed) {
      int next = 0;
      for (int l = 0; l < roots.length; l++) {
        roots[l] = new double[size(l)][size(l)];
        for (int j = 0; j < size(l); j++) {
          System.arraycopy(packed, next, roots[l][j], 0, j + 1);
          next += j + 1;
        }
      }
      upper =
          levels.size() == 1
              ? new double[0][][]
              : Stream.of(sums[1]).map(Matrices::copy).toArray(double[][][]::new);
      for (int l = 0; l < roots.length; l++) {
        double[][] work = new double[size(l)][width];
        double[][] inner = new double[size(l)][size(l)];
        for (int g = 0; g < sums[l].length; g++) {
          absorb(
              l,
              own(l, g),
              l + 1 < roots.length ? upper[parents[g]] : new double[0][],
              work,
              inner);
        }
      }
    }

    double[][] own(int level, int group) {
      return level == 0 ? sums[0][group] : upper[group];
    }

    /** Integrates one group's coefficients out of the products of the later columns. */
    private void absorb(
        int level, double[][] own, double[][] parent, double[][] work, double[][] inner) {
      int first = offsets[levels.size()];
      for (int j = 0; j < work.length; j++) {
        Arrays.fill(work[j], 0);
        for (int k = j; k < work.length; k++) {
          Vectors.addTo(work[j], roots[level][k][j], own[k]);
        }
        for (int k = 0; k < work.length; k++) {
          inner[j][k] = j == k ? 1 : 0;
          for (int m = k; m < work.length; m++) {
            inner[j][k] += work[j][offsets[level] + m] * roots[level][m][k];
          }
        }
      }
      for (int j = 0; j < work.length; j++) {
        logDeterminant += Elementary.log(inner[j][j]);
        for (int k = j + 1; k < work.length; k++) {
          Vectors.addTo(work[k], -inner[k][j] / inner[j][j], work[j]);
          Vectors.addTo(inner[k], -inner[k][j] / inner[j][j], inner[j]);
        }
        for (int k = 0; k < parent.length; k++) {
          Vectors.addTo(parent[k], -work[j][offsets[1] + k] / inner[j][j], work[j]);
        }
        for (int a = 0; a < rest.length; a++) {
          double factor = work[j][first + a] / inner[j][j];
          for (int b = 0; b <= a; b++) {
            rest[a][b] -= factor * work[j][first + b];
          }
        }
      }
    }

    double df() {
      return rows - (restricted ? x.rank() : 0);
    }

    double logLikelihood() {
      double[][] root = new Semidefinite(rest).root();
      double fixed =
          restricted
              ? Vectors.sum(
                  Vectors.generate(
                      x.rank(),
                      j -> 2 * Elementary.log(root[j][j] / Math.abs(x.transform()[j][j]))))
              : 0;
      return -(logDeterminant
              + fixed
              + df()
                  * (1
                      + Elementary.log(
                          2
                              * Math.PI
                              * root[x.rank()][x.rank()]
                              * root[x.rank()][x.rank()]
                              / df())))
          / 2;
    }
  }

  public Fit fit() {
    List<double[]> start = new ArrayList<>();
    List<double[]> steps = new ArrayList<>();
    levels.forEach(
        level ->
            IntStream.range(0, level.regressors().width())
                .forEach(
                    j -> {
                      double unit = Math.sqrt(rows) / Vectors.norm(level.regressors().get(j));
                      start.add(Vectors.generate(j + 1, k -> k == j ? unit / 2 : 0));
                      steps.add(Vectors.constant(j + 1, 1e-4 * unit));
                    }));
    Newton.Result found =
        Newton.maximize(
            Objectives.differenced(
                at -> new Point(at).logLikelihood(),
                Vectors.concat(steps.toArray(double[][]::new))),
            rescaled(Vectors.concat(start.toArray(double[][]::new))),
            1e-7);
    if (!found.converged()) {
      throw new EstimationException(
          "The likelihood of the random effects %s. Try fewer random terms.",
          found.outcome().description());
    }
    Point point = new Point(found.parameters());
    Semidefinite fixed = new Semidefinite(Arrays.copyOf(point.rest, x.rank()));
    double[] coordinates = fixed.solve(Arrays.copyOf(point.rest[x.rank()], x.rank()));
    double variance =
        (point.rest[x.rank()][x.rank()] - Vectors.dot(coordinates, point.rest[x.rank()]))
            / point.df();
    return new Fit(
        Matrices.times(x.transform(), Vectors.plus(coordinates, 1, shift)),
        Matrices.sandwich(
            x.transform(),
            Matrices.scaled(
                Stream.of(Matrices.identity(x.rank())).map(fixed::solve).toArray(double[][]::new),
                variance)),
        variance,
        effects(point, coordinates, variance),
        point.logLikelihood());
  }

  /**
   * Doubles or halves each deviation while that helps. Far above its maximum the likelihood is
   * convex, and Newton's steps fly off.
   */
  private double[] rescaled(double[] start) {
    double[] best = start;
    double height = new Point(best).logLikelihood();
    for (int round = 0; round < 8; round++) {
      double before = height;
      for (int j = 0; j < best.length; j++) {
        for (double factor : best[j] == 0 ? new double[0] : new double[] {0.5, 2}) {
          double[] next = best.clone();
          next[j] *= factor;
          double value = new Point(next).logLikelihood();
          if (value > height) {
            best = next;
            height = value;
            break;
          }
        }
      }
      if (height == before) {
        break;
      }
    }
    return best;
  }

  /** From the largest groups down. The fixed coefficients are taken as known. */
  private List<Effects> effects(Point point, double[] coordinates, double variance) {
    double[] residual =
        Vectors.concat(
            new double[offsets[levels.size()]], Vectors.scaled(coordinates, -1), new double[] {1});
    Effects[] all = new Effects[levels.size()];
    double[][][] above = {};
    double[][] meansAbove = {};
    for (int l = levels.size() - 1; l >= 0; l--) {
      int level = l;
      double[][] root = point.roots[l];
      double[][][] spreads = new double[sums[l].length][][];
      double[][] uncentre = Matrices.identity(size(l));
      Vectors.addTo(uncentre[0], -1, centres.get(l));
      double[][] means = new double[spreads.length][];
      all[l] =
          new Effects(
              Matrices.sandwich(
                  uncentre,
                  Matrices.scaled(Matrices.times(root, Matrices.transpose(root)), variance)),
              new double[spreads.length][],
              new double[spreads.length][]);
      for (int g = 0; g < spreads.length; g++) {
        double[][] own = point.own(l, g);
        double[][] inner =
            Matrices.sandwich(
                Matrices.transpose(root),
                Stream.of(own)
                    .map(row -> Arrays.copyOfRange(row, offsets[level], offsets[level + 1]))
                    .toArray(double[][]::new));
        spreads[g] =
            Matrices.sandwich(
                root,
                Cholesky.of(Matrices.plus(inner, 1, Matrices.identity(size(l))))
                    .orElseThrow()
                    .inverse());
        double[] signal = Matrices.times(own, residual);
        double[][] spread = spreads[g];
        if (above.length > 0) {
          double[][] link =
              Stream.of(own)
                  .map(row -> Arrays.copyOfRange(row, offsets[1], offsets[2]))
                  .toArray(double[][]::new);
          Vectors.addTo(signal, -1, Matrices.times(link, meansAbove[parents[g]]));
          spread =
              Matrices.plus(
                  spread,
                  1,
                  Matrices.sandwich(Matrices.times(spreads[g], link), above[parents[g]]));
        }
        means[g] = Matrices.times(spreads[g], signal);
        all[l].means()[g] = Matrices.times(uncentre, means[g]);
        all[l].variances()[g] =
            Vectors.map(
                Matrices.standardErrors(Matrices.sandwich(uncentre, spread)),
                error -> error * error * variance);
      }
      above = spreads;
      meansAbove = means;
    }
    return List.of(all);
  }
}
