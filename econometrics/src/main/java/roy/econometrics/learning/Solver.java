package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import roy.econometrics.random.RandomStream;

/**
 * Solves the model backwards, over beliefs, by simulation and interpolation (Keane and Wolpin
 * 1994). It does so once for all people, whose traits are among the arguments of the value.
 *
 * @param people whose traits and first states the points are drawn from
 * @param periods the first ones, which get the most points
 * @param points in each of those, for people who have not graduated
 */
public record Solver(
    Horizon horizon,
    Information information,
    List<Career> people,
    int periods,
    int points,
    long seed) {
  /** The share of the points that the first, rough solution gets. */
  private static final double ROUGH = 0.4;

  public Solver with(Information other) {
    return new Solver(horizon, other, people, periods, points, seed);
  }

  public ValueFunction solve(LearningParameters parameters) {
    return solve(parameters, pointsOf(parameters), false);
  }

  /** Where the choices of a rough solution lead. */
  SolutionPoints pointsOf(LearningParameters parameters) {
    ValueFunction blank = new ValueFunction(parameters, horizon);
    return pointsOf(
        solve(
            parameters,
            new SolutionPoints(
                blank,
                SolutionPoints.guess(blank),
                this,
                (int) (ROUGH * points),
                RandomStream.of(seed, 0)),
            false));
  }

  SolutionPoints pointsOf(ValueFunction guide) {
    return new SolutionPoints(guide, guide, this, points, RandomStream.of(seed, 1));
  }

  /**
   * With {@code slopes}, it also follows how the values move with the utilities, at a given basis.
   */
  ValueFunction solve(LearningParameters parameters, SolutionPoints at, boolean slopes) {
    LearningModel model = parameters.model();
    ValueFunction value = new ValueFunction(parameters, horizon);
    int last = at.byPeriod.size();
    int width = slopes ? parameters.utilities().length : 0;
    List<StateVariables> variables = new ArrayList<>();
    for (int status = 0; status < model.menu().statuses(); status++) {
      variables.add(new StateVariables(model, horizon, status));
      int choices = model.menu().leadingTo(status).size();
      value.put(
          last + 1,
          status,
          new ValueFunction.Layer(
              new ValueBasis(model, horizon, new Regressor[0], at.byPeriod.get(0).get(0), Map.of()),
              new double[choices][1],
              new double[choices][1][width]));
    }
    for (int period = last; period > 1; period--) {
      List<List<Situation>> now = at.byPeriod.get(period - 1);
      for (int status = 0; status < now.size(); status++) {
        if (!now.get(status).isEmpty()) {
          value.put(
              period,
              status,
              new BackwardStep(value, now.get(status), width).layer(variables.get(status)));
        }
      }
    }
    return value;
  }
}
