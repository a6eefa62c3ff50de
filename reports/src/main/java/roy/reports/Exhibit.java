package roy.reports;

/** A table or a figure. */
public sealed interface Exhibit permits TableExhibit, Figure {
  Caption caption();

  /** Whether it has no number to show. */
  boolean isEmpty();
}
