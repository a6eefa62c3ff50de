package roy.data.read;

import java.util.regex.Pattern;

/** What a file's name suggests, where Roy has to pick files from a folder or an archive. */
public final class FileNames {
  private static final String COMPRESSED = "(\\.(gz|bz2|xz|zst))?";
  private static final Pattern DATA =
      Pattern.compile(
          "(?is).*\\.(csv|tsv|tab|txt|dat|raw|asc|dct|dta|rds|rda|rdata|sas7bdat|xpt|z?sav|xlsx?|parquet)"
              + COMPRESSED);
  private static final Pattern CLUTTER =
      Pattern.compile(
          "(?is)(.*/)?(__MACOSX/.*|\\.[^/]*|~\\$[^/]*|_[^/.]*|read_?me[^/]*|licen[cs]e[^/]*|thumbs\\.db|desktop\\.ini)");

  private FileNames() {}

  public static boolean isData(String path) {
    return DATA.matcher(path).matches();
  }

  /**
   * Whether it is a file that people or programs leave beside data. Takes a path with forward
   * slashes.
   */
  public static boolean isClutter(String path) {
    return CLUTTER.matcher(path).matches();
  }

  /** Without its ending, and that of its compression. */
  public static String stem(String path) {
    return path.replaceFirst("(?i)\\.[^./]*" + COMPRESSED + "$", "");
  }
}
