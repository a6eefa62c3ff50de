package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Csv;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.pipelines.Workspace;

/** Grids of models, and the study's own tables and figures of them. */
class GridTest {
  private static final String GRID =
      Pupils.SOURCE
          + """
      [controls]
      background = 'x + z'
      [model.g]
      method = 'regression'
      sample = 'd'
      formula = 'c(y, y2) ~ treated + sw0(..background) | sw0(year)'
      by = 'girl'
      cluster = 'school'
      terms = 'treated'
      """;

  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) throws IOException {
    work = Pupils.in(folder);
  }

  @Test
  void aCellIsTheModelWrittenOutAndANewOutcomeEstimatesOnlyItsOwn() throws IOException {
    work.study(
            GRID
                + "[sample.girls]\nsql = 'from d where girl = 1'\n[model.alone]\nmethod = 'regression'\nsample = 'girls'\nformula = 'y2 ~ treated + x + z | year'\ncluster = 'school'\n")
        .run()
        .expect(0);
    assertEquals(
        Csv.write(work.estimates("alone").toTable()),
        Csv.write(work.estimates("g-y2-1-4").toTable()));
    work.status("--check").expect(0);
    work.replace("study.toml", "c(y, y2)", "c(y3, y, y2)");
    assertEquals(
        Stream.of("0", "1")
            .flatMap(girl -> IntStream.rangeClosed(1, 4).mapToObj(k -> "g-y3-" + girl + "-" + k))
            .toList(),
        work.ran().stream().filter(stage -> !stage.matches(".*exhibits|report")).toList());
    work.roy(work.arguments("lock")).expect(0);
    work.roy(work.arguments("verify")).expect(0, "0 different");
  }

  @Test
  void aTablePutsEachEstimateInItsPlace() throws Exception {
    work.study(
            GRID
                + """
        [table.t]
        models = ['g-*-1-*']
        down = 'outcome'
        rows = ['treated', { label = 'Beta', latex = '$\\beta$', text = ['a & b', 'c'] }]
        fit = ['control_mean', 'n']
        stars = true
        [figure]
        dots = { models = ['g'] }
        curve = { kind = 'specification_curve', models = ['g'] }
        event = { kind = 'event_study', models = ['e'] }
        line = { kind = 'line', sample = 'd', x = 'year', y = 'y', by = 'treated' }
        bins = { sample = 'd', x = 'x', y = 'I(2 * x + z)', controls = 'z', bin_width = 1 }
        shape = { sample = 'd', x = 'y', bins = 10, weights = 'w' }
        [model.e]
        method = 'regression'
        sample = 'd'
        formula = 'y ~ i(year, ref = 2002):treated | school + year'
        """)
        .run()
        .expect(0);
    List<String[]> rows =
        Files.readAllLines(work.output("tables/t-table.csv")).stream()
            .map(line -> line.replace("\"", "").split(",", -1))
            .toList();
    int third = List.of(rows.get(0)).indexOf("(3)");
    assertEquals(
        List.of(
            "row",
            "treated",
            "Beta",
            "Control mean",
            "Observations",
            "treated",
            "Beta",
            "Control mean",
            "Observations",
            "Background",
            "Year fixed effects"),
        rows.stream().map(row -> row[1]).toList());
    assertEquals(
        work.estimates("g-y2-1-3").value("coefficients", "treated"),
        Double.parseDouble(rows.get(5)[third]));
    assertEquals(
        work.estimates("g-y-1-3").value("fit", "control_mean_treated"),
        Double.parseDouble(rows.get(3)[third]));
    assertEquals(List.of("Yes", "No"), List.of(rows.get(9)[third], rows.get(10)[third]));
    String latex = Files.readString(work.output("tables/t-table.tex"));
    assertTrue(
        latex.contains("{$\\beta$} & a \\& b") && latex.contains("clustered by school"), latex);
    try (ZipFile word = new ZipFile(work.output("tables/t-table.docx").toFile())) {
      assertTrue(
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(word.getInputStream(word.getEntry("word/document.xml")))
              .getDocumentElement()
              .getTextContent()
              .contains("a & b"));
    }
    Table event = work.csv("figures/event-figure.csv");
    assertArrayEquals(
        new double[] {work.estimates("e").value("coefficients", "year::2001:treated"), 0},
        Arrays.copyOf(event.filter(row -> !event.column("y").isMissing(row)).numbers("y"), 2));
    Table bins = work.csv("figures/bins-figure.csv");
    int last = bins.rows() - 1;
    assertEquals(
        2,
        (bins.numbers("y")[last] - bins.numbers("y")[last - 1])
            / (bins.numbers("x")[last] - bins.numbers("x")[last - 1]),
        1e-10);
    Table bars = work.csv("figures/shape-figure.csv");
    assertEquals(
        1,
        Vectors.dot(bars.numbers("y"), Vectors.plus(bars.numbers("x_end"), -1, bars.numbers("x"))),
        1e-10);
    byte[] pdf = Files.readAllBytes(work.output("figures/dots-figure.pdf"));
    assertTrue(work.ran("--stage", "dots.exhibits", "--force").contains("dots.exhibits"));
    Files.delete(work.output("figures/dots-figure.pdf"));
    work.run().expect(0);
    assertArrayEquals(pdf, Files.readAllBytes(work.output("figures/dots-figure.pdf")));
    String report = Files.readString(work.output("report.html"));
    assertTrue(
        report.indexOf("id=\"t-table\"") < report.indexOf("id=\"dots-figure\"")
            && report.indexOf("id=\"shape-figure\"") < report.indexOf("id=\"findings\""));
    work.assertFitsAnArticle();
  }

  @Test
  void panelsFollowTheHeadsAndTheControlMeanLeavesOutEveryArm() throws IOException {
    work.study(
            Pupils.SOURCE
                + """
     [model]
     a = { method = 'regression', sample = 'd', formula = 'y ~ x', by = { Girls = 'girl = 1', Boys = 'girl = 0' }, terms = 'x' }
     b = { method = 'regression', sample = 'd', formula = 'y2 ~ x', by = { Boys = 'girl = 0', Girls = 'girl = 1' }, terms = 'x' }
     arms = { method = 'regression', sample = 'd', formula = 'y ~ i(arm, ref = "none")', terms = 'arm::cash' }
     lines = { method = 'quantile', sample = 'd', formula = 'y ~ x', quantiles = [0.25, 0.75] }
     [table]
     t = { panels = [{ models = ['a'] }, { models = ['b'] }] }
     q = { models = ['lines'], rows = ['x'] }
     """)
        .run()
        .expect(0);
    assertEquals(
        work.estimates("b-Girls").value("coefficients", "x"),
        work.csv("tables/t-table.csv").numbers("Girls")[2]);
    assertEquals(
        work.estimates("arms").value("coefficients", "(Intercept)"),
        work.estimates("arms").value("fit", "control_mean"),
        1e-12);
    assertEquals(
        List.of("x (percentile 25)", "x (percentile 75)", "Observations"),
        work.csv("tables/q-table.csv").texts("row"));
    work.replace("study.toml", "Boys = 'girl = 0', Girls", "All = 'true', Girls");
    work.run().expect(2, "not those that the first panel's heads name");
  }

  @Test
  void theSharedCasesOfTables() throws IOException {
    String said = work.sharedCase("tables/tables").run().expect(0).out();
    assertFalse(said.contains("the coefficient on"), said);
    Table order = work.csv("tables/order-table.csv");
    assertEquals(work.estimates("b").value("coefficients", "girl:treated"), order.numbers("b")[0]);
    assertEquals(74, work.csv("tables/rows_used-table.csv").numbers("rd")[1]);
    work.sharedCase("tables/cr2-interval").run().expect(0);
    Table rows = work.csv("estimates.csv");
    assertEquals(0.115, rows.numbers("p_value")[rows.texts("term").indexOf("treated")], 5e-4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "formula = 'y ~ i.arm'; write i(arm) or factor(arm)",
        "formula = 'y ~ i(year, ref = 1999)'; the base level 1999",
        "formula = 'y ~ x', test = 'xx = 0'; names xx, which the model does not estimate",
        "formula = 'y ~ x + z', test = ['x = 0', '2 * x = 0']; repeat each other",
        "formula = 'y ~ x', where = 'year > 2020'; No row meets"
      })
  void aMistakeIsExplained(String options, String message) throws IOException {
    work.study(
            Pupils.SOURCE + "[model]\nm = { method = 'regression', sample = 'd', " + options + " }")
        .run()
        .expect(2, message);
  }
}
