package roy.data.read;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.Column;
import roy.data.Dates;

/** What SAS's formats and its numbers for encodings mean. */
final class SasFormats {
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "DATETIME|DATEAMPM|MDYAMPM|DT\\w+|[BE]8601(D[NTXZ]|LX)|IS8601D[NTZ]|NLDATM\\w*");
  private static final Pattern DATE =
      Pattern.compile(
          "DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|MONYY|YYMON|JULIAN|WEEKDAT[EX]|WORDDAT[EX]|[BE]8601DA|IS8601DA|NLDATE\\w*");
  private static final String ENCODINGS =
      " 20=UTF-8 39=x-iso-8859-11 40=ISO-8859-15 41=IBM437 42=IBM850 43=IBM852 44=IBM857 45=IBM00858 46=IBM862 47=IBM864 48=IBM865 49=IBM866 50=IBM869 51=x-windows-874 56=x-IBM737 57=IBM775 58=IBM860 59=IBM863 69=x-MacRoman"
          + " 118=x-windows-950 119=x-EUC-TW 123=Big5 125=GB18030 126=GBK 134=EUC-JP 136=x-windows-949 138=windows-31j 140=EUC-KR 141=x-windows-949 142=x-windows-949 205=GB18030 242=ISO-8859-13";

  private SasFormats() {}

  static Optional<Charset> encoding(int code) {
    if (code >= 29 && code <= 37) {
      return TextDecoder.known("ISO-8859-" + (code - 28));
    }
    if (code >= 60 && code <= 68) {
      return TextDecoder.known("windows-" + (1190 + code));
    }
    Matcher listed = Pattern.compile(" " + code + "=(\\S+)").matcher(ENCODINGS);
    return listed.find() ? TextDecoder.known(listed.group(1)) : Optional.empty();
  }

  /**
   * The column as dates or times, if its format shows them. SAS counts from the same day as Stata.
   */
  static Column dated(Column column, String format, Remarks remarks) {
    String name = format.toUpperCase(Locale.ROOT).replaceFirst("[\\d.]*$", "");
    if (TIMESTAMP.matcher(name).matches()) {
      return StoredDates.timestamps(
          column,
          seconds -> seconds - StataReader.DAYS_BEFORE_1970 * Dates.SECONDS_PER_DAY,
          remarks);
    }
    return DATE.matcher(name).matches()
        ? StoredDates.dates(column, days -> days - StataReader.DAYS_BEFORE_1970, remarks)
        : column;
  }
}
