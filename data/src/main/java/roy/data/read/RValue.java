package roy.data.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roy.data.Column;

/**
 * An R object, as far as data frames need it.
 *
 * @param length the number of its elements
 * @param column makes a column of an atomic vector; this waits, as a compact sequence may be vast
 * @param items those of a list, or the values of a pairlist
 * @param tags the names in a pairlist
 * @param text that of a symbol or a single string; null if it is missing or neither
 */
record RValue(
    Kind kind,
    long length,
    @Nullable Supplier<Column> column,
    List<RValue> items,
    List<String> tags,
    @Nullable String text,
    Map<String, RValue> attributes) {

  enum Kind {
    VECTOR,
    LIST,
    PAIRS,
    TEXT,
    OTHER
  }

  static final RValue OTHER = new RValue(Kind.OTHER, 0, null, List.of(), List.of(), null, Map.of());

  static RValue text(@Nullable String text) {
    return new RValue(Kind.TEXT, 0, null, List.of(), List.of(), text, Map.of());
  }

  static RValue vector(long length, Supplier<Column> column) {
    return new RValue(Kind.VECTOR, length, column, List.of(), List.of(), null, Map.of());
  }

  static RValue list(Kind kind, List<RValue> items, List<String> tags) {
    return new RValue(kind, items.size(), null, items, tags, null, Map.of());
  }

  RValue with(RValue attributePairs) {
    return attributePairs.tags.isEmpty()
        ? this
        : new RValue(kind, length, column, items, tags, text, attributePairs.byTag());
  }

  Map<String, RValue> byTag() {
    Map<String, RValue> byTag = new LinkedHashMap<>();
    IntStream.range(0, tags.size()).forEach(i -> byTag.put(tags.get(i), items.get(i)));
    return byTag;
  }

  RValue attribute(String name) {
    return attributes.getOrDefault(name, OTHER);
  }

  RValue item(int place) {
    return place < items.size() ? items.get(place) : OTHER;
  }

  Column values() {
    if (column == null) {
      throw BinaryInput.damaged("something else where a vector should be");
    }
    return column.get();
  }

  /** The elements of a short vector such as an attribute; none for anything else. */
  List<String> texts() {
    if (kind != Kind.VECTOR || length > 100L * Limits.COLUMNS) {
      return List.of();
    }
    Column values = values();
    return IntStream.range(0, values.size()).mapToObj(values::text).toList();
  }

  boolean inherits(String className) {
    return attribute("class").texts().contains(className);
  }
}
