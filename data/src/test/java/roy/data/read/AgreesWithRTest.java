package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every cell equals what haven, foreign, readxl or base R reads. */
class AgreesWithRTest {
  @TempDir Path folder;

  @BeforeAll
  static void needsR() throws InterruptedException {
    RCells.require();
  }

  @Test
  void onTheFixtures() throws Exception {
    Map<Path, ReadOptions> files = new LinkedHashMap<>();
    try (Stream<Path> fixtures = Files.list(Fixtures.file(""))) {
      fixtures
          .sorted()
          .forEach(
              file ->
                  files.put(
                      file,
                      Fixtures.options("object", file.toString().endsWith(".rda") ? "kinds" : "")));
    }
    // haven does not follow format 119 in its references to long texts, so its own file stands for
    // that.
    for (int release : new int[] {113, 114, 115, 117, 118}) {
      for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
        files.put(
            Files.write(
                folder.resolve(release + "-" + order + ".dta"), StataFiles.write(release, order)),
            ReadOptions.DEFAULTS);
      }
    }
    for (int variant = 0; variant < 8; variant++) {
      byte[] bytes =
          SasFiles.write(
              variant < 4 ? 4 : 8,
              variant % 4 < 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
              variant % 2 == 0);
      files.put(Files.write(folder.resolve(variant + ".sas7bdat"), bytes), ReadOptions.DEFAULTS);
    }
    RCells.compare(files, folder);
  }

  @Test
  void onTheOldStataFormatsAndTheOtherFilesThatRWrites() throws Exception {
    String script =
        """
      setwd('%s')
      d <- data.frame(n = c(1L, NA, 120L, 32760L), x = c(0.1, NA, -2.5e70, 1/3), s = c('a', 'bb', 'c c', 'd'), f = factor(c('u', 'v', NA, 'u')))
      for (v in c(6, 7, 8)) foreign::write.dta(d, paste0('foreign-', v, '.dta'), version = v)
      d$f <- NULL
      d$day <- as.Date('2001-02-03') + c(0, NA, -20000, 1)
      for (v in c(5, 8)) haven::write_xpt(d, paste0('v', v, '.xpt'), version = v)
      haven::write_xpt(d[1], 'narrow.xpt')
      haven::write_sav(d[rep(1:4, 1e5), 1:3], 'blocks.zsav', compress = 'zsav')
      """
            .formatted(folder);
    assertEquals(
        0,
        RCells.rscript(List.of(Files.writeString(folder.resolve("write.R"), script).toString())));
    Map<Path, ReadOptions> files = new LinkedHashMap<>();
    Stream.of(
            "foreign-6.dta",
            "foreign-7.dta",
            "foreign-8.dta",
            "v5.xpt",
            "v8.xpt",
            "narrow.xpt",
            "blocks.zsav")
        .forEach(name -> files.put(folder.resolve(name), ReadOptions.DEFAULTS));
    RCells.compare(files, folder);
    assertEquals(
        Map.of("1", "u", "2", "v"),
        DataFiles.read(folder.resolve("foreign-6.dta"), ReadOptions.DEFAULTS).labels().values("f"));
  }

  @Test
  void onTheRealFiles() throws Exception {
    Map<Path, ReadOptions> files = new LinkedHashMap<>();
    for (String name :
        List.of(
            "card/card.dta",
            "chv/basicvariables.dta",
            "chv/localvariables.dta",
            "cps/cps_means.dta",
            "ak91/AngKrug91.rda",
            "math_reform/math_reform.rda",
            "nlsy79/wages.rda",
            "star_mhe/STAR_MHE.rda",
            "paces/tab7.sas7bdat",
            "nlsy79/afqt.csv")) {
      files.put(Fixtures.external(name), ReadOptions.DEFAULTS);
    }
    for (String name : List.of("final4.dta", "final5.dta")) {
      files.put(Fixtures.external("angrist_lavy/" + name), Fixtures.options("encoding", "latin1"));
      files.put(
          Files.copy(Fixtures.external("angrist_lavy/" + name), folder.resolve("foreign-" + name)),
          Fixtures.options("encoding", "latin1"));
    }
    files.put(
        Fixtures.external("kw97/career-decisions.raw"),
        Fixtures.options("names", List.of("V1", "V2", "V3", "V4", "V5")));
    RCells.compare(files, folder);
  }
}
