package roy.data.read;

import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads a cell as a number, and says what its spelling shows about the file's decimal mark. */
final class NumberSyntax {
  /** How a cell is spelt. */
  enum Form {
    WORD,
    /** The same under either decimal mark: 12, 1e5, 1 200. */
    PLAIN,
    /** A whole number that a double would round. */
    LONG_INTEGER,
    /** Only a number if the decimal mark is a point: 1.5, 1,200.5, 1,200,000. */
    POINT,
    COMMA,
    /** 1.200: one and a fifth, or twelve hundred. The value is the former. */
    POINT_OR_THOUSANDS,
    COMMA_OR_THOUSANDS
  }

  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();
  private static final String SPACES = "[ '\u2019\u00A0\u202F\u2009]";
  private static final Pattern SCIENTIFIC =
      Pattern.compile("(\\d+[.,]?\\d*|[.,]\\d+)[eE][-+]?\\d{1,4}");
  private static final Pattern SPACED =
      Pattern.compile("[1-9]\\d{0,2}(" + SPACES + "\\d{3})+([.,]\\d+)?");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[1-9]\\d{0,2}(,\\d{2,3})*,\\d{3}(\\.\\d+)?");
  private static final Pattern POINT_GROUPS = Pattern.compile("[1-9]\\d{0,2}(\\.\\d{3})+(,\\d+)?");
  private static final int LONGEST = 400;

  /** Few questions have more boxes to tick, so larger codes come only in ascending lists. */
  private static final int MOST_BOXES = 20;

  private double value;
  private boolean couldBeList;
  private boolean leadingZero;

  static boolean isNumber(String cell) {
    return new NumberSyntax().parse(cell.toCharArray(), 0, cell.length()) != Form.WORD;
  }

  /** The value of the last cell that was a number. */
  double value() {
    return value;
  }

  /** Whether the last cell, which had a mark, could be two small codes instead. */
  boolean couldBeList() {
    return couldBeList && value >= 0;
  }

  /** Whether the last cell was a whole number with a zero in front. */
  boolean hasLeadingZero() {
    return leadingZero;
  }

  Form parse(char[] text, int from, int to) {
    if (from == to || to - from > LONGEST) {
      return Form.WORD;
    }
    boolean negative = text[from] == '-' || text[from] == '\u2212';
    int start = negative || text[from] == '+' ? from + 1 : from;
    Form form = unsigned(text, start, to);
    value = negative ? -value : value;
    return Double.isInfinite(value) ? Form.WORD : form;
  }

  private Form unsigned(char[] text, int from, int to) {
    value = 0;
    couldBeList = false;
    leadingZero = false;
    long mantissa = 0;
    int mark = -1;
    for (int i = from; i < to; i++) {
      char c = text[i];
      if (c >= '0' && c <= '9') {
        mantissa = mantissa > 1L << 53 ? mantissa : 10 * mantissa + (c - '0');
      } else if ((c == '.' || c == ',') && mark < 0) {
        mark = i;
      } else {
        return i == from ? Form.WORD : unusual(new String(text, from, to - from));
      }
    }
    if (to - from == (mark < 0 ? 0 : 1)) {
      return Form.WORD;
    }
    int decimals = mark < 0 ? 0 : to - mark - 1;
    // One division of two exact doubles is correctly rounded.
    boolean exact = mantissa <= 1L << 53 && decimals < POWERS_OF_TEN.length;
    value =
        exact
            ? (double) mantissa / POWERS_OF_TEN[decimals]
            : Double.parseDouble(new String(text, from, to - from).replace(',', '.'));
    if (mark < 0) {
      leadingZero = text[from] == '0' && to - from > 1;
      return exact ? Form.PLAIN : Form.LONG_INTEGER;
    }
    couldBeList =
        mark > from
            && (decimals == 1 || decimals == 2)
            && text[mark + 1] != '0'
            && (value < MOST_BOXES || (value < 100 && mantissa % 100 >= value && decimals == 2));
    if (decimals == 3 && mark > from && mark - from <= 3 && text[from] != '0') {
      return text[mark] == '.' ? Form.POINT_OR_THOUSANDS : Form.COMMA_OR_THOUSANDS;
    }
    return text[mark] == '.' ? Form.POINT : Form.COMMA;
  }

  private Form unusual(String cell) {
    if (SCIENTIFIC.matcher(cell).matches() || SPACED.matcher(cell).matches()) {
      value = Double.parseDouble(cell.replaceAll(SPACES, "").replace(',', '.'));
      if (cell.contains(",")) {
        return Form.COMMA;
      }
      return cell.contains(".") ? Form.POINT : Form.PLAIN;
    }
    if (COMMA_GROUPS.matcher(cell).matches()) {
      value = Double.parseDouble(cell.replace(",", ""));
      return Form.POINT;
    }
    if (POINT_GROUPS.matcher(cell).matches()) {
      value = Double.parseDouble(cell.replace(".", "").replace(',', '.'));
      return Form.COMMA;
    }
    return Form.WORD;
  }
}
