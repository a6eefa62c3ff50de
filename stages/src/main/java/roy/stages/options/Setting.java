package roy.stages.options;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roy.stages.contract.Place;

/**
 * A value of a study file, and where it stands.
 *
 * @param value a string, long, double or boolean, or else empty
 * @param items those of an array, if it is one
 * @param entries those of a table in their written order, if it is one
 */
public record Setting(
    Place place,
    Object value,
    @Nullable List<Setting> items,
    @Nullable Map<String, Setting> entries) {
  public static Setting of(Place place, Object value) {
    return new Setting(place, value, null, null);
  }

  public static Setting array(Place place, List<Setting> items) {
    return new Setting(place, Optional.empty(), items, null);
  }

  public static Setting table(Place place, Map<String, Setting> entries) {
    return new Setting(place, Optional.empty(), null, entries);
  }

  /** The entries of a table, and none for anything else. */
  public Map<String, Setting> children() {
    return entries == null ? Map.of() : entries;
  }

  /** This setting with another laid over it. Tables merge, and anything else is replaced. */
  public Setting overlaid(Setting over) {
    if (entries == null || over.entries == null) {
      return over;
    }
    Map<String, Setting> merged = new LinkedHashMap<>(entries);
    over.entries.forEach((key, setting) -> merged.merge(key, setting, Setting::overlaid));
    return table(place, merged);
  }

  /** This table with one entry replaced or added. */
  public Setting with(String key, Setting child) {
    Map<String, Setting> changed = new LinkedHashMap<>(children());
    changed.put(key, child);
    return table(place, changed);
  }

  public Setting without(String key) {
    Map<String, Setting> changed = new LinkedHashMap<>(children());
    changed.remove(key);
    return table(place, changed);
  }

  /** How a message shows it. */
  String shown() {
    if (items != null || entries != null) {
      return items != null ? "a list" : "a table";
    }
    return value instanceof String ? "\"" + value + "\"" : value.toString();
  }

  /**
   * This table with one entry set to a text, a whole number or a flag. It keeps the place of the
   * entry that it replaces.
   */
  public Setting withValue(String key, Object changed) {
    return with(key, of(children().getOrDefault(key, this).place(), changed));
  }
}
