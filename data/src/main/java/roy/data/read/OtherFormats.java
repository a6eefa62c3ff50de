package roy.data.read;

import java.util.List;
import java.util.regex.Pattern;
import roy.data.DataException;

/**
 * Formats that Roy knows by their first bytes and does not read, so that a refusal can name them.
 */
final class OtherFormats {
  private static final String CONVERT = "Convert it to Parquet, CSV or Stata.";
  private static final String UNPACK = "Unpack it first.";
  private static final String TEXT = "(\\xEF\\xBB\\xBF)?\\s*";

  private record Known(String start, String name, String advice) {}

  private static final List<Known> KNOWN =
      List.of(
          new Known(
              "ARROW1\\x00|FEA1\\x00|FEA1[^\\r\\n]{0,64}\\x00|\\xFF\\xFF\\xFF\\xFF.{3}\\x00",
              "a Feather or Arrow file", CONVERT),
          new Known("ORC[\\x00-\\x08\\x0A-\\x1F].{0,200}?[\\x00-\\x08]", "an ORC file", CONVERT),
          new Known("Obj\\x01", "an Avro file", CONVERT),
          new Known(
              "PARE[\\x00-\\xFF]{0,4}[\\x00-\\x08]",
              "an encrypted Parquet file",
              "Write it again without encryption."),
          new Known("SQLite format 3\\x00", "an SQLite database", CONVERT),
          new Known(".{8}DUCK.\\x00", "a DuckDB database", CONVERT),
          new Known(".{4}Standard (Jet|ACE) DB", "an Access database", CONVERT),
          new Known("\\x89HDF|CDF[\\x01\\x02\\x05]", "an HDF5 or NetCDF file", CONVERT),
          new Known("MATLAB \\d\\.\\d MAT-file", "a MATLAB file", CONVERT),
          new Known("\\x93NUMPY", "a NumPy array", CONVERT),
          new Known("\\x80[\\x02-\\x05]", "a Python pickle", CONVERT),
          new Known("\\x0B\\x0E\\x0A[\\x0C\\xC1]", "a qs file of R", "Save it with saveRDS."),
          new Known(
              "[\\x03\\x30\\x83\\x8B\\xF5].[\\x01-\\x0C][\\x01-\\x1F].{8}\\x00\\x00",
              "a dBase file", CONVERT),
          new Known(
              ".{0,210}?SPSS PORT FILE",
              "an SPSS portable file (.por)",
              "Save it from SPSS as .sav."),
          new Known(".{8}ENCRYPTEDSAV", "an SPSS file with a password", "Save it without one."),
          new Known(
              "\\*\\*COMPRESSED\\*\\*",
              "a file of SAS's PROC CPORT",
              "Restore it with PROC CIMPORT, which gives a .sas7bdat file."),
          new Known(
              "\\x00{12}\\xC2\\xEA\\x81\\x63",
              "a SAS catalogue of formats (.sas7bcat)",
              "Name the .sas7bdat file, which has the data."),
          new Known(
              "\\x09[\\x00\\x02\\x04\\x08][\\x04\\x06\\x08]\\x00",
              "a workbook of Excel 95 or earlier",
              "Save it as .xlsx or .csv."),
          new Known("7z\\xBC\\xAF", "a 7-Zip archive", UNPACK),
          new Known("Rar!\\x1A", "a RAR archive", UNPACK),
          new Known("\\x04\\x22\\x4D\\x18", "compressed with LZ4", UNPACK),
          new Known("\\x1F\\x9D", "compressed with Unix compress (.Z)", UNPACK),
          new Known("%PDF-", "a PDF document", "Get the table as a data file."),
          new Known(
              TEXT + "(?i:<(!doctype html|html|table\\b))|version https://git-lfs",
              "a web page or a Git LFS pointer",
              "Download the file itself."),
          new Known(
              TEXT + "<.{0,2000}?(?<=[<:])codeBook\\b",
              "a DDI codebook",
              "Give the data file as the path, and this one as codebook."),
          new Known(TEXT + "<\\?xml", "an XML document", CONVERT),
          new Known(TEXT + "(\\[\\s*)?\\{\\s*\"[^\"\\n]*\"\\s*:", "a JSON document", CONVERT));

  private OtherFormats() {}

  /** Takes the first bytes as Latin-1. */
  static void refuse(String start) {
    for (Known known : KNOWN) {
      if (Pattern.compile(known.start(), Pattern.DOTALL).matcher(start).lookingAt()) {
        throw new DataException(
            "This is %s, which Roy does not read as data. %s", known.name(), known.advice());
      }
    }
  }
}
