package roy.pipelines.cli;

/** The statuses that commands end with. With several studies, the highest counts. */
final class ExitStatus {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int STORE_IN_USE = 3;

  private ExitStatus() {}
}
