package roy.econometrics.mte;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Objective;

/**
 * The log-likelihood of the normal switching model. A person with standardised residual e = (Y −
 * X'δ) / σ contributes log φ(e) − log σ + log Φ(t), where t = ±(Z'γ − ρe) / √(1 − ρ²) with the plus
 * for the treated. With ρ = tanh a, that is t = ±(Z'γ cosh a − e sinh a).
 */
final class SwitchingLikelihood implements Objective {
  private final MteSample sample;
  private final SwitchingPacking packing;
  private final List<MteSample> arms;

  SwitchingLikelihood(MteSample sample) {
    this.sample = sample;
    this.packing = new SwitchingPacking(sample.z(), sample.x());
    this.arms = List.of(sample.arm(0), sample.arm(1));
  }

  SwitchingPacking packing() {
    return packing;
  }

  List<MteSample> arms() {
    return arms;
  }

  @Override
  public Point at(double[] packed) {
    ArmTerms untreated = new ArmTerms(0, arms.get(0), packed);
    ArmTerms treated = new ArmTerms(1, arms.get(1), packed);
    return new Point() {
      @Override
      public double value() {
        return untreated.value + treated.value;
      }

      @Override
      public double[] gradient() {
        return Vectors.plus(untreated.gradient(), 1, treated.gradient());
      }

      @Override
      public double[][] information() {
        return Matrices.plus(untreated.information(), 1, treated.information());
      }
    };
  }

  /** Each person's derivatives, unweighted and in the sample's order. */
  Columns scores(double[] packed) {
    double[][] scores = new double[packing.size()][sample.rows()];
    for (int arm = 0; arm < 2; arm++) {
      int which = arm;
      int[] rows = Vectors.where(sample.treated(), s -> s == which);
      ArmTerms terms = new ArmTerms(arm, arms.get(arm), packed);
      for (int part = 0; part < PARTS; part++) {
        Columns own = terms.regressors.get(part).scaleRows(terms.first(part));
        for (int j = 0; j < own.width(); j++) {
          for (int i = 0; i < rows.length; i++) {
            scores[terms.offsets[part] + j][rows[i]] = own.get(j)[i];
          }
        }
      }
    }
    return Columns.of(scores);
  }

  // A contribution depends on the parameters through four numbers: Z'γ, X'δ, log σ and a.
  private static final int INDEX = 0;
  private static final int MEAN = 1;
  private static final int SCALE = 2;
  private static final int ANGLE = 3;
  private static final int PARTS = 4;

  /** The contributions of one arm, and their derivatives with respect to the four numbers. */
  private final class ArmTerms {
    private final double[] weights;
    private final List<Columns> regressors;
    private final int[] offsets;
    private final double sigma;
    private final double cosh;
    private final double sinh;
    private final double[] index;
    private final double[] e;
    private final double[] t;
    private final double[] ratio;
    private final double value;

    ArmTerms(int arm, MteSample people, double[] packed) {
      weights = people.weights();
      Columns one = Columns.of(Vectors.constant(people.rows(), 1));
      regressors = List.of(people.z().columns(), people.x().columns(), one, one);
      offsets = new int[] {0, packing.start(arm), packing.logSigma(arm), packing.atanhRho(arm)};
      sigma = StrictMath.exp(packed[offsets[SCALE]]);
      // Both carry the sign of the arm.
      cosh = (2 * arm - 1) * StrictMath.cosh(packed[offsets[ANGLE]]);
      sinh = (2 * arm - 1) * StrictMath.sinh(packed[offsets[ANGLE]]);
      index = people.z().columns().times(packed);
      double[] mean =
          people.x().columns().times(Arrays.copyOfRange(packed, offsets[MEAN], offsets[SCALE]));
      e = Vectors.scaled(Vectors.plus(people.outcome(), -1, mean), 1 / sigma);
      t = Vectors.plus(Vectors.scaled(index, cosh), -sinh, e);
      ratio = Vectors.map(t, StandardNormal::inverseMills);
      double constant = StandardNormal.LOG_ROOT_TWO_PI + packed[offsets[SCALE]];
      value =
          Vectors.dot(
              weights,
              Vectors.generate(
                  t.length, i -> StandardNormal.logCdf(t[i]) - e[i] * e[i] / 2 - constant));
    }

    /** ∂t with respect to one of the four numbers. */
    private double[] slopeOfT(int part) {
      return switch (part) {
        case INDEX -> Vectors.constant(t.length, cosh);
        case MEAN -> Vectors.constant(t.length, sinh / sigma);
        case SCALE -> Vectors.scaled(e, sinh);
        default -> Vectors.plus(Vectors.scaled(index, sinh), -cosh, e);
      };
    }

    double[] first(int part) {
      double[] first = Vectors.product(ratio, slopeOfT(part));
      if (part == MEAN) {
        Vectors.addTo(first, 1 / sigma, e);
      } else if (part == SCALE) {
        Vectors.addTo(first, 1, Vectors.map(e, residual -> residual * residual - 1));
      }
      return first;
    }

    /** The second derivative, apart from the term in the product of t's slopes; {@code a <= b}. */
    private double direct(int a, int b, int i) {
      if (b == ANGLE) {
        return ratio[i]
            * switch (a) {
              case INDEX -> sinh;
              case MEAN -> cosh / sigma;
              case SCALE -> cosh * e[i];
              default -> t[i];
            };
      }
      if (a == INDEX) {
        return 0;
      }
      if (b == MEAN) {
        return -1 / (sigma * sigma);
      }
      return -(2 * e[i] + ratio[i] * sinh) * (a == MEAN ? 1 / sigma : e[i]);
    }

    double[] gradient() {
      double[] gradient = new double[packing.size()];
      for (int part = 0; part < PARTS; part++) {
        double[] sums = regressors.get(part).transposeTimes(Vectors.product(first(part), weights));
        System.arraycopy(sums, 0, gradient, offsets[part], sums.length);
      }
      return gradient;
    }

    double[][] information() {
      double[][] information = new double[packing.size()][packing.size()];
      double[][] slopes =
          IntStream.range(0, PARTS).mapToObj(this::slopeOfT).toArray(double[][]::new);
      double[] curvature = new double[t.length];
      for (int a = 0; a < PARTS; a++) {
        for (int b = a; b < PARTS; b++) {
          for (int i = 0; i < t.length; i++) {
            curvature[i] =
                weights[i]
                    * (ratio[i] * (ratio[i] + t[i]) * slopes[a][i] * slopes[b][i]
                        - direct(a, b, i));
          }
          if (a == b) {
            Matrices.addBlock(
                information, offsets[a], offsets[a], regressors.get(a).gram(curvature));
          } else {
            double[][] block = regressors.get(a).cross(curvature, regressors.get(b));
            Matrices.addBlock(information, offsets[a], offsets[b], block);
            Matrices.addBlock(information, offsets[b], offsets[a], Matrices.transpose(block));
          }
        }
      }
      return information;
    }
  }
}
