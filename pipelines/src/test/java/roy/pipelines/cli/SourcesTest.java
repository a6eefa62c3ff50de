package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Workspace;

/** Sources of several files, and what a study declares about its rows. */
class SourcesTest {
  private Workspace work;

  @BeforeEach
  void makeFolder(@TempDir Path folder) throws IOException {
    work = new Workspace(folder);
    work.write("pupils.csv", "pupil,school,score\n1,10,5\n2,10,-9\n3,20,7\n4,77,200\n");
    work.write("schools.csv", "school,size\n10,1\n20,2\n30,3\n");
  }

  @Test
  void filesAreStackedByNameAndANewOneIsTheOnlyOneRead() throws IOException {
    work.write("waves/2019.csv", "id,score\n1,5\n");
    work.write("waves/2020.csv", "SCORE;id;sex\n6;1;f\n");
    work.write("waves/README.txt", "Two waves.");
    work.study(
        "[data.d]\npath = 'waves'\nkey = ['id', 'file']\nexport = ['csv']\nmissing = { score = [7] }\n");
    work.run().expect(0, "sex (not in 2019.csv)");
    work.write("waves/2021.csv", "id,score\n7,7\n");
    assertEquals(Set.of("d", "d.2021.csv", "d.exhibits", "report"), work.ran());
    String stacked = "id,score,sex,file\n1,5,,2019.csv\n1,6,f,2020.csv\n7,,,2021.csv\n";
    assertEquals(stacked, Files.readString(work.output("samples/d.csv")));
    work.replace("study.toml", "'waves'", "['waves/2019.csv', 'waves/202?.csv']");
    assertEquals(Set.of(), work.ran());
    work.write("waves/2022.csv", "id,score\n8,high\n");
    work.run().expect(2, "number in 2019.csv, and text in 2022.csv");
  }

  @Test
  void positionsInTheStudyCutAFile() throws IOException {
    work.write("a.dat", "0071250\n");
    work.study(
            "[data.d]\npath = 'a.dat'\npositions = { sex = 4, id = '1-3', x = { at = [5, 7], decimals = 2 } }\nexport = ['csv']\n")
        .run()
        .expect(0);
    assertEquals("id,sex,x\n7,1,2.5\n", Files.readString(work.output("samples/d.csv")));
  }

  private Workspace.Result joined(String sql, String declarations, String access)
      throws IOException {
    return work.study(
            "[data.pupils]\npath = 'pupils.csv'\naccess = '"
                + access
                + "'\n[data.schools]\npath = 'schools.csv'\n[sample.s]\nsql = '"
                + sql
                + "'\n"
                + declarations)
        .run();
  }

  @Test
  void aDeclaredJoinIsCountedAndItsBreachesAreErrors() throws IOException {
    joined("from pupils join schools using (school)", "joins.schools = 'm:1'", "public")
        .expect(0, "no match for 1 row, which it drops. For example: school = 77");
    assertTrue(Files.readString(work.output("tables/s-joins.csv")).contains("3,1,1"));
    joined(
            "with p as (from pupils) select p.* from p left join schools s on s.school = p.school",
            "joins.s = { kind = 'one-to-one', unmatched = 'error' }",
            "public")
        .expect(
            2,
            "1 row of s matched more than once. For example: school = 10",
            "no match for 1 row.");
    joined("from schools natural join pupils", "joins.pupils = 'many-to-one'", "public")
        .expect(2, "several matches for 1 row");
  }

  @Test
  void aBreachGivesItsCountAndExamplesUnlessTheDataIsRestricted() throws IOException {
    String declarations =
        "key = 'school'\nexpect = ['score between 0 and 100', 'school in (select school from schools)']";
    joined("from pupils", declarations, "public")
        .expect(
            2,
            "2 rows share 1 value. For example: school = 10",
            "fails in 2 of 4 rows. For example: school = 10, score = -9; school = 77, score = 200",
            "fails in 1 of 4 rows");
    assertFalse(
        joined("from pupils", declarations, "restricted")
            .expect(2, "fails in 2 of 4 rows. Examples are withheld")
            .err()
            .contains("= 77"));
  }
}
