package roy.data.read;

import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.Map;
import roy.data.layout.StataDictionary;

/** The formats that Roy reads, with the options that mean something for each. */
enum Format {
  TEXT("delimited text", "encoding delimiter decimal skip names footer multiline"),
  FIXED_WIDTH("fixed-width text", "encoding decimal skip positions record"),
  DICTIONARY("a Stata dictionary", "encoding decimal"),
  STATA("a Stata file", "encoding"),
  R("an R file", "encoding object"),
  SAS("a SAS file", "encoding"),
  TRANSPORT("a SAS transport file", "encoding object"),
  SPSS("an SPSS file", "encoding"),
  XLS("a workbook", "decimal skip names sheet footer"),
  XLSX("a workbook", "decimal skip names sheet footer"),
  PARQUET("a Parquet file", "");

  /** Enough to tell any format. */
  static final int HEAD_BYTES = 4096;

  final String description;
  private final String options;

  Format(String description, String options) {
    this.description = description;
    this.options = options;
  }

  boolean takes(String option) {
    return (" " + options + " ").contains(" " + option + " ");
  }

  /** By the first bytes. Whatever is not known is taken for text. */
  static Format of(byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    OtherFormats.refuse(start);
    Map<Format, Boolean> signs = new EnumMap<>(Format.class);
    signs.put(DICTIONARY, StataDictionary.recognises(TextEncoding.decodeText(head)));
    signs.put(STATA, StataHeader.recognises(head));
    signs.put(R, RReader.recognises(head));
    signs.put(SAS, SasReader.recognises(head));
    signs.put(TRANSPORT, start.startsWith("HEADER RECORD*******LIB"));
    signs.put(SPSS, start.matches("(?s)\\$FL[23].*"));
    signs.put(XLS, start.startsWith("\u00D0\u00CF\u0011\u00E0"));
    signs.put(PARQUET, start.matches("(?s)PAR1[\\x00-\\x08\\x0E-\\x1F].*"));
    return signs.entrySet().stream()
        .filter(Map.Entry::getValue)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(TEXT);
  }
}
