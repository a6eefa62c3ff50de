package roy.econometrics.linalg;

/** Numbers keys in order of first appearance, in a hash table that boxes nothing. */
final class KeyNumbers {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** Pairs of a key and its number plus one, so that a free place holds zero. */
  private long[] places = new long[64];

  private int count;

  int count() {
    return count;
  }

  int of(long key) {
    int place = find(key);
    if (places[place + 1] != 0) {
      return (int) places[place + 1] - 1;
    }
    places[place] = key;
    places[place + 1] = ++count;
    if (count > places.length / 4) {
      grow();
    }
    return count - 1;
  }

  private int find(long key) {
    int mask = places.length - 2;
    int place =
        (int) (((key ^ (key >>> 32)) * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(mask)) & mask;
    while (places[place + 1] != 0 && places[place] != key) {
      place = (place + 2) & mask;
    }
    return place;
  }

  private void grow() {
    long[] old = places;
    places = new long[2 * old.length];
    for (int from = 0; from < old.length; from += 2) {
      if (old[from + 1] != 0) {
        System.arraycopy(old, from, places, find(old[from]), 2);
      }
    }
  }
}
