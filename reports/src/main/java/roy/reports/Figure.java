package roy.reports;

/** A chart with its caption. */
public record Figure(Caption caption, Chart chart) implements Exhibit {}
