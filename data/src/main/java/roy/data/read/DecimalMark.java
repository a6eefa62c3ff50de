package roy.data.read;

import java.util.List;
import java.util.Optional;
import roy.data.DataException;

/** Decides a file's decimal mark from the numbers in it, and refuses to guess. */
final class DecimalMark {
  private static final String ADVICE = "Set decimal = \".\" or decimal = \",\"";

  private DecimalMark() {}

  static boolean isComma(
      List<CellColumn> all, ReadOptions options, CellTable.Kind kind, Remarks remarks) {
    if (!options.decimal().isEmpty()) {
      return options.decimal().equals(",");
    }
    List<CellColumn> columns = all.stream().filter(CellColumn::isNumeric).toList();
    Optional<CellColumn.Sighting> point = find(columns, NumberSyntax.Form.POINT);
    Optional<CellColumn.Sighting> comma = find(columns, NumberSyntax.Form.COMMA);
    if (point.isPresent() && comma.isPresent()) {
      throw new DataException(
          "The file mixes decimal marks: %s needs a point, and %s a comma. If one of those columns holds lists or codes, name it in text = [...]. %s otherwise.",
          point.get(), comma.get(), ADVICE);
    }
    Optional<CellColumn.Sighting> unclear = find(columns, NumberSyntax.Form.COMMA_OR_THOUSANDS);
    Optional<CellColumn.Sighting> unclearPoint =
        find(columns, NumberSyntax.Form.POINT_OR_THOUSANDS);
    if (point.isEmpty() && comma.isEmpty()) {
      unclear = kind == CellTable.Kind.SEMICOLONS ? unclear.or(() -> unclearPoint) : unclear;
      if (unclear.isPresent()) {
        throw new DataException(
            "%s could have a decimal mark or a thousands separator, and no other number in the file tells which. %s.",
            unclear.get(), ADVICE);
      }
      return false;
    }
    boolean isComma = comma.isPresent();
    NumberSyntax.Form form = isComma ? NumberSyntax.Form.COMMA : NumberSyntax.Form.POINT;
    CellColumn.Sighting evidence = comma.or(() -> point).orElseThrow();
    boolean strong =
        columns.stream()
            .anyMatch(column -> column.firstOf(form).isPresent() && column.provesItsMark());
    if (!isComma && kind == CellTable.Kind.COMMAS) {
      return false;
    }
    // These cells would be a thousand times larger than under the other mark.
    NumberSyntax.Form thousands =
        isComma ? NumberSyntax.Form.POINT_OR_THOUSANDS : NumberSyntax.Form.COMMA_OR_THOUSANDS;
    boolean unusual = kind == (isComma ? CellTable.Kind.COMMAS : CellTable.Kind.SEMICOLONS);
    Optional<CellColumn.Sighting> borrowing =
        find(
            columns.stream()
                .filter(column -> column.firstOf(form).isEmpty() || !column.provesItsMark())
                .toList(),
            thousands);
    Optional<CellColumn.Sighting> doubtful =
        borrowing
            .filter(cell -> !strong || unusual)
            .or(
                () ->
                    strong || !isComma || kind == CellTable.Kind.SEMICOLONS
                        ? Optional.empty()
                        : find(columns, NumberSyntax.Form.COMMA_OR_THOUSANDS));
    if (doubtful.isPresent()) {
      throw new DataException(
          "%s could have a decimal mark or a thousands separator, and %s is too weak a sign of which. If that is a list or a code, set text = [\"%s\"]. %s otherwise.",
          doubtful.get(), evidence, evidence.column(), ADVICE);
    }
    String confirm = "Set decimal = \"" + (isComma ? "," : ".") + "\" to confirm.";
    borrowing.ifPresent(
        cell ->
            remarks.warn(
                cell
                    + " is read as thousands, because of the decimal mark of "
                    + evidence
                    + ". "
                    + confirm));
    if (isComma && !strong && kind != CellTable.Kind.SEMICOLONS) {
      remarks.warn(
          evidence
              + " is read as a number with a decimal comma. If it is a list, set text = [\""
              + evidence.column()
              + "\"]. "
              + confirm);
    }
    return isComma;
  }

  private static Optional<CellColumn.Sighting> find(
      List<CellColumn> columns, NumberSyntax.Form form) {
    return columns.stream().flatMap(column -> column.firstOf(form).stream()).findFirst();
  }
}
