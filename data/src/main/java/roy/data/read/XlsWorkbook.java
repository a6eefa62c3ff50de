package roy.data.read;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.OldExcelFormatException;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Row;
import roy.data.DataException;
import roy.data.Table;

/** An .xls workbook of Excel 97 to 2003, through Apache POI. */
final class XlsWorkbook implements Workbook {

  private final HSSFWorkbook book;
  private final Map<Short, Boolean> dateStyles = new HashMap<>();

  private XlsWorkbook(HSSFWorkbook book) {
    this.book = book;
  }

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    byte[] bytes = source.head(1 << 30);
    // POI sets aside the memory that the header asks for.
    ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(bytes, 512)).order(ByteOrder.LITTLE_ENDIAN);
    long sector = 1L << Math.min(12, header.getShort(30) & 0xFFFF);
    if ((Integer.toUnsignedLong(header.getInt(44)) - 2) * sector * sector / 4 > bytes.length) {
      throw new EOFException();
    }
    try (POIFSFileSystem container = new POIFSFileSystem(new ByteArrayInputStream(bytes))) {
      DirectoryNode root = container.getRoot();
      if (root.hasEntryCaseInsensitive("EncryptedPackage")) {
        throw new EncryptedDocumentException("it has a password");
      }
      if (!root.hasEntryCaseInsensitive("Workbook") && !root.hasEntryCaseInsensitive("Book")) {
        throw new DataException(
            "This is an Office document, but not a workbook. Save its table as .xlsx or .csv.");
      }
      try (HSSFWorkbook book = new HSSFWorkbook(root, false)) {
        return SheetReader.read(new XlsWorkbook(book), options, remarks);
      }
    } catch (EncryptedDocumentException e) {
      throw new DataException(e, "This is a workbook with a password. Save it without one.");
    } catch (OldExcelFormatException e) {
      throw new DataException(
          e,
          "This is a workbook of Excel 95 or earlier, which Roy does not read. Save it as .xlsx or .csv.");
    }
  }

  @Override
  public List<String> sheets() {
    return IntStream.range(0, book.getNumberOfSheets()).mapToObj(book::getSheetName).toList();
  }

  @Override
  public SheetRecords open(int sheet) {
    Iterator<Row> rows = book.getSheetAt(sheet).rowIterator();
    return new SheetRecords(book.getInternalWorkbook().isUsing1904DateWindowing()) {
      @Override
      int readRow() {
        if (!rows.hasNext()) {
          return 0;
        }
        Row row = rows.next();
        row.forEach(cell -> put(cell, this));
        return row.getRowNum() + 1;
      }

      @Override
      public void close() {}
    };
  }

  private void put(Cell cell, SheetRecords row) {
    int column = cell.getColumnIndex();
    switch (cell.getCellType() == CellType.FORMULA
        ? cell.getCachedFormulaResultType()
        : cell.getCellType()) {
      case NUMERIC ->
          row.putNumber(column, cell.getNumericCellValue(), isDate(cell.getCellStyle()));
      case STRING -> row.putText(column, cell.getStringCellValue());
      case BOOLEAN -> row.putText(column, Boolean.toString(cell.getBooleanCellValue()));
      case ERROR -> row.putText(column, FormulaError.forInt(cell.getErrorCellValue()).getString());
      default -> {}
    }
  }

  private boolean isDate(CellStyle style) {
    return dateStyles.computeIfAbsent(
        style.getDataFormat(),
        id ->
            SheetRecords.isDate(id, "")
                || SheetRecords.isDate(
                    -1, Objects.requireNonNullElse(style.getDataFormatString(), "")));
  }
}
