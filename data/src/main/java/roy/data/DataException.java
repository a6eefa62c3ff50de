package roy.data;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** Input that cannot be used. The message is for the user: the place, the cause and what to do. */
public final class DataException extends RuntimeException {
  private static final long serialVersionUID = 1;

  @FormatMethod
  public DataException(String format, Object... arguments) {
    super(String.format(Locale.ROOT, format, arguments));
  }

  @FormatMethod
  public DataException(Throwable cause, String format, Object... arguments) {
    super(String.format(Locale.ROOT, format, arguments), cause);
  }
}
