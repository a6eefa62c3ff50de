package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Table;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The five applied papers give R's values in reference/papers.json, and their exhibits fit a page.
 */
class PapersTest {
  private Workspace work;
  private JsonNode inR;
  private int compared;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private void run(String study, String paper, int mostLines) throws IOException {
    Path reference = Workspace.external("../reference/papers.json");
    inR = new ObjectMapper().readTree(reference.toFile()).get(paper).get("r");
    String text = Files.readString(Workspace.ROOT.resolve("studies/" + study + ".toml"));
    assertTrue(text.lines().filter(line -> !line.isBlank()).count() <= mostLines);
    work.environment.put("ROY_DATA_PATH", Workspace.external(paper).getParent().toString());
    work.study(text).run().expect(0);
  }

  private void has(String name, Estimate ours) {
    JsonNode expected = inR.get(name);
    assertEquals(
        expected.get("estimate").doubleValue(), ours.value(), 1e-8 * Math.abs(ours.value()), name);
    if (expected.has("std_error")) {
      assertEquals(
          expected.get("std_error").doubleValue(), ours.error(), 1e-8 * ours.error(), name);
    }
    compared++;
  }

  @Test
  void studentAid() throws Exception {
    run("student-aid", "dynarski2003", 35);
    Estimates means = work.estimates("means");
    for (String outcome : List.of("coll", "hgc23")) {
      Estimates own = work.estimates("aid-" + outcome);
      own.terms("coefficients")
          .forEach(
              term ->
                  has(
                      outcome + " " + term.replace("offer", "before"),
                      own.get("coefficients", term)));
      has(outcome + " r2", own.get("fit", "r2"));
      for (int cell = 0; cell < 4; cell++) {
        has(
            outcome + " mean before=" + cell / 2 + " deceased=" + cell % 2,
            means.get("mean_" + cell / 2 + "_" + cell % 2, outcome));
      }
    }
    assertEquals(inR.size(), compared);
    work.assertFitsAnArticle();
  }

  @Test
  void tracking() throws Exception {
    run("tracking", "ddk2011", 70);
    Map<String, String> columns =
        Map.of("total", "totalscore", "math", "mathscoreraw", "lit", "litscore");
    Map<String, Estimates> cells = new HashMap<>();
    for (String name : (Iterable<String>) inR::fieldNames) {
      Matcher parts = Pattern.compile("([a-z]+)(2?)_(\\d) (\\S+)( p)?").matcher(name);
      assertTrue(parts.matches(), name);
      String cell =
          (parts.group(2).isEmpty() ? "short-" : "long-r2_")
              + columns.get(parts.group(1))
              + "-"
              + parts.group(3);
      if (!cells.containsKey(cell)) {
        cells.put(cell, work.estimates(cell));
      }
      Estimate ours =
          cells
              .get(cell)
              .get(
                  cells
                      .get(cell)
                      .find(
                          parts
                              .group(4)
                              .replace("top_minus_bottom", "ends")
                              .replace(
                                  "bottom_total", parts.group(3).equals("3") ? "half" : "quarter"))
                      .orElseThrow());
      has(name, parts.group(5) == null ? ours : Estimate.of(ours.pValue()));
    }
    assertTrue(compared > 100);
    work.assertFitsAnArticle();
  }

  @Test
  void probation() throws Exception {
    run("probation", "lindo2010", 40);
    for (String group : List.of("All", "Low_grades", "High_grades", "Male", "Female")) {
      Estimates own = work.estimates("next-" + group);
      Stream.of("T", "(Intercept)")
          .forEach(
              term ->
                  has(
                      Table.fold(group).replace("_grades", "") + " " + term,
                      own.get("coefficients", term)));
    }
    work.assertFitsAnArticle();
  }

  @Test
  void textbooks() throws Exception {
    run("textbooks", "holden2016", 35);
    for (String name : (Iterable<String>) inR::fieldNames) {
      has(
          name,
          work.estimates(
                  name.endsWith("post")
                      ? "pooled-" + name.replace(" post", "")
                      : "yearly-" + name.replace(' ', '-'))
              .get("coefficients", "ind"));
    }
    assertEquals(24, compared);
    work.assertFitsAnArticle();
  }

  @Test
  void pisa() throws Exception {
    run("pisa", "pisa2003", 25);
    Estimates scores = work.estimates("scores");
    has("mean", scores.get("mean", "Mathematics"));
    has("sd", scores.get("sd", "Mathematics"));
    has("boys minus girls", scores.get("difference", "Mathematics"));
    work.assertFitsAnArticle();
  }
}
