package roy.pipelines.output;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.pipelines.Browser;
import roy.pipelines.Workspace;

/** The report and its files, with text that would do harm if it were taken for markup. */
class ReportTest {
  private static final String HOSTILE = "=<script>alert(1)</script> & \\input{x} 5% $_#~^ σ [é]";

  @TempDir static Path folder;
  private static Workspace work;

  @BeforeAll
  static void run() throws IOException {
    work = new Workspace(folder);
    work.roy("init", "mte", folder.resolve("study.toml").toString()).expect(0);
    String quoted = "'" + HOSTILE + "'";
    work.write(
        "study.toml",
        work.read("study.toml")
                .replace("\"A first study\"", quoted)
                .replace("rows = 5000", "rows = 1200")
                .replace(
                    "bootstrap = 250",
                    "bootstrap = 20\nestimators = ['normal', 'local_iv', 'spline', 'separate']\nindex = 'sls'")
                .replace(
                    "from survey\"",
                    "from survey\"\nlabels = { ability = " + quoted + ", lwage = " + quoted + " }")
            + "[table.side]\ntitle = "
            + quoted
            + "\nmodels = ['returns']\ncolumns = ["
            + quoted
            + "]\nrows = [{ group = 'linear' }]\n");
    work.run().expect(0);
  }

  private static List<Path> files(String ending) throws IOException {
    try (Stream<Path> files = Files.walk(work.output(""))) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  @Test
  void thePageIsInOrderAndSelfContained() throws IOException {
    String html = Files.readString(work.output("report.html"));
    assertTrue(
        html.matches(
            "(?s).*<figure.*id=\"findings\".*id=\"warnings\".*Returns per year.*<details.*Descriptive statistics.*id=\"provenance\".*"));
    assertTrue(html.contains(work.field("key").get("returns.local_iv.bootstrap")));
    assertFalse(
        html.contains("<script")
            || html.contains(folder.toString())
            || Pattern.compile("(src|href)=\"(?!#|data:)").matcher(html).find());
    assertTrue(
        html.contains("&lt;script&gt;")
            && Files.readString(work.output("../index.html")).contains("&lt;script&gt;"));
  }

  @Test
  void everyFigureIsWellFormedAndHasItsNumbers() throws Exception {
    assertTrue(files(".svg").size() > 12);
    for (Path file : files(".svg")) {
      org.w3c.dom.Document svg =
          javax.xml.parsers.DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(file.toFile());
      assertEquals(0, svg.getElementsByTagName("script").getLength());
      assertFalse(
          Pattern.compile("NaN|Inf|=\"\"|[ML],").matcher(Files.readString(file)).find(),
          file.toString());
      assertTrue(
          Files.readAllLines(Path.of(file.toString().replace(".svg", ".csv"))).size() > 2,
          file.toString());
    }
    assertTrue(
        Files.readString(work.output("tables/analysis-statistics.csv")).contains(",'=<script>"));
  }

  @Test
  void everyTableCompilesInLatex() throws Exception {
    work.assertFitsAnArticle();
  }

  @ParameterizedTest
  @ValueSource(ints = {360, 1200})
  void inABrowserNothingOverflowsThePageOrAFigure(int width) throws Exception {
    Browser.check(folder, List.of(work.output("report.html")), width);
  }
}
