package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * The situations at which a backward solution is computed. They are simulated forwards, so that
 * they lie where people go. Each has tastes of its own that last, so that they also lie where
 * people might have gone.
 */
final class SolutionPoints {
  /** The standard deviation of a point's own taste for each school and job. */
  private static final double TASTES = 1;

  /**
   * The share of points that take someone else's traits in each period, since resampling thins
   * those out.
   */
  private static final double RENEWED = 0.1;

  /** The share of the graduates' points who have just graduated. */
  private static final double FRESH = 0.3;

  /**
   * After the periods that matter most, there are fewer points each period, down to a share of
   * them.
   */
  private static final double THINNING = 0.9;

  private static final double FEWEST = 0.3;

  private record Point(Situation situation, double[] tastes) {}

  /** A point with its next choice, before the signals of that. */
  private record Move(Point from, Menu.Alternative choice, boolean graduates, double weight) {}

  /** By period from the first, and by status. */
  final List<List<List<Situation>>> byPeriod = new ArrayList<>();

  private final ValueFunction world;
  private final Menu menu;
  private final Lives lives;
  private final Information information;
  private final List<Career> people;
  private final RandomStream random;

  /** {@code world} gives the parameters and limits, and {@code guide} the choices. */
  SolutionPoints(
      ValueFunction world, Lives.Rule guide, Solver solver, int count, RandomStream random) {
    this.world = world;
    this.random = random;
    menu = world.parameters.model().menu();
    lives = new Lives(world.parameters);
    information = solver.information();
    people = solver.people();
    int last =
        people.stream().mapToInt(person -> world.horizon.remaining(person.start())).max().orElse(0);
    List<List<Point>> now =
        List.of(Stream.generate(this::newcomer).limit(count).toList(), List.of());
    for (int period = 1; period <= Math.max(last, 2); period++) {
      byPeriod.add(
          now.stream()
              .limit(menu.statuses())
              .map(points -> points.stream().map(Point::situation).toList())
              .toList());
      now =
          next(
              now,
              guide,
              (int)
                  (count
                      * Math.max(
                          FEWEST,
                          StrictMath.pow(THINNING, Math.max(0, period - solver.periods())))));
    }
  }

  /** Choices that last, and schooling that fades, for a first solution. */
  static Lives.Rule guess(ValueFunction world) {
    Menu menu = world.parameters.model().menu();
    Slots slots = menu.slots();
    return (traits, state, beliefs) ->
        menu.alternatives(Menu.status(state)).stream()
            .mapToDouble(
                choice ->
                    !world.horizon.allows(menu, state, choice.school())
                        ? Double.NEGATIVE_INFINITY
                        : (choice.job() == Menu.NONE
                                ? 0
                                : 0.5 + state[slots.previousJob(choice.job())])
                            + (choice.school() == Menu.NONE
                                ? 0
                                : 3.5 * state[slots.previousSchool(choice.school())]
                                    - Math.min(4, 0.5 * state[Slots.PERIOD])))
            .toArray();
  }

  private Point newcomer() {
    LearningModel model = world.parameters.model();
    Lives.Draw draw =
        lives.draw(people.get(random.below(people.size())), random.below(Integer.MAX_VALUE), 0);
    Beliefs beliefs = lives.firstBeliefs(draw, information);
    AggregateShocks shocks = world.parameters.shocks();
    for (int sector = 0; sector < model.sectors(); sector++) {
      beliefs.mean[model.abilities() + sector] =
          shocks.in(sector, draw.person().firstYear())
              + shocks.innovation()[sector] * random.normal();
    }
    return new Point(
        new Situation(
            draw.person().traits(),
            model.slots().withType(draw.person().start(), draw.type()),
            beliefs),
        Vectors.scaled(random.normals(menu.schools().size() + menu.jobs().size()), TASTES));
  }

