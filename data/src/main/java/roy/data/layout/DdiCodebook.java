package roy.data.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Table;
import roy.data.Xml;

/** Reads the DDI Codebook 2.5 that comes with an IPUMS extract. */
public final class DdiCodebook {
  private static final Pattern START = Pattern.compile("(?s)\\s*+<.{0,2000}?(?<=[<:])codeBook\\b");

  private final Xml xml;
  private final List<Field> fields = new ArrayList<>();
  private final Labels labels = new Labels();
  private final List<Layout.RecordType> types = new ArrayList<>();
  private final Map<String, String> titles = new HashMap<>();
  private String typeColumn = "";

  private DdiCodebook(String text) {
    xml = Xml.of(text);
  }

  public static boolean recognises(String head) {
    return START.matcher(head).lookingAt();
  }

  static Layout parse(String text) {
    return new DdiCodebook(text.strip()).read();
  }

  private Layout read() {
    while (xml.nextWithin(0)) {
      if (xml.is("recGrp")) {
        readType();
      } else if (xml.is("var")) {
        readVariable();
      }
    }
    if (fields.isEmpty()
        || fields.stream().map(field -> field.from() == 0).distinct().count() > 1) {
      throw new DataException(
          "The DDI codebook lists no variables, or gives only some of them a position.");
    }
    return new Layout(
        fields,
        1,
        0,
        true,
        types.stream().map(this::coded).toList(),
        typeColumn,
        labels,
        false,
        List.of());
  }

  private void readType() {
    String name = xml.attribute("rectype");
    typeColumn = xml.attribute("recidvar");
    types.add(new Layout.RecordType(name, name, words(xml.attribute("keyvar"))));
    for (int own = xml.depth(); xml.nextWithin(own); ) {
      if (xml.is("labl")) {
        titles.put(name, xml.text());
      }
    }
  }

  /**
   * Some collections name their types by letters, and number them in the file. The labels tie the
   * two.
   */
  private Layout.RecordType coded(Layout.RecordType type) {
    Map<String, String> codes = labels.values(typeColumn);
    String title = Table.fold(titles.getOrDefault(type.name(), ""));
    return codes.entrySet().stream()
        .filter(
            code ->
                !codes.containsKey(type.name()) && title.startsWith(Table.fold(code.getValue())))
        .findFirst()
        .map(code -> new Layout.RecordType(type.name(), code.getKey(), type.keys()))
        .orElse(type);
  }

  private void readVariable() {
    String name = xml.attribute("name").isEmpty() ? xml.attribute("ID") : xml.attribute("name");
    int decimals = whole("dcml");
    List<String> records = types.isEmpty() ? List.of() : words(xml.attribute("rectype"));
    Map<String, String> categories = new LinkedHashMap<>();
    int from = 0;
    int to = 0;
    boolean text = false;
    String value = "";
    for (int own = xml.depth(); xml.nextWithin(own); ) {
      if (xml.is("location")) {
        from = whole("StartPos");
        to = from == 0 ? 0 : whole("EndPos") > 0 ? whole("EndPos") : from + whole("width") - 1;
      } else if (xml.is("varFormat")) {
        text = xml.attribute("type").equals("character");
      } else if (xml.is("catValu")) {
        value = xml.text().strip();
      } else if (xml.is("labl") && xml.depth() == own + 1) {
        labels.putColumn(name, xml.text());
      } else if (xml.is("labl") && !value.isEmpty()) {
        categories.put(value, xml.text());
        value = "";
      }
    }
    for (Map.Entry<String, String> category : categories.entrySet()) {
      if (text) {
        labels.putValue(name, category.getKey(), category.getValue());
      } else if (category.getKey().matches("-?\\d{1,18}(\\.\\d+)?")) {
        labels.putValue(name, Double.parseDouble(category.getKey()), category.getValue());
      }
    }
    LayoutDraft.limit(fields.size() + 1L);
    fields.add(new Field(name, 1, from, to, text, text ? 0 : decimals, records));
  }

  private int whole(String attribute) {
    String text = xml.attribute(attribute).strip();
    if (!text.matches("\\d{0,8}")) {
      throw new DataException(
          "The DDI codebook has %s=\"%s\", which is not a position.", attribute, text);
    }
    return text.isEmpty() ? 0 : Integer.parseInt(text);
  }

  private static List<String> words(String text) {
    return Pattern.compile("\\s+")
        .splitAsStream(text.strip())
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
