package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Sha256;
import roy.data.Table;
import roy.pipelines.Workspace;

class CommandsTest {
  private static final Path STATA =
      Workspace.ROOT.resolve("data/src/test/resources/fixtures/stata14.dta");

  private Workspace work;
  private String study;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
    study = folder.resolve("study.toml").toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "regression",
        "mte",
        "choice",
        "selection",
        "multilevel",
        "dynamic_panel",
        "difference_in_differences",
        "discontinuity",
        "value_added",
        "lottery",
        "two_step",
        "class_size",
        "poisson",
        "quantile",
        "summary"
      })
  void initWritesAStudyThatRunsAndRecoversItsTruth(String method) throws IOException {
    work.roy("init", method, study).expect(0);
    work.run("--set", method.equals("mte") ? "model.returns.bootstrap=40" : "seed=1")
        .expect(0, "(simulated data)");
    Table recovery = work.csv("recovery.csv");
    assertEquals(
        List.of("model", "group", "term", "truth", "estimate", "std_error"), recovery.names());
    work.assertRecovered(
        method.matches("two_step|poisson") ? 1 : 2, group -> !group.startsWith("local_iv"));
    try (Stream<Path> files =
        Stream.concat(
            Files.list(work.output("tables")),
            Files.exists(work.output("figures"))
                ? Files.list(work.output("figures"))
                : Stream.empty())) {
      for (Path file : files.toList()) {
        assertTrue(
            Files.readString(file, StandardCharsets.ISO_8859_1)
                .replace("\0", "")
                .contains("simulated"),
            file.toString());
      }
    }
    work.roy("init", method, study).expect(2, "exists, and is left as it is");
  }

  @Test
  void initWithDataListsItsColumnsAndRuns() throws IOException {
    work.roy("init", "mte", study, "--data", STATA.toString(), "--set", "missing=[2]").expect(0);
    assertTrue(
        work.read("study.toml")
            .matches("(?s).*missing=\\[2\\].*# +wage +number +Hourly wage.*# method = \"mte\".*"));
    work.run().expect(0);
    assertTrue(
        Files.readString(work.output("tables/analysis-statistics.csv"))
            .contains(",Region at 14,1,"));
    work.roy("init", "mtee").expect(2, "Did you mean \"mte\"");
  }

  @Test
  void describeListsTypesLabelsMissingCountsAndRanges() throws IOException {
    String out =
        work.roy("describe", STATA.toString())
            .expect(0, "4 rows, 6 columns")
            .out()
            .replaceAll(" +", " ");
    assertTrue(
        out.contains("region number 1 1 2 1.66667 Region at 14 [1 North, 2 South]")
            && out.contains("born date 1 1959-12-31 2001-02-28"),
        out);
    work.roy("describe", work.write("a.csv", "x,y\n1,2\nrefused,3\n4,5\n").toString())
        .expect(0, "warning: \"refused\" on line 3");
    work.roy("describe", work.write("b.raw", "1 2\n3 4\n").toString(), "--set", "names=['a','b']")
        .expect(0, "2 rows, 2 columns");
    work.roy("describe", "absent.dta").expect(2, "no such file");
  }

  @Test
  void statusAndGraphNeedNoRunAndCreateNothing() throws IOException {
    work.roy("init", "regression", study).expect(0);
    JsonNode stage =
        new ObjectMapper().readTree(work.status("--json").expect(0).out()).get("stages").get(1);
    assertEquals(
        "analysis clean stale waits for survey",
        Stream.of("name", "phase", "status", "reason")
            .map(f -> stage.get(f).asText())
            .collect(Collectors.joining(" ")));
    work.roy("graph", study).expect(0, "flowchart LR", "s1[\"analysis\"]", "s0 --> s1");
    work.roy("graph", study, "--format", "dot").expect(0, "digraph study {", "s0 -> s1;");
    assertFalse(Files.exists(work.store()));
  }

  @Test
  void aStudyInUtf16MayNameAPathWithSpacesAndAccents() throws IOException {
    assumeTrue(
        "UTF-8".equals(System.getProperty("sun.jnu.encoding")),
        "file names with accents need a UTF-8 locale");
    work.write("données brutes/enquête 1.csv", "é,y\n1,2\n2,5\n3,5\n");
    work.write("nettoyé.sql", "\uFEFFselect é, Y -- all\r\nfrom d\r\n");
    String text =
        "[data.d]\r\npath = 'données brutes\\enquête 1.csv'\r\n[sample.s]\r\nsql_file = 'nettoyé.sql'\r\n[model.m]\r\nmethod = 'regression'\r\nsample = 's'\r\nformula = 'Y ~ é'\r\n";
    Files.write(Path.of(study), text.getBytes(StandardCharsets.UTF_16));
    work.run().expect(0);
    assertEquals(1.5, work.estimates("m").value("coefficients", "é"), 1e-12);
  }

  @Test
  void aSourceIsFoundUnderTheDataPathByNameAndHashOrElseSkipped() throws IOException {
    work.write("vault/a/d.csv", "x,y\n1,2\n");
    String hash = Sha256.of(work.write("vault/b/deep/d.csv", "x,y\n1,2\n3,4\n"));
    work.study("[data.d]\npath = 'raw/d.csv'\nurl = 'https://example.org/d.csv'\n");
    work.run("--skip-missing").expect(0, "Skipped study", "roy fetch");
    assertFalse(Files.exists(work.output("")));

    work.environment.put(
        "ROY_DATA_PATH",
        work.folder.resolve("absent") + File.pathSeparator + work.folder.resolve("vault"));
    work.run().expect(2, "different files of that name");
    work.run("--set", "data.d.sha256='" + hash + "'").expect(0);
    assertTrue(Files.readString(work.output("tables/d-statistics.csv")).contains(",x,2,2,"));
  }

  @Test
  void aCodebookBesideASourceLabelsItsColumnsThroughARename() throws IOException {
    work.write("x.csv", "R0000100,R0009100\n1,2\n2,-1\n3,4\n4,4\n");
    work.write("x.sdf", "R00091.00  1979  NUMBER OF SIBLINGS      FAM-28A\n");
    work.study(
            "[data.x]\npath = 'x.csv'\nmissing = [-1]\n[sample.s]\nsql = 'select R0009100 as sibs from x'\n")
        .run()
        .expect(0);
    assertTrue(
        Files.readString(work.output("tables/s-statistics.csv"))
            .contains("\"NUMBER OF SIBLINGS, 1979\",3,"));
    work.replace("x.sdf", "NUMBER", "COUNT");
    assertTrue(work.ran().contains("x.codebook"));
    assertTrue(Files.readString(work.output("tables/s-statistics.csv")).contains("COUNT OF"));
  }

  @Test
  void everyFormatGivesTheSameEstimates() throws IOException {
    StringBuilder text = new StringBuilder();
    List<String> files =
        List.of(
            "stata8.dta",
            "stata15.dta",
            "xz.rds",
            "compressed.sav",
            "people.sas7bdat",
            "people.xlsx",
            "csv");
    work.write("p.csv", "ID;Wage\n1;12,5\n2;\n3;-0,1\n4;1e15\n");
    for (int k = 0; k < files.size(); k++) {
      Path path =
          files.get(k).equals("csv") ? Path.of("p.csv") : STATA.resolveSibling(files.get(k));
      text.append(
          "[data.d"
              + k
              + "]\npath = '"
              + path
              + "'\n[model.m"
              + k
              + "]\nmethod = 'regression'\nsample = 'd"
              + k
              + "'\nformula = 'wage ~ id'\n");
    }
    work.study(text.toString()).run().expect(0);
    Map<String, String> hashes = work.field("result_hash");
    assertEquals(
        1, IntStream.range(0, files.size()).mapToObj(k -> hashes.get("m" + k)).distinct().count());
  }
}
