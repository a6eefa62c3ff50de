package roy.pipelines.output;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import roy.data.Numbers;

/** Writes JSON from maps, lists, strings, numbers and booleans. */
public final class Json {
  private Json() {}

  /** An object, from names and values in turn. */
  public static Map<String, Object> object(Object... pairs) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put((String) pairs[i], pairs[i + 1]);
    }
    return object;
  }

  /** With {@code lines}, each item of a list starts a line. */
  public static String write(Object value, boolean lines) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(e -> write(e.getKey(), lines) + ": " + write(e.getValue(), lines))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof List<?> list) {
      String gap = lines ? "\n  " : "";
      return list.stream()
          .map(item -> write(item, lines))
          .collect(Collectors.joining(lines ? "," + gap : ", ", "[" + gap, lines ? "\n]" : "]"));
    }
    if (value instanceof String text) {
      StringBuilder quoted = new StringBuilder("\"");
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (c < ' ') {
          quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
        } else if (c == '"' || c == '\\') {
          quoted.append('\\').append(c);
        } else {
          quoted.append(c);
        }
      }
      return quoted.append('"').toString();
    }
    return value instanceof Double number ? Numbers.exact(number) : value.toString();
  }
}
