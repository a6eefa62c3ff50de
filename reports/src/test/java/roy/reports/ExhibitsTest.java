package roy.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExhibitsTest {
  private static final double NONE = Double.NaN;

  private static Rendered figure(Chart chart) {
    return Rendered.of(new Figure(Caption.of("f", "A <figure>"), chart), "m", false);
  }

  @Test
  void aTableHasItsErrorsBelowAndItsNumbersInFull() {
    TableExhibit table =
        new TableExhibit(Caption.of("t", "R&D").note("50% of a_b"), List.of("OLS", "IV"))
            .row("[x]", Cell.estimate(-1.0 / 3, 0.25), Cell.estimate(1.2e-7, NONE))
            .row("left out", Cell.EMPTY)
            .panel("Fit")
            .row("Rows", Cell.count(12345));
    Rendered rendered = Rendered.of(table, "m", true);
    assertEquals(
        "panel,row,OLS,OLS (std. error),IV,data\n,[x],-0.3333333333333333,0.25,1.2e-7,simulated\nFit,Rows,12345,,,simulated\n",
        rendered.csv());
    assertTrue(
        rendered
            .file()
            .contains(
                "{{[}x{]}} & $-$0.3333 & 1.2$\\times 10^{-7}$ \\\\\n & (0.2500\\rlap{)} &  \\\\"),
        rendered.file());
    assertTrue(
        rendered.file().contains("\\caption{R\\&D (simulated data)}")
            && rendered.file().contains("50\\% of a\\_b"));
    assertEquals(
        Set.of("tables/m-t.tex", "tables/m-t.csv", "tables/m-t.docx"), rendered.files().keySet());
  }

  @Test
  void aLineBreaksAtAMissingValueAndRisesWithItsData() {
    String svg =
        figure(
                new XyChart("x", "y")
                    .line("a", 0, new double[] {0, 1, 2, 3, 4}, new double[] {0, 1, NONE, 3, 4}))
            .file();
    Matcher path =
        Pattern.compile("d=\"M([\\d.]+),([\\d.]+)L[^ML]+M[^ML]+L([\\d.]+),([\\d.]+)\"")
            .matcher(svg);
    assertTrue(path.find(), svg);
    assertTrue(
        Double.parseDouble(path.group(3)) > Double.parseDouble(path.group(1))
            && Double.parseDouble(path.group(4)) < Double.parseDouble(path.group(2)));
    assertTrue(svg.contains("<title>A &lt;figure&gt;</title>"));
  }

  @Test
  void everyKindOfChartGivesItsNumbers() {
    double[] x = {0, 1};
    double[] y = {2, 3};
    XyChart xy =
        new XyChart("x", "y")
            .band("b", 0, x, x, y)
            .density("d", 1, x, y)
            .histogram("h", 2, x, new double[] {1, 2}, y)
            .points("p", 3, x, y);
    assertEquals(
        "series,x,x_end,y,low,high\nb,0,,,0,2\nb,1,,,1,3\nd,0,,2,,\nd,1,,3,,\nh,0,1,2,,\nh,1,2,3,,\np,0,,2,,\np,1,,3,,\n",
        figure(xy).csv());
    assertEquals(
        "category,series,start,value,low,high\nc,s,0,-1,-2,0\n",
        figure(new BarChart("v").bar("c", "s", -1, -2, 0).bar("none", "s", NONE, 0, 0)).csv());
    assertEquals(
        "x,y,value\n0,2,-1\n1,3,1\n",
        figure(new HeatMap("x", "y", "v", x, y, new double[] {-1, 1})).csv());
  }

  @Property(seed = "7", tries = 500)
  void anAxisCoversItsDataWithFewDistinctLabels(@ForAll long seed) {
    Random random = new Random(seed);
    double scale = Math.pow(10, random.nextInt(25) - 12);
    double low = scale * random.nextGaussian();
    double high = random.nextBoolean() ? low : low + scale * (0.01 + random.nextDouble());
    Axis axis = Axis.round(DoubleStream.of(low, high, NONE), 7);
    assertTrue(axis.low() <= low + 1e-8 * scale && axis.high() >= high - 1e-8 * scale);
    assertTrue(axis.ticks().size() >= 2 && axis.ticks().size() <= 10);
    assertEquals(axis.ticks().size(), axis.ticks().stream().map(axis::label).distinct().count());
  }
}
