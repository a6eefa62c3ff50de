package roy.reports;

/** A chart with its caption. */
public record Figure(Caption caption, Chart chart) implements Exhibit {
  @Override
  public boolean isEmpty() {
    return chart.data().rows() == 0;
  }
}
