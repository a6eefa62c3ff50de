package roy.econometrics.learning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What people can choose, and how that changes their state. A state is an array of {@link Slots}.
 */
public final class Menu {
  public static final int NONE = -1;

  /**
   * A kind of school, or a major.
   *
   * @param counter the count of years that it adds to, which majors of one college share
   * @param equation that of its grades, or {@link #NONE}
   * @param degree whether one can graduate from it
   */
  public record School(
      String name, int counter, int equation, boolean degree, boolean forGraduates) {}

  /**
   * A way of working. A sector's number is also that of its wage equation.
   *
   * @param experience the years of it that a period adds
   */
  public record Job(String name, double experience, int sector, int graduateSector) {
    public int sector(int status) {
      return status == 0 ? sector : graduateSector;
    }
  }

  /** A school and a job, either of which may be {@link #NONE}. */
  public record Alternative(int school, int job) {
    public static final Alternative HOME = new Alternative(NONE, NONE);
  }

  private final List<School> schools;
  private final List<Job> jobs;
  private final Slots slots;
  private final int graduationFrom;
  private final List<List<Alternative>> alternatives;

  /**
   * Staying home is always among the alternatives.
   *
   * @param combine whether people can work while at school
   * @param graduationFrom the first year of schooling at whose end one can graduate
   */
  public Menu(
      List<School> schools, List<Job> jobs, Slots slots, boolean combine, int graduationFrom) {
    this.schools = List.copyOf(schools);
    this.jobs = List.copyOf(jobs);
    this.slots = slots;
    this.graduationFrom = graduationFrom;
    this.alternatives =
        IntStream.range(0, schools.stream().anyMatch(School::degree) ? 2 : 1)
            .mapToObj(
                status ->
                    IntStream.range(NONE, schools.size())
                        .filter(
                            school ->
                                school == NONE
                                    || schools.get(school).forGraduates() == (status == 1))
                        .boxed()
                        .flatMap(
                            school ->
                                IntStream.range(NONE, school == NONE || combine ? jobs.size() : 0)
                                    .mapToObj(job -> new Alternative(school, job)))
                        .toList())
            .toList();
  }

  public List<School> schools() {
    return schools;
  }

  public List<Job> jobs() {
    return jobs;
  }

  public Slots slots() {
    return slots;
  }

  /** Two if people can graduate, and otherwise one. A status is 0 before that, and 1 after. */
  public int statuses() {
    return alternatives.size();
  }

  public static int status(double[] state) {
    return (int) state[Slots.GRADUATE];
  }

  /** Staying home comes first. */
  public List<Alternative> alternatives(int status) {
    return alternatives.get(status);
  }

  /** The sectors that people of a status can work in. */
  public int[] sectors(int status) {
    return jobs.stream().mapToInt(job -> job.sector(status)).distinct().sorted().toArray();
  }

  /** The outcome equations whose signals an alternative gives. */
  public int[] signals(int status, Alternative choice) {
    int grade = choice.school() == NONE ? NONE : schools.get(choice.school()).equation();
    if (choice.job() == NONE) {
      return grade == NONE ? new int[0] : new int[] {grade};
    }
    int wage = jobs.get(choice.job()).sector(status);
    return grade == NONE ? new int[] {wage} : new int[] {grade, wage};
  }

  public boolean mayGraduate(double[] state, Alternative choice) {
    return choice.school() != NONE
        && schools.get(choice.school()).degree()
        && state[Slots.SCHOOL_YEARS] + 1 >= graduationFrom;
  }

  /** The state during a period, in which the dummies of the choice are set. */
  public double[] during(double[] state, Alternative choice) {
    double[] during = state.clone();
    mark(during, choice, 1);
    return during;
  }

  /** Sets or clears the dummies of a choice in place. */
  void mark(double[] state, Alternative choice, double dummy) {
    if (choice.school() != NONE) {
      state[slots.inSchool(choice.school())] = dummy;
    }
    if (choice.job() != NONE) {
      state[slots.inJob(choice.job())] = dummy;
    }
  }

  /** The same state after another previous choice. */
  double[] withPrevious(double[] state, Alternative previous) {
    double[] other = state.clone();
    Arrays.fill(other, slots.firstPeriod(), other.length, 0);
    if (previous.school() != NONE) {
      other[slots.previousSchool(previous.school())] = 1;
    }
    if (previous.job() != NONE) {
      other[slots.previousJob(previous.job())] = 1;
    }
    return other;
  }

  /** The choices after which one can have a status. */
  List<Alternative> leadingTo(int status) {
    return Stream.concat(
            alternatives(status).stream(),
            alternatives(0).stream()
                .filter(
                    choice ->
                        status == 1
                            && choice.school() != NONE
                            && schools.get(choice.school()).degree()))
        .toList();
  }

  /** Undoes {@link #during}. */
  double[] before(double[] during) {
    double[] state = during.clone();
    Arrays.fill(state, slots.inSchool(0), slots.firstPeriod(), 0);
    return state;
  }

  /** The state at the start of the next period. */
  public double[] after(double[] state, Alternative choice, boolean graduates) {
    double[] next = state.clone();
    next[Slots.PERIOD]++;
    next[Slots.AGE]++;
    Arrays.fill(next, slots.firstPeriod(), next.length, 0);
    if (choice.school() != NONE) {
      School school = schools.get(choice.school());
      next[slots.years(school.counter())]++;
      next[Slots.SCHOOL_YEARS] += school.forGraduates() ? 0 : 1;
      next[slots.previousSchool(choice.school())] = 1;
    }
    if (choice.job() != NONE) {
      Job job = jobs.get(choice.job());
      next[slots.experience(job.sector(status(state)))] += job.experience();
      next[slots.previousJob(choice.job())] = 1;
    }
    if (graduates) {
      next[Slots.GRADUATE] = 1;
      next[slots.major(choice.school())] = 1;
    }
    return next;
  }
}
