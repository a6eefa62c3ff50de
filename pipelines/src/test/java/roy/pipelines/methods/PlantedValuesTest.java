package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import roy.data.Column;
import roy.data.ColumnSummary;
import roy.data.Csv;
import roy.data.Folders;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.read.DataFiles;
import roy.data.read.ReadOptions;
import roy.pipelines.Workspace;

/**
 * Each method's first study is packaged from a restricted file. One person in it has a town, a
 * settlement and a dummy of their own, and every continuous value is as unique. None may be in any
 * byte of the package.
 */
class PlantedValuesTest {
  private static final Pattern NUMBER = Pattern.compile("\\d+\\.\\d{7,}");
  private static final int DIGITS = 10;

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("roy.pipelines.methods.InvarianceTest#quick")
  void noneIsInAPackage(String method) throws IOException {
    if (method.equals("script")) {
      Workspace.program("Rscript");
    }
    assertNoneIn(method);
  }

  @Tag("recovery")
  @ParameterizedTest
  @MethodSource("roy.pipelines.methods.InvarianceTest#slow")
  void norInThatOfAStructuralModel(String method) throws IOException {
    assertNoneIn(method);
  }

  private void assertNoneIn(String method) throws IOException {
    StarterVariants starter = new StarterVariants(folder, method);
    Workspace work = starter.work;
    work.study(
            starter.withSample(
                    "select *, case when place = 1 then 'Zyxville' when g < 30 then 'North' else 'South' end as town, (place = 1)::int * 48213.57 as settlement from base order by place")
                + "export = 'csv'\n")
        .run("--stage", "varied")
        .expect(0);
    Table data = work.csv("samples/varied-simulated.csv");
    Path vault =
        Files.copy(
            work.output("samples/varied-simulated.csv"),
            Files.createDirectory(folder.resolve("vault")).resolve("people.csv"));
    String models =
        (method.matches(
                    "factor|learning|schooling|equilibrium|lottery|nonparametric|choice|selection|summary")
                ? starter.usual()
                : starter.withControls("c1", "town"))
            .replace(
                "method = \"" + method + "\"\n",
                "method = \""
                    + method
                    + "\"\n"
                    + (InvarianceTest.WITH_BOOTSTRAP.contains(method) ? "bootstrap = 2\n" : ""));
    // An economy has a second sample, so its simulated source stays, and is described in public.
    boolean economy = method.equals("equilibrium");
    work.study(
        (economy ? starter.withoutSample() : "")
            + "[data.secret]\npath = '"
            + vault
            + "'\naccess = 'restricted'\n[sample.varied]\nsql = 'from secret'\ndescribe = ['c1', 'settlement', 'town']\ndescribe_by = 'town'\nexport = 'csv'\n"
            + models);
    work.roy(work.arguments("package", "--allow-scripts")).expect(0, "DISCLOSURE.csv");
    assertTrue(Files.readString(work.output("report.html")).contains("Zyxville"));

    Set<String> values = new HashSet<>();
    for (Column column : data.columns().stream().filter(own -> !own.isText()).toList()) {
      Arrays.stream(column.numbers())
          .boxed()
          .collect(
              Collectors.groupingBy(
                  value -> Numbers.significant(Math.abs(value), DIGITS), Collectors.counting()))
          .forEach(
              (value, holders) ->
                  values.add(holders == 1 && value.length() >= DIGITS ? value : ""));
    }
    Path top = work.output("../study-package").normalize();
    for (Path file :
        Folders.files(top).stream()
            .filter(
                own ->
                    !own.startsWith(top.resolve("program"))
                        && !(economy && own.toString().matches(".*/(?!varied)\\w+-statistics.csv")))
            .toList()) {
      String text = Files.readString(file, StandardCharsets.ISO_8859_1);
      // Those digits come by chance within some hash.
      assertFalse(
          Pattern.compile(
                  "Zyxville|(?<![0-9a-f])48213|48213(?![0-9a-f])|"
                      + Pattern.quote(folder.toString()))
              .matcher(text)
              .find(),
          file.toString());
      assertEquals(
          List.of(),
          NUMBER
              .matcher(text)
              .results()
              .map(MatchResult::group)
              .filter(
                  number ->
                      values.contains(Numbers.significant(Double.parseDouble(number), DIGITS)))
              .toList(),
          file.toString());
    }
    Table list = DataFiles.read(top.resolve("DISCLOSURE.csv"), ReadOptions.DEFAULTS).table();
    assertTrue(ColumnSummary.of(list.column("smallest_cell")).min() >= 10);
    // Withholding everything would pass all that.
    assertTrue(
        method.equals("script")
            || Files.readAllLines(top.resolve("exhibits/estimates.csv")).size() > 2,
        Csv.write(list));
  }
}
