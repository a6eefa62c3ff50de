package roy.data.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.layout.Field;
import roy.data.layout.Layout;

/**
 * Which lines of a fixed-width file make a row. In a hierarchical file each record of one type is a
 * row, and carries the columns of the records that it stands under. A rectangular file has one or
 * more lines to a row. Either way a row is a few slots, each holding a line.
 */
final class Hierarchy {
  private final Layout layout;
  private final List<Field> fields = new ArrayList<>();
  private final List<Integer> slots = new ArrayList<>();
  private final List<Integer> above = new ArrayList<>();
  private final int rowSlot;

  Hierarchy(Layout layout, String wanted, Remarks remarks) {
    this.layout = layout;
    List<Layout.RecordType> types = layout.types();
    if (types.isEmpty()) {
      if (!wanted.isEmpty()) {
        remarks.warn("The option record has no effect, because the file is not hierarchical.");
      }
      fields.addAll(layout.fields());
      fields.forEach(field -> slots.add(field.line() - 1));
      rowSlot = layout.lines() - 1;
      return;
    }
    List<String> names = types.stream().map(Layout.RecordType::name).toList();
    List<String> lowest =
        types.stream()
            .filter(type -> types.stream().noneMatch(other -> isAbove(type, other)))
            .map(Layout.RecordType::name)
            .toList();
    rowSlot =
        names.indexOf(
            Choice.of("record", wanted, wanted.isEmpty() ? lowest : names, "type of record"));
    IntStream.range(0, types.size())
        .filter(k -> isAbove(types.get(k), types.get(rowSlot)))
        .forEach(above::add);
    for (Field field : layout.fields()) {
      Stream.concat(Stream.of(rowSlot), above.stream())
          .filter(slot -> has(slot, field) && !field.name().equals(layout.typeColumn()))
          .findFirst()
          .ifPresent(
              slot -> {
                fields.add(field);
                slots.add(slot);
              });
    }
  }

  private static boolean isAbove(Layout.RecordType upper, Layout.RecordType lower) {
    return upper.keys().size() < lower.keys().size() && lower.keys().containsAll(upper.keys());
  }

  private boolean has(int slot, Field field) {
    return layout.types().isEmpty()
        ? field.line() == slot + 1
        : field.records().isEmpty() || field.records().contains(layout.types().get(slot).name());
  }

  List<Field> fields() {
    return fields;
  }

  int slotOf(int field) {
    return slots.get(field);
  }

  int slotCount() {
    return layout.types().isEmpty() ? layout.lines() : layout.types().size();
  }

  /** The slot whose line completes a row. */
  int rowSlot() {
    return rowSlot;
  }

  /** The slots of the records that a row stands under. */
  List<Integer> above() {
    return above;
  }

  /** The position at which the last field of a slot ends. */
  int length(int slot) {
    return layout.fields().stream()
        .filter(field -> has(slot, field))
        .mapToInt(Field::to)
        .max()
        .orElse(0);
  }

  /** The fields that a row and the record above it both have, and that tie them. */
  List<Field> keys(int slot) {
    List<String> keys = layout.types().get(rowSlot).keys();
    return layout.fields().stream()
        .filter(field -> keys.contains(field.name()) && has(slot, field) && has(rowSlot, field))
        .toList();
  }

  Optional<Field> typeField() {
    Optional<Field> field =
        layout.fields().stream().filter(own -> own.name().equals(layout.typeColumn())).findFirst();
    if (field.isEmpty() && !layout.types().isEmpty()) {
      throw new DataException(
          "The codebook has several types of record, but no column that tells them apart.");
    }
    return field;
  }
}
