package roy.data.read;

import java.io.IOException;
import java.util.List;

/** The sheets of a spreadsheet file. */
interface Workbook {
  List<String> sheets();

  /** The rows of the sheet at this place, from 0. */
  SheetRecords open(int sheet) throws IOException;
}
