package roy.reports;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Escapes text for LaTeX, so that it prints as written under pdflatex with no package but booktabs.
 */
final class Latex {
  private static final Map<Character, String> SYMBOLS = symbols();

  /** The Latin letters and signs that the default fonts lack. */
  private static final String NEED_FONTS = "«»ÐðÞþĄąĘęĮįŲųĐđĦħĸĿŀŉŊŋŦŧſ";

  private static final String SPELLINGS =
      " аa бb вv гg ґg дd еe ёe єye жzh зz иi іi їyi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ ыy ь эe юyu яya јj љlj њnj ћc ђdj џdz ðd þth đd ħh ŋng ŧt «`` »'' ";

  private Latex() {}

  static String text(String text) {
    StringBuilder escaped = new StringBuilder();
    String composed = Normalizer.normalize(text, Normalizer.Form.NFC);
    for (int i = 0; i < composed.length(); i++) {
      char c = composed.charAt(i);
      if (!isTypeset(c)) {
        int end = i;
        while (end < composed.length() && !isTypeset(composed.charAt(end))) {
          end++;
        }
        escaped.append(foreign(composed.substring(i, end)));
        i = end - 1;
      } else if ("&%$#_{}".indexOf(c) >= 0) {
        escaped.append('\\').append(c);
      } else if (c == '[' || c == ']' || (c == '*' && i == 0)) {
        // After the end of a row these would be read as its options.
        escaped.append('{').append(c).append('}');
      } else {
        escaped.append(
            SYMBOLS.getOrDefault(c, Character.isISOControl(c) ? " " : String.valueOf(c)));
      }
    }
    return escaped.toString();
  }

  private static boolean isTypeset(char c) {
    return c < 0xA0
        || SYMBOLS.containsKey(c)
        || (c < 0x180 ? NEED_FONTS.indexOf(c) < 0 : "‘’“”—…€•‰".indexOf(c) >= 0);
  }

  /**
   * XeLaTeX and LuaLaTeX print the letters themselves. pdflatex has no fonts for them, so it prints
   * Latin ones, or else their codes.
   */
  private static String foreign(String letters) {
    StringBuilder latin = new StringBuilder();
    letters.codePoints().forEach(letter -> latin.append(inLatin(letter)));
    return "\\ifdefined\\Umathcode " + letters + "\\else " + latin + "\\fi{}";
  }

  private static String inLatin(int letter) {
    String lower = Character.toString(Character.toLowerCase(letter));
    int listed = SPELLINGS.indexOf(" " + lower);
    if (listed >= 0) {
      String spelt = SPELLINGS.substring(listed + 2, SPELLINGS.indexOf(' ', listed + 1));
      return Character.isUpperCase(letter) && !spelt.isEmpty()
          ? Character.toUpperCase(spelt.charAt(0)) + spelt.substring(1)
          : spelt;
    }
    char base = Normalizer.normalize(Character.toString(letter), Normalizer.Form.NFKD).charAt(0);
    return isTypeset(base)
        ? text(String.valueOf(base))
        : "{[}U+" + Integer.toHexString(letter).toUpperCase(Locale.ROOT) + "{]}";
  }

  static String number(String number) {
    return text(number.replace('-', '−'));
  }

  private static Map<Character, String> symbols() {
    Map<Character, String> symbols = new HashMap<>();
    symbols.put('\\', "\\textbackslash{}");
    symbols.put('†', "\\dag{}");
    symbols.put('–', "--");
    symbols.put('\u00a0', "~");
    symbols.put('~', "\\textasciitilde{}");
    symbols.put('^', "\\textasciicircum{}");
    String mathematical =
        "<< >> || −- ′' ×\\times ≤\\leq ≥\\geq ≠\\neq ±\\pm ·\\cdot →\\to ∂\\partial ²^2 ³^3 ₀_0 ₁_1"
            + " α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon θ\\theta λ\\lambda μ\\mu π\\pi"
            + " ζ\\zeta η\\eta ι\\iota κ\\kappa ν\\nu ξ\\xi οo ς\\varsigma υ\\upsilon ψ\\psi Γ\\Gamma Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Υ\\Upsilon Ψ\\Psi Ω\\Omega ≈\\approx ∞\\infty"
            + " ρ\\rho σ\\sigma τ\\tau φ\\phi χ\\chi ω\\omega Δ\\Delta Σ\\Sigma Φ\\Phi";
    Pattern.compile(" ")
        .splitAsStream(mathematical)
        .forEach(pair -> symbols.put(pair.charAt(0), "$" + pair.substring(1) + "$"));
    String capitals = "ΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΧX";
    for (int k = 0; k < capitals.length(); k += 2) {
      symbols.put(capitals.charAt(k), capitals.substring(k + 1, k + 2));
    }
    return symbols;
  }
}
