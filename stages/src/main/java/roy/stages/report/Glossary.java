package roy.stages.report;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The words in which tables show the terms that a method names itself.
 *
 * @param entries patterns and their words in turn. In the words, $1 is the pattern's first group
 *     with spaces for its underscores, and @1 is that group as a term of the user's.
 */
public record Glossary(List<String> entries) implements Serializable {
  public static final Glossary NONE = of();
  private static final Pattern GROUP = Pattern.compile("([$@])(\\d)");

  public static Glossary of(String... entries) {
    return new Glossary(List.of(entries));
  }

  /** By the first pattern that matches the whole term. */
  Optional<String> find(String term, Presentation page) {
    for (int k = 0; k < entries.size(); k += 2) {
      Matcher match = Pattern.compile(entries.get(k)).matcher(term);
      if (match.matches()) {
        return Optional.of(
            GROUP
                .matcher(entries.get(k + 1))
                .replaceAll(
                    place -> {
                      String part = match.group(Integer.parseInt(place.group(2)));
                      return Matcher.quoteReplacement(
                          place.group(1).equals("$")
                              ? Presentation.words(part)
                              : page.phrase(part));
                    }));
      }
    }
    return Optional.empty();
  }
}
