package roy.pipelines.methods;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import roy.data.Csv;
import roy.data.TableBuilder;
import roy.econometrics.random.RandomStream;
import roy.pipelines.Workspace;

/**
 * A simulated panel of 300 pupils over five years in 60 schools, with a gap, weights, counts and
 * three arms.
 */
final class Pupils {
  static final String SOURCE = "[data.d]\npath = 'd.csv'\nid = 'id'\ntime = 'year'\n";

  private Pupils() {}

  static Workspace in(Path folder) throws IOException {
    RandomStream random = RandomStream.of(23, 0);
    double[] quality = random.normals(60);
    TableBuilder rows =
        new TableBuilder()
            .numbers(
                "id", "year", "school", "stratum", "psu", "w", "treated", "girl", "x", "z", "y",
                "y2", "y3", "count", "pass")
            .texts("arm");
    for (int id = 0; id < 300; id++) {
      int school = id / 5;
      for (int year = 2001; year <= 2005; year++) {
        double x = random.normal() + 0.3 * quality[school];
        double y =
            1
                + 0.3 * (school % 2)
                + 0.5 * x
                + 0.5 * quality[school]
                + (1 + 0.2 * Math.abs(x)) * random.normal();
        if (year != 2003 || id % 7 > 0) {
          rows.row(
              id,
              year,
              school,
              school / 6,
              school % 6,
              1 + 3 * random.uniform(),
              school % 2,
              id % 3 == 0 ? 1 : 0,
              x,
              random.normal(),
              y,
              0.7 * y + random.normal(),
              random.normal(),
              school == 3 ? 0 : Math.floor(StrictMath.exp(0.6 * y)),
              y > 1 ? 1 : 0,
              List.of("none", "books", "cash").get(id % 3 == 0 ? 0 : 1 + id % 2));
        }
      }
    }
    Workspace work = new Workspace(folder);
    work.write("d.csv", Csv.write(rows.build()));
    return work;
  }
}
