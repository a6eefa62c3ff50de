package roy.econometrics.learning;

/** Where each variable stands in a state. The dummies of the last choice come last. */
public record Slots(int counters, int sectors, int schools, int jobs, int types) {
  public static final int ONE = 0;
  public static final int PERIOD = 1;
  public static final int AGE = 2;
  public static final int GRADUATE = 3;

  /** The years spent at any school before graduating. */
  public static final int SCHOOL_YEARS = 4;

  public int years(int counter) {
    return SCHOOL_YEARS + 1 + counter;
  }

  public int experience(int sector) {
    return years(counters) + sector;
  }

  public int major(int school) {
    return experience(sectors) + school;
  }

  public int type(int type) {
    return major(schools) + type;
  }

  public int inSchool(int school) {
    return type(types) + school;
  }

  public int inJob(int job) {
    return inSchool(schools) + job;
  }

  public int firstPeriod() {
    return inJob(jobs);
  }

  public int previousSchool(int school) {
    return firstPeriod() + 1 + school;
  }

  public int previousJob(int job) {
    return previousSchool(schools) + job;
  }

  public int size() {
    return previousJob(jobs);
  }

  /** The state of someone of this age who has done nothing yet, and has no type. */
  public double[] start(double age) {
    double[] state = new double[size()];
    state[ONE] = 1;
    state[PERIOD] = 1;
    state[AGE] = age;
    state[firstPeriod()] = 1;
    return state;
  }

  double[] withType(double[] state, int type) {
    double[] typed = state.clone();
    typed[type(type)] = 1;
    return typed;
  }

  public boolean isPrevious(int slot) {
    return slot >= firstPeriod();
  }

  /** Whether it holds years of schooling, experience or a major. */
  public boolean isAccumulated(int slot) {
    return slot >= SCHOOL_YEARS && slot < type(0);
  }
}
