package roy.econometrics.schooling;

/**
 * What a person's wages say of their ability a. With e the log wages less their index and profile,
 * each e − λa is normal with the standard deviation σ, and these sums are all that counts.
 *
 * @param byExperience the sums of e times each term of the profile, and {@code experience} those of
 *     the terms
 */
record WageErrors(
    double count, double sum, double squares, double[] byExperience, double[] experience) {
  static WageErrors of(SchoolingModel model, Tastes tastes, Student student) {
    int level = student.level();
    int start = model.starts().get(level);
    double known = tastes.index(level, student, 0);
    double count = 0;
    double sum = 0;
    double squares = 0;
    double[] byExperience = new double[2];
    double[] experience = new double[2];
    int worked = 0;
    for (int row = 0; row < student.ages().length; row++) {
      if (!Double.isNaN(student.wages()[row])) {
        int x = model.participation() ? worked : student.ages()[row] - start;
        double error = student.wages()[row] - known - tastes.profile(level, x);
        count++;
        sum += error;
        squares += error * error;
        experience[0] += x;
        experience[1] += x * x / 100.0;
        byExperience[0] += error * x;
        byExperience[1] += error * x * x / 100;
      }
      worked += student.ages()[row] >= start && student.working()[row] ? 1 : 0;
    }
    return new WageErrors(count, sum, squares, byExperience, experience);
  }

  /** The mean of Σ (e − λa)², given the first two moments of a. */
  double residualSquares(double loading, double mean, double meanSquare) {
    return squares - 2 * loading * sum * mean + count * loading * loading * meanSquare;
  }
}
