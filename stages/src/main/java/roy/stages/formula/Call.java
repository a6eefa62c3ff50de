package roy.stages.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A call in a formula's text, found before the formula is parsed. It runs from {@code start} up to
 * {@code end}.
 */
public record Call(String function, List<String> arguments, int start, int end) {
  private static final Pattern OPENING =
      Pattern.compile("`[^`]*`|\"[^\"]*\"|'[^']*'|([\\p{L}_.][\\p{L}\\p{N}_.]*+)\\s*\\(");

  /** The outermost calls of these functions, from left to right. */
  public static List<Call> in(String text, Collection<String> functions) {
    List<Call> calls = new ArrayList<>();
    Matcher opening = OPENING.matcher(text);
    for (int from = 0; opening.find(from); ) {
      Optional<Call> call =
          opening.group(1) != null && functions.contains(opening.group(1))
              ? read(text, opening)
              : Optional.empty();
      call.ifPresent(calls::add);
      from = call.map(Call::end).orElse(opening.end());
    }
    return calls;
  }

  /** Empty if its parenthesis never closes, which the parser then reports. */
  private static Optional<Call> read(String text, MatchResult opening) {
    List<String> arguments = new ArrayList<>();
    int depth = 0;
    char quote = 0;
    for (int from = opening.end(), at = from; at < text.length(); at++) {
      char c = text.charAt(at);
      if (quote != 0 || "`\"'".indexOf(c) >= 0) {
        quote = quote == 0 ? c : quote == c ? 0 : quote;
      } else if (depth == 0 && (c == ',' || c == ')')) {
        arguments.add(text.substring(from, at).strip());
        from = at + 1;
        if (c == ')') {
          return Optional.of(new Call(opening.group(1), arguments, opening.start(), from));
        }
      } else {
        depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
      }
    }
    return Optional.empty();
  }

  public String replacedIn(String text, String replacement) {
    return text.substring(0, start) + replacement + text.substring(end);
  }
}
