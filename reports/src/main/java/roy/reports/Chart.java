package roy.reports;

import roy.data.Table;

/** The picture of a figure, and the numbers behind it. */
public abstract sealed class Chart permits XyChart, BarChart, HeatMap, SpecificationChart {
  Chart() {}

  abstract void draw(Drawing drawing);

  abstract Table data();
}
