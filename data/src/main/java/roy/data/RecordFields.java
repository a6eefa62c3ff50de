package roy.data;

import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Reads a record's components by name. */
public final class RecordFields {
  private RecordFields() {}

  /** The components in their declared order. None may be null. */
  public static Map<String, Object> of(Record record) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      try {
        java.lang.reflect.Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        fields.put(component.getName(), Objects.requireNonNull(accessor.invoke(record)));
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("cannot read " + component, e);
      }
    }
    return fields;
  }
}
