package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Table;
import roy.pipelines.Workspace;

/** The cells of {@code labor-market-cps}, from a made-up file in the layout of IPUMS CPS. */
class IpumsCellsTest {
  private static final String EXTRACT =
      """
      YEAR,ASECWT,HFLAG,CPI99,AGE,SEX,EDUC,WKSWORK1,WKSWORK2,UHRSWORKLY,FULLPART,CLASSWLY,INCWAGE
      1975,100,,3,31,1,72,,6,,1,22,10000
      1976,100,,2,31,1,72,50,6,40,1,22,10000
      1976,300,,2,31,1,73,52,6,50,1,25,50000
      1976,200,,2,31,1,73,0,0,999,0,0,0
      1976,400,,2,31,1,73,20,2,10,2,13,0
      1976,-50,,2,31,1,73,50,6,40,1,22,90000
      1976,100,,2,31,1,60,50,6,40,1,22,10000
      1976,100,,2,31,1,999,50,6,40,1,22,10000
      1976,100,,2,10,1,1,0,0,999,0,0,99999999
      2014,800,0,0.7,41,2,111,52,6,40,1,22,208000
      2014,800,1,0.7,41,2,81,26,2,20,2,22,99999998
      """;

  @Test
  void codesTopCodesWeightsAndPricesAreHandled(@TempDir Path folder) throws IOException {
    Workspace work = new Workspace(folder);
    String study = Files.readString(Workspace.ROOT.resolve("studies/labor-market-cps.toml"));
    work.write("asec.csv", EXTRACT);
    work.study(
        "[data.asec]\npath = 'asec.csv'\n"
            + study
                .substring(study.indexOf("[sample.adults]"), study.indexOf("[model.market]"))
                .replace("sql/", Workspace.ROOT.resolve("studies/sql") + "/")
            + "export = 'csv'\n");
    work.run().expect(0);
    Table cells = work.csv("samples/cells.csv");
    assertArrayEquals(new double[] {1974, 1975, 2013}, cells.numbers("year"));
    assertArrayEquals(new double[] {30, 30, 40}, cells.numbers("age"));
    assertArrayEquals(new double[] {100, 1000, 800}, cells.numbers("population"), 1e-9);
    assertArrayEquals(new double[] {1, 100 / 30.0, 64 / 34.0}, cells.numbers("sample_size"), 1e-9);
    assertArrayEquals(new double[] {1, 0.8, 1}, cells.numbers("working"), 1e-9);
    // The survey of 1975 gets the weeks and hours of those of 1976 who work full time, all year.
    double imputed = 51.5 * 47.5;
    assertArrayEquals(
        new double[] {imputed, (2000 + 3 * 2600 + 4 * 200) / 8.0, (5 * 2080 + 3 * 520) / 8.0},
        cells.numbers("hours"),
        1e-9);
    assertArrayEquals(
        new double[] {
          Math.log(30_000 / imputed),
          (Math.log(10) + 3 * Math.log(150_000 / 2600.0)) / 4,
          Math.log(70)
        },
        cells.numbers("log_wage"),
        1e-9);
    work.write("asec.csv", EXTRACT.replace("HFLAG", "other").replaceAll("(?m)^2014.*\\n", ""));
    work.run().expect(0);
    assertArrayEquals(
        new double[] {100, 1000}, work.csv("samples/cells.csv").numbers("population"), 1e-9);
  }
}
