package roy.econometrics;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** An estimate that this data cannot give. The message says why, and what to try. */
public final class EstimationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  @FormatMethod
  public EstimationException(String format, Object... arguments) {
    super(String.format(Locale.ROOT, format, arguments));
  }
}
