package roy.econometrics.factor;

/**
 * One row of equation 19: a variable, or the latent value behind one, as covariates plus factors
 * plus a normal shock. Its slopes are the coefficients of its covariates and then its loadings.
 *
 * @param variable its place among the data's variables; equations of several levels share one
 * @param covariates places among the data's covariates, with the intercept, 0, first
 * @param pattern for each factor the fixed loading, or {@link #FREE}
 * @param weight what it counts for in its level's total, over which people choose
 */
public record Equation(
    String name,
    int variable,
    Response response,
    Domain domain,
    int[] covariates,
    double[] pattern,
    double weight) {
  public static final double FREE = Double.NaN;

  /** A continuous or a binary one. */
  public Equation(
      String name,
      int variable,
      boolean binary,
      Domain domain,
      int[] covariates,
      double[] pattern,
      double weight) {
    this(
        name,
        variable,
        binary ? Response.BINARY : Response.CONTINUOUS,
        domain,
        covariates,
        pattern,
        weight);
  }

  /**
   * The people to whom an equation applies.
   *
   * @param level their schooling, or {@link #ANY}
   * @param lag a binary variable that must be in {@code state}, or {@link #ANY}
   */
  public record Domain(int level, int lag, int state) {
    public static final int ANY = -1;
    public static final Domain EVERYONE = at(ANY);

    public static Domain at(int level) {
      return new Domain(level, ANY, 0);
    }

    boolean holds(int ownLevel, double[][] values, int person) {
      return (level == ANY || level == ownLevel) && (lag == ANY || values[lag][person] == state);
    }

    boolean overlaps(Domain other) {
      return (level == ANY || other.level == ANY || level == other.level)
          && (lag == ANY || lag != other.lag || state == other.state);
    }
  }

  /** Whether it is discrete, in two categories or more, so that its shock has a variance of one. */
  public boolean binary() {
    return response.isDiscrete();
  }

  public int level() {
    return domain.level();
  }

  public int slopes() {
    return covariates.length + pattern.length;
  }

  /** The place of a factor's loading among the slopes. */
  public int slot(int factor) {
    return covariates.length + factor;
  }

  public boolean isFree(int factor) {
    return Double.isNaN(pattern[factor]);
  }

  public boolean loadsOn(int factor) {
    return pattern[factor] != 0;
  }

  /** What it adds to the gain from level 1 over level 0. */
  double gain() {
    return level() == 0 ? -weight : weight;
  }
}
