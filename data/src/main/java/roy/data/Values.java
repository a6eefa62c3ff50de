package roy.data;

import org.jspecify.annotations.Nullable;

/** The values of a column in the heap. One of the arrays is empty. */
record Values(double[] numbers, @Nullable String[] texts) {

  private static final double[] NO_NUMBERS = {};
  private static final String[] NO_TEXTS = {};

  static Values of(double[] numbers) {
    return new Values(numbers, NO_TEXTS);
  }

  static Values of(@Nullable String[] texts) {
    return new Values(NO_NUMBERS, texts);
  }

  static Values blank(boolean text, int rows) {
    return text ? of(new String[rows]) : of(new double[rows]);
  }

  int size() {
    return numbers.length + texts.length;
  }

  byte[] pack(int from, int to) {
    return texts.length > 0 ? RunCodec.pack(texts, from, to) : RunCodec.pack(numbers, from, to);
  }

  void unpack(byte[] packed, int rows, int at) {
    if (texts.length > 0) {
      RunCodec.unpack(packed, rows, texts, at);
    } else {
      RunCodec.unpack(packed, rows, numbers, at);
    }
  }

  int missingCount() {
    int count = 0;
    for (double number : numbers) {
      count += Double.isNaN(number) ? 1 : 0;
    }
    for (String text : texts) {
      count += text == null ? 1 : 0;
    }
    return count;
  }
}
