package roy.stages.contract;

/** Where something was written: a line of a file, or with line 0 the file or the flag itself. */
public record Place(String source, int line) {
  @Override
  public String toString() {
    return line > 0 ? source + ":" + line : source;
  }
}
