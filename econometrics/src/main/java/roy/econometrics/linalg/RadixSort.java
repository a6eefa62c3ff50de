package roy.econometrics.linalg;

/** Orders doubles by their bits, eleven at a time from the lowest. */
final class RadixSort {
  private static final int BITS = 11;
  private static final int MASK = (1 << BITS) - 1;

  private RadixSort() {}

  static int[] order(double[] values) {
    int n = values.length;
    long[] keys = new long[n];
    int[] places = new int[n];
    for (int i = 0; i < n; i++) {
      long bits = Double.doubleToLongBits(values[i] + 0.0);
      keys[i] = bits ^ ((bits >> 63) | Long.MIN_VALUE);
      places[i] = i;
    }
    int[] sorted = new int[n];
    for (int shift = 0; shift < Long.SIZE; shift += BITS) {
      int[] starts = new int[MASK + 2];
      for (long key : keys) {
        starts[((int) (key >>> shift) & MASK) + 1]++;
      }
      for (int digit = 0; digit <= MASK; digit++) {
        starts[digit + 1] += starts[digit];
      }
      for (int place : places) {
        sorted[starts[(int) (keys[place] >>> shift) & MASK]++] = place;
      }
      int[] spare = places;
      places = sorted;
      sorted = spare;
    }
    return places;
  }
}