  private List<List<Point>> next(List<List<Point>> now, Lives.Rule guide, int count) {
    List<Move> staying = new ArrayList<>();
    List<Move> fresh = new ArrayList<>();
    List<Move> old = new ArrayList<>();
    for (int status = 0; status < menu.statuses(); status++) {
      List<Menu.Alternative> choices = menu.alternatives(status);
      for (Point point : now.get(status)) {
        Situation own = point.situation();
        double[] chances = guide.values(own.traits(), own.state(), own.beliefs());
        for (int a = 0; a < chances.length; a++) {
          Menu.Alternative choice = choices.get(a);
          chances[a] +=
              (choice.school() == Menu.NONE ? 0 : point.tastes()[choice.school()])
                  + (choice.job() == Menu.NONE
                      ? 0
                      : point.tastes()[menu.schools().size() + choice.job()]);
        }
        if (!Double.isFinite(Elementary.softmax(chances))) {
          throw Ridge.overflow();
        }
        double[] graduating =
            Vectors.generate(
                chances.length,
                a ->
                    world
                        .parameters
                        .model()
                        .graduationProbability(
                            world.parameters.first(),
                            own.traits(),
                            own.state(),
                            own.beliefs().mean,
                            choices.get(a)));
        int chosen = Variates.category(random, chances);
        (status == 0 ? staying : old)
            .add(
                new Move(point, choices.get(chosen), false, Math.sqrt(1.001 - graduating[chosen])));
        double[] degrees = Vectors.product(chances, graduating);
        double chance = Vectors.sum(degrees);
        if (chance > 0) {
          fresh.add(
              new Move(
                  point,
                  choices.get(Variates.category(random, Vectors.scaled(degrees, 1 / chance))),
                  true,
                  Math.sqrt(chance)));
        }
      }
    }
    int graduates = count * 2 / 3;
    int recent = fresh.isEmpty() ? 0 : old.isEmpty() ? graduates : (int) (FRESH * graduates);
    List<Point> others = now.get(0);
    return List.of(
        resample(staying, count, others).toList(),
        Stream.concat(resample(fresh, recent, others), resample(old, graduates - recent, others))
            .toList());
  }

  /** Systematic resampling, which keeps nearly every point when the weights are nearly equal. */
  private Stream<Point> resample(List<Move> moves, int count, List<Point> others) {
    List<Point> points = new ArrayList<>();
    double step = moves.stream().mapToDouble(Move::weight).sum() / count;
    double due = random.uniform() * step;
    for (Move move : moves) {
      for (due -= move.weight(); due < 0 && points.size() < count; due += step) {
        points.add(make(move, others));
      }
    }
    return points.stream();
  }

  private Point make(Move move, List<Point> others) {
    Situation from = move.from().situation();
    List<double[]> news = new ArrayList<>(world.shockNews());
    Beliefs beliefs = world.anticipate(from, move.choice(), news).copy();
    System.arraycopy(
        world.parameters.shocks().forecast(from.beliefs().mean),
        0,
        beliefs.mean,
        0,
        beliefs.mean.length);
    news.forEach(direction -> Vectors.addTo(beliefs.mean, random.normal(), direction));
    double[] state = menu.after(from.state(), move.choice(), move.graduates());
    double[] traits = from.traits();
    double[] tastes = move.from().tastes();
    if (random.uniform() < RENEWED) {
      Point other = newcomer();
      Slots slots = menu.slots();
      traits = other.situation().traits();
      tastes = other.tastes();
      System.arraycopy(
          other.situation().state(), slots.type(0), state, slots.type(0), slots.types());
      state[Slots.AGE] = other.situation().state()[Slots.AGE] + state[Slots.PERIOD] - 1;
      double[] lent = others.get(random.below(others.size())).situation().beliefs().mean;
      for (int a = 0; a < world.parameters.model().abilities(); a++) {
        beliefs.mean[a] = 0.8 * beliefs.mean[a] + 0.6 * lent[a];
      }
    }
    state[Slots.AGE] = Math.min(state[Slots.AGE], world.horizon.retirement() - 1);
    return new Point(new Situation(traits, state, beliefs), tastes);
  }
}
