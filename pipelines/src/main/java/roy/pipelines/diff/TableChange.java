package roy.pipelines.diff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Sha256;
import roy.data.Table;
import roy.data.TableDigest;
import roy.provenance.Store;

/** Says in words how two versions of a data table differ. It quotes no value. */
final class TableChange {
  private static final int MOST_NAMED = 8;

  private TableChange() {}

  static String between(TableDigest before, TableDigest after, Store store) {
    List<String> parts = new ArrayList<>();
    if (before.rows() != after.rows()) {
      parts.add(
          "from " + Numbers.count(before.rows()) + " to " + Numbers.count(after.rows(), "row"));
    }
    list(
        parts,
        "new columns: ",
        after.names().stream().filter(name -> before.find(name).isEmpty()).toList());
    list(
        parts,
        "columns removed: ",
        before.names().stream().filter(name -> after.find(name).isEmpty()).toList());
    List<String> shared =
        after.names().stream().filter(name -> before.find(name).isPresent()).toList();
    if (!shared.isEmpty() && !before.select(shared).equals(after.select(shared))) {
      Table was = store.read(before, shared);
      Table is = store.read(after, shared);
      Map<Long, Integer> balance = new HashMap<>();
      IntStream.range(0, was.rows())
          .forEach(row -> balance.merge(hash(was, row), -1, Integer::sum));
      IntStream.range(0, is.rows()).forEach(row -> balance.merge(hash(is, row), 1, Integer::sum));
      int added = balance.values().stream().mapToInt(count -> Math.max(0, count)).sum();
      if (was.rows() != is.rows()) {
        parts.add(
            Numbers.count(added)
                + " new or edited, and "
                + Numbers.count(added + was.rows() - is.rows())
                + " gone or edited");
      } else if (added == 0) {
        parts.add("the same rows in another order");
      } else {
        parts.add(Numbers.count(added, "row") + " changed");
        list(
            parts,
            "cells that differ by position: ",
            shared.stream()
                .filter(name -> !was.column(name).hash().equals(is.column(name).hash()))
                .map(
                    name ->
                        name
                            + " "
                            + Numbers.count((double) differing(was.column(name), is.column(name))))
                .toList());
      }
    }
    return parts.isEmpty()
        ? "its columns are spelt or ordered otherwise"
        : String.join("; ", parts);
  }

  private static long differing(Column was, Column is) {
    return IntStream.range(0, is.size())
        .filter(
            row ->
                (was.isText() || is.isText())
                    ? !was.text(row).equals(is.text(row))
                    : Double.compare(was.number(row), is.number(row)) != 0)
        .count();
  }

  private static long hash(Table table, int row) {
    Sha256 digest = new Sha256();
    table
        .columns()
        .forEach(
            column -> {
              if (column.isText()) {
                digest.add(column.text(row));
              } else {
                digest.add(Double.doubleToLongBits(column.number(row)));
              }
            });
    return digest.asLong();
  }

  private static void list(List<String> parts, String heading, List<String> names) {
    if (!names.isEmpty()) {
      parts.add(
          heading
              + String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
              + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : ""));
    }
  }
}
