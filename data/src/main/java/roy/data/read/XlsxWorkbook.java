package roy.data.read;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Xml;

/**
 * An .xlsx workbook (ECMA-376). Its parts are found through their relationships, and all but the
 * sheets are optional.
 */
final class XlsxWorkbook implements Workbook {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  /** A part that another refers to. Its kind is the last word of its type. */
  private record Link(String id, String kind, String part) {}

  private final Archive zip;
  private final List<String> names = new ArrayList<>();
  private final List<Link> sheets = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final BitSet dateStyles = new BitSet();
  private boolean from1904;

  XlsxWorkbook(Archive zip, String main) throws IOException {
    this.zip = zip;
    List<Link> links = links(zip, main);
    walk(
        zip,
        main,
        xml -> {
          if (xml.is("workbookPr")) {
            from1904 |= xml.attribute("date1904").matches("1|true");
          } else if (xml.is("sheet")) {
            names.add(xml.attribute("name"));
            sheets.add(
                links.stream()
                    .filter(link -> link.id().equals(xml.attribute("id")))
                    .findFirst()
                    .orElseThrow(() -> BinaryInput.damaged("a sheet that is not there")));
          }
        });
    for (Link link : links) {
      if (link.kind().equals("sharedStrings")) {
        walk(
            zip,
            link.part(),
            xml -> {
              if (xml.is("si")) {
                texts.add(richText(xml));
              }
            });
      } else if (link.kind().equals("styles")) {
        readStyles(link.part());
      }
    }
  }

  /** The main part, if the archive is an Office document. */
  static Optional<String> mainPart(Archive zip) throws IOException {
    return links(zip, "").stream()
        .filter(link -> link.kind().equals("officeDocument"))
        .map(Link::part)
        .findFirst()
        .or(() -> zip.spelling("xl/workbook.xml"));
  }

  private static List<Link> links(Archive zip, String part) throws IOException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    List<Link> links = new ArrayList<>();
    walk(
        zip,
        folder + "_rels/" + part.substring(folder.length()) + ".rels",
        xml -> {
          String target = xml.attribute("Target");
          if (xml.is("Relationship")) {
            String path = target.startsWith("/") ? target.substring(1) : folder + target;
            links.add(
                new Link(
                    xml.attribute("Id"),
                    xml.attribute("Type").replaceFirst(".*/", ""),
                    path.replaceAll("[^/]+/\\.\\./|(?<![^/])\\./", "")));
          }
        });
    return links;
  }

  /** Visits each element of a part, if that is there. */
  private static void walk(Archive zip, String part, Consumer<Xml> visitor) throws IOException {
    Optional<String> name = zip.spelling(part);
    if (name.isPresent()) {
      try (InputStream in = zip.member(name.get()).open()) {
        for (Xml xml = Xml.of(in); xml.nextWithin(0); ) {
          visitor.accept(xml);
        }
      }
    }
  }

  private void readStyles(String part) throws IOException {
    Map<String, String> formats = new HashMap<>();
    List<String> ids = new ArrayList<>();
    walk(
        zip,
        part,
        xml -> {
          boolean ofCells = xml.is("cellXfs");
          for (int own = xml.depth(); (own == 2 && ofCells) && xml.nextWithin(own); ) {
            if (xml.is("xf")) {
              ids.add(xml.attribute("numFmtId"));
            }
          }
          if (!ofCells && xml.is("numFmt") && xml.depth() == 3) {
            formats.put(xml.attribute("numFmtId"), xml.attribute("formatCode"));
          }
        });
    for (int style = 0; style < ids.size(); style++) {
      dateStyles.set(
          style,
          SheetRecords.isDate(whole(ids.get(style)), formats.getOrDefault(ids.get(style), "")));
    }
  }

  /** Its runs joined, without the hints on pronunciation. */
  private static String richText(Xml xml) {
    StringBuilder text = new StringBuilder();
    for (int own = xml.depth(); xml.nextWithin(own); ) {
      if (xml.is("t")) {
        text.append(xml.text());
      } else if (xml.is("rPh")) {
        xml.skip();
      }
    }
    return unescaped(text.toString());
  }

  private static String unescaped(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(escape.group(1), 16))))
        : text;
  }

  /** Zero for an absent attribute. */
  private static int whole(String text) {
    try {
      return text.isEmpty() ? 0 : Math.max(0, Integer.parseInt(text));
    } catch (NumberFormatException e) {
      throw BinaryInput.damaged("\"" + text + "\" where a whole number should be");
    }
  }

  @Override
  public List<String> sheets() {
    return names;
  }

  @Override
  public SheetRecords open(int sheet) throws IOException {
    return new Rows(
        zip.member(
                zip.spelling(sheets.get(sheet).part())
                    .orElseThrow(() -> BinaryInput.damaged("a sheet that is not there")))
            .open());
  }

  private final class Rows extends SheetRecords {
    private final InputStream in;
    private final Xml xml;
    private int number;

    Rows(InputStream in) {
      super(from1904);
      this.in = in;
      this.xml = Xml.of(in);
    }

    @Override
    int readRow() {
      while (xml.nextWithin(0)) {
        if (xml.is("row") && xml.depth() == 3) {
          number =
              xml.attribute("r").isEmpty() ? number + 1 : Math.max(1, whole(xml.attribute("r")));
          for (int column = 0; xml.nextWithin(3); ) {
            column = xml.is("c") ? readCell(column) + 1 : column;
          }
          return number;
        }
      }
      return 0;
    }

    /** Gives its column, which is the next unless it says otherwise. */
    private int readCell(int next) {
      String address = xml.attribute("r");
      int column = 0;
      for (int k = 0;
          k < Math.min(4, address.length()) && Character.isLetter(address.charAt(k));
          k++) {
        column = 26 * column + (address.charAt(k) & 31);
      }
      column = column == 0 ? next : column - 1;
      String type = xml.attribute("t");
      boolean date = dateStyles.get(whole(xml.attribute("s")));
      String value = "";
      boolean formula = false;
      for (int own = xml.depth(); xml.nextWithin(own); ) {
        if (xml.is("is")) {
          value = richText(xml);
          type = "inlineStr";
        } else if (xml.is("v")) {
          value = xml.text();
        } else {
          formula |= xml.is("f");
        }
      }
      if (value.isEmpty() && formula && !type.equals("str")) {
        throw new DataException(
            "Cell %s has a formula that was never calculated. Open the workbook in a spreadsheet, and save it.",
            address);
      }
      if (!value.isEmpty()) {
        put(column, type, value, date);
      }
      return column;
    }

    private void put(int column, String type, String value, boolean date) {
      switch (type) {
        case "s" -> {
          int place = whole(value.strip());
          if (place >= texts.size()) {
            throw BinaryInput.damaged("a reference to a text that is not there");
          }
          putText(column, texts.get(place));
        }
        case "b" -> putText(column, Boolean.toString(value.matches("1|true")));
        case "str" -> putText(column, unescaped(value));
        case "", "n" -> putStored(column, value, date);
        default -> putText(column, value);
      }
    }

    /** Other programs than Excel write long identifiers with all their digits. */
    private void putStored(int column, String value, boolean date) {
      try {
        double parsed = Double.parseDouble(value);
        if (Math.abs(parsed) >= Column.LARGEST_EXACT && value.matches("-?\\d+")) {
          putText(column, value);
        } else {
          putNumber(column, parsed, date);
        }
      } catch (NumberFormatException notANumber) {
        putText(column, value);
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
