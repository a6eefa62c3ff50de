package roy.econometrics.schooling;

import java.util.Arrays;

/** The derivatives of one person's log-likelihood while they are added up. */
final class Score {
  /** By level, at the places of {@link WorkingLife}. */
  final double[][] byLife = new double[3][WorkingLife.SLOPES];

  /** By the cost of each later level. */
  final double[] byCost = new double[2];

  /**
   * Each derivative stands where its parameter does, and is by the logarithm of one that is packed
   * so.
   */
  final Tastes slopes;

  private final double[][] arrays;
  private final int[] places;

  Score(TasteLayout layout) {
    slopes = layout.blank(0);
    arrays = layout.arrays(slopes);
    places = layout.places();
    clear();
  }

  /** Writes the person's row of the scores, and makes ready for the next. */
  void moveTo(double[][] scores, int person, Student student) {
    double money = 0;
    for (int level = 0; level < 3; level++) {
      double[] life = byLife[level];
      double[] wages = slopes.wages()[level];
      for (int j = 0; j < wages.length - 2; j++) {
        wages[j] = life[WorkingLife.INDEX] * student.ofWage()[j];
      }
      wages[wages.length - 2] = life[WorkingLife.EXPERIENCE];
      wages[wages.length - 1] = life[WorkingLife.EXPERIENCE_SQUARED];
      slopes.sigmas()[level] = life[WorkingLife.LOG_SIGMA];
      slopes.terminal()[level] = life[WorkingLife.TERMINAL];
      slopes.leisure()[level] = life[WorkingLife.LEISURE];
      slopes.leisure()[3] += life[WorkingLife.LEISURE_EXPERIENCE];
      slopes.leisure()[4] += life[WorkingLife.LOG_SD_LEISURE];
      money += life[WorkingLife.LOG_MONEY_WEIGHT];
    }
    for (int k = 0; k < 2; k++) {
      for (int j = 0; j < slopes.costs()[k].length; j++) {
        slopes.costs()[k][j] = byCost[k] * student.ofCost().get(k)[j];
      }
    }
    int last = scores.length - 1;
    for (int j = 0; j < last; j++) {
      scores[j][person] = arrays[j][places[j]];
    }
    scores[last][person] = money;
    clear();
  }

  private void clear() {
    for (int level = 0; level < 3; level++) {
      Arrays.fill(byLife[level], 0);
    }
    for (double[] part : slopes.hidden()) {
      Arrays.fill(part, 0);
    }
    Arrays.fill(byCost, 0);
    Arrays.fill(slopes.loadings(), 0);
    Arrays.fill(slopes.costLoadings(), 0);
    Arrays.fill(slopes.leisure(), 0);
  }
}
