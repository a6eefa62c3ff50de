package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Csv;
import roy.data.TableBuilder;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * Values recorded from rdrobust 3.0.0 and DRDID 1.2.3, on rows that a formula gives in any
 * language.
 */
class RecordedPeersTest {
  private Workspace work;

  private static double uniform(int i, double k) {
    double value = StrictMath.sin((double) i * i * k + i) * 43758.5453;
    return value - Math.floor(value);
  }

  @BeforeEach
  void create(@TempDir Path folder) throws IOException {
    TableBuilder rows =
        new TableBuilder().numbers("id", "x", "z", "z2", "t", "y", "later", "ever", "w");
    for (int i = 1; i <= 1500; i++) {
      double x = 2 * uniform(i, .11) - 1;
      double z = uniform(i, .23) + x;
      double z2 = uniform(i, .37) > .6 ? 1 : 0;
      double t = uniform(i, .41) < (x >= 0 ? .8 : .2) ? 1 : 0;
      double y = 1 + x + x * Math.abs(x) + z + .3 * z2 + .5 * t + uniform(i, .53);
      double ever = uniform(i, .41) < .3 + .2 * x + .2 * z2 ? 1 : 0;
      rows.row(
          i,
          x,
          z,
          z2,
          t,
          y,
          y + x * x + z2 + .5 * ever + uniform(i, .61),
          ever,
          1 + z2 + (x > 0 ? 1 : 0));
    }
    work = new Workspace(folder);
    work.write("d.csv", Csv.write(rows.build()));
  }

  /**
   * At bandwidths of 0.3 and 0.5. The chosen one is rdrobust's when its first step has Roy's
   * standard deviation, over n, and R's default quartiles.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "controls = ['z', 'z2'], vcov = 'hc0'; 0.244344924909; 0.0730724487226; 0.251661263247; 0.0852421601658; 0.29669506553",
        "kernel = 'uniform', degree = 2, vcov = 'nn'; 0.285582791862; 0.134338967957; 0.276509352822; 0.146503703793; 0.272401545451",
        "kernel = 'epanechnikov', degree = 0, vcov = 'hc0'; 0.814570437484; 0.0487052643452; 0.253937219202; 0.0709999181926; 0.0463800491412",
        "treatment = 't', controls = 'z + z2', vcov = 'nn'; 0.382637312151; 0.0960179716521; 0.389573448489; 0.112110980368; 0.2996048063"
      })
  void discontinuities(
      String options, double jump, double error, double unbiased, double robust, double bandwidth)
      throws IOException {
    work.study(
            "[data.d]\npath = 'd.csv'\n[model]\nchosen = { method = 'discontinuity', sample = 'd', outcome = 'y', running = 'x', "
                + options
                + " }\nset = { extends = 'chosen', bandwidth = 0.3, bias_bandwidth = 0.5 }")
        .run()
        .expect(0);
    Estimates set = work.estimates("set");
    assertArrayEquals(
        new double[] {jump, error, unbiased, robust},
        new double[] {
          set.value("effect", "conventional"),
          set.get("effect", "conventional").error(),
          set.value("effect", "robust"),
          set.get("effect", "robust").error()
        },
        1e-8);
    assertEquals(1, work.estimates("chosen").value("fit", "bandwidth") / bandwidth, 1e-8);
  }

  @Test
  void theTreatedSideMirrorsTheRunningVariable() throws IOException {
    work.study(
            """
        [data.d]
        path = 'd.csv'
        [sample.s]
        sql = 'select y, round(30 * x) as score, -score as mirrored from d'
        [model]
        above = { method = 'discontinuity', sample = 's', outcome = 'y', running = 'score', bandwidth = 12 }
        mirror = { extends = 'above', running = 'mirrored', treated = 'at_or_below' }
        below = { extends = 'above', treated = 'below' }
        strict = { extends = 'mirror', treated = 'strictly_above' }
        """)
        .run()
        .expect(0);
    double jump = work.estimates("above").value("effect", "robust");
    assertArrayEquals(
        new double[] {jump, -jump, -jump},
        new double[] {
          work.estimates("mirror").value("effect", "robust"),
          work.estimates("below").value("effect", "robust"),
          work.estimates("strict").value("effect", "robust")
        },
        1e-10);
  }

  @Test
  void theDoublyRobustDifferenceInDifferences() throws IOException {
    work.study(
            """
        [data.d]
        path = 'd.csv'
        [sample.s]
        sql = 'select id, x, z2, w, ever, to_long(year := [0, 1], score := [y, later], treated := [0, ever]) from d'
        [model]
        m = { method = 'difference_in_differences', sample = 's', outcome = 'score', id = 'id', time = 'year', treated = 'treated', controls = 'x + z2', weights = 'w' }
        """)
        .run()
        .expect(0);
    Estimate effect = work.estimates("m").get("effects", "staggered");
    assertEquals(0.486483388924, effect.value(), 1e-8);
    // Three standard errors of a bootstrap's error from 500 draws.
    assertEquals(1, effect.error() / 0.0267267416169, 3 / Math.sqrt(1000));
  }
}
