package roy.data.layout;

import java.util.Optional;

/** Tells the kinds of codebook apart by their content. */
public final class Layouts {
  private Layouts() {}

  /** Empty if the text is none of them. One that cannot be followed is refused. */
  public static Optional<Layout> parse(String text) {
    if (DdiCodebook.recognises(text)) {
      return Optional.of(DdiCodebook.parse(text));
    }
    if (StataDictionary.recognises(text)) {
      return Optional.of(StataDictionary.parse(text));
    }
    return SpssSetup.parse(text)
        .or(() -> StataInfix.parseDoFile(text))
        .or(() -> SasSetup.parse(text));
  }
}
