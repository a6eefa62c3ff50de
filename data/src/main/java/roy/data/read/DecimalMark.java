package roy.data.read;

import java.util.List;
import java.util.Optional;
import roy.data.DataException;

/** Decides a file's decimal mark from the numbers in it, and refuses to guess. */
final class DecimalMark {
  private static final String ADVICE = "Set decimal = \".\" or decimal = \",\".";

  private DecimalMark() {}

  /**
   * Whether the mark is a comma.
   *
   * @param pointIsUsual whether 1.200 is one and a fifth when nothing else tells, as it is unless
   *     the cells are separated by semicolons
   */
  static boolean isComma(List<CellColumn> columns, ReadOptions options, boolean pointIsUsual) {
    if (!options.decimal().isEmpty()) {
      return options.decimal().equals(",");
    }
    Optional<CellColumn.Sighting> point = find(columns, NumberSyntax.Form.POINT);
    Optional<CellColumn.Sighting> comma = find(columns, NumberSyntax.Form.COMMA);
    if (point.isPresent() && comma.isPresent()) {
      throw new DataException(
          "The file mixes decimal marks: %s needs a point, and %s a comma. %s",
          point.get(), comma.get(), ADVICE);
    }
    if (point.isPresent() || comma.isPresent()) {
      return comma.isPresent();
    }
    Optional<CellColumn.Sighting> unclear =
        find(columns, NumberSyntax.Form.COMMA_OR_THOUSANDS)
            .or(
                () ->
                    pointIsUsual
                        ? Optional.empty()
                        : find(columns, NumberSyntax.Form.POINT_OR_THOUSANDS));
    if (unclear.isPresent()) {
      throw new DataException(
          "%s could have a decimal mark or a thousands separator, and no other number in the file"
              + " tells which. %s",
          unclear.get(), ADVICE);
    }
    return false;
  }

  private static Optional<CellColumn.Sighting> find(
      List<CellColumn> columns, NumberSyntax.Form form) {
    return columns.stream()
        .filter(CellColumn::isNumeric)
        .flatMap(c -> c.firstOf(form).stream())
        .findFirst();
  }
}
