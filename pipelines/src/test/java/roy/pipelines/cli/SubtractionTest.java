package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.econometrics.random.RandomStream;
import roy.pipelines.Workspace;

/** No sum or difference of what a package shows is the value of one pupil. */
class SubtractionTest {
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) throws IOException {
    work = new Workspace(folder);
    StringBuilder rows = new StringBuilder("id,y,y2,d1,d2,solo,offer,took,z,school\n");
    RandomStream random = RandomStream.of(1, 0);
    for (int i = 0; i < 200; i++) {
      double y = 50 + 5 * random.normal();
      rows.append(
          Stream.of(
                  i,
                  y,
                  i == 7 ? "" : y,
                  i < 100 && i != 4,
                  i >= 100,
                  i == 4,
                  i % 2,
                  (i % 2 == 1 && i > 40) || i == 10,
                  random.normal(),
                  i == 4 ? "Alone" : i < 100 ? "North" : "South")
              .map(String::valueOf)
              .collect(Collectors.joining(",", "", "\n")));
    }
    work.write("p.csv", rows.toString());
  }

  private String packaged(String text, String file) throws IOException {
    work.study("[data.p]\npath = 'p.csv'\naccess = 'restricted'\ndescribe = ['y', 'y2']\n" + text);
    work.roy(work.arguments("package")).expect(0);
    return Files.readString(work.output("../study-package/exhibits/" + file).normalize());
  }

  @Test
  void cellsThatTermsFormTogetherAreCounted() throws IOException {
    String shown =
        packaged(
            """
        [model]
        omitted = { method = 'regression', sample = 'p', formula = 'y ~ d1 + d2 + z' }
        solo = { method = 'regression', sample = 'p', formula = 'y ~ solo' }
        iv = { method = 'regression', sample = 'p', formula = 'y ~ 1 | took ~ offer' }
        lee = { method = 'lottery', sample = 'p', outcomes = ['y2'], offer = 'offer', balance = ['z', 'solo'] }
        """,
            "estimates.csv");
    for (String row :
        List.of(
            "omitted,coefficients,(Intercept)",
            "omitted,coefficients,d1",
            "solo,fit,r2",
            "iv,compliance",
            "lee,attrition",
            "lee,trimmed",
            "lee,balance,solo")) {
      assertFalse(shown.contains(row), row);
    }
    for (String row :
        List.of("omitted,coefficients,z", "iv,coefficients,took", "lee,itt,y2", "lee,balance,z")) {
      assertTrue(shown.contains(row), row);
    }
    assertEquals(
        2,
        Files.readAllLines(
                work.output("../study-package/exhibits/tables/p-statistics.csv").normalize())
            .size());
  }

  @Test
  void aSampleOfAPanelCountsPeopleToo() throws IOException {
    String shown =
        packaged(
            """
        [sample]
        panel = { sql = 'select p.*, year from p, range(12) r(year) order by id, year', id = 'id' }
        later = { sql = 'from panel where year > 0' }
        [model]
        m = { method = 'regression', sample = 'later', formula = 'y ~ school + z' }
        """,
            "estimates.csv");
    assertFalse(shown.contains("school"));
    assertTrue(shown.contains("m,coefficients,z"));
  }
}
