package roy.reports;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Escapes text for LaTeX, so that it prints as written under pdflatex with no package but booktabs.
 */
final class Latex {
  private static final Map<Character, String> SYMBOLS = symbols();

  private Latex() {}

  static String text(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ("&%$#_{}".indexOf(c) >= 0) {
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

  static String number(String number) {
    return text(number.replace('-', '−'));
  }

  private static Map<Character, String> symbols() {
    Map<Character, String> symbols = new HashMap<>();
    symbols.put('\\', "\\textbackslash{}");
    symbols.put('†', "\\dag{}");
    symbols.put('–', "--");
    symbols.put('~', "\\textasciitilde{}");
    symbols.put('^', "\\textasciicircum{}");
    String mathematical =
        "<< >> || −- ′' ×\\times ≤\\leq ≥\\geq ≠\\neq ±\\pm ·\\cdot →\\to ∂\\partial ²^2 ³^3 ₀_0 ₁_1"
            + " α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon θ\\theta λ\\lambda μ\\mu π\\pi"
            + " ρ\\rho σ\\sigma τ\\tau φ\\phi χ\\chi ω\\omega Δ\\Delta Σ\\Sigma Φ\\Phi";
    Pattern.compile(" ")
        .splitAsStream(mathematical)
        .forEach(pair -> symbols.put(pair.charAt(0), "$" + pair.substring(1) + "$"));
    return symbols;
  }
}
