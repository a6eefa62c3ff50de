package roy.data;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/** Finds the valid name that a misspelt one was probably meant to be. */
public final class Spelling {
  private static final int MOST_LISTED = 12;

  private Spelling() {}

  /** A line to append to a message: the nearest name, or else all names if they are few. */
  public static String hint(String wrong, Collection<String> valid) {
    return nearest(wrong, valid)
        .map(name -> "\n  Did you mean \"" + name + "\"?")
        .orElse(
            valid.isEmpty() || valid.size() > MOST_LISTED
                ? ""
                : "\n  The choices are: " + String.join(", ", valid) + ".");
  }

  public static Optional<String> nearest(String wrong, Collection<String> valid) {
    String folded = Table.fold(wrong);
    int allowed = Math.max(1, Math.min(4, (wrong.length() + 1) / 3));
    return valid.stream()
        .filter(name -> Math.abs(name.length() - wrong.length()) <= allowed)
        .min(Comparator.comparingInt(name -> distance(folded, Table.fold(name))))
        .filter(name -> distance(folded, Table.fold(name)) <= allowed);
  }

  /** Edits needed, with a swap of two neighbours counting as one. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
