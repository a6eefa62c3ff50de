package roy.stages.formula;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/** Expected names and orders are those of R's model.matrix. */
class FormulaTest {
  private static final Table DATA =
      Table.of(
          Column.ofNumbers("a", 1, 2, 3, 4),
          Column.ofNumbers("b", 2, 1, 2, 10),
          Column.ofNumbers("c c", 0.5, 1, 2, 4),
          Column.ofTexts("f", "u", "V", "w", "u"),
          Column.ofTexts("g", "p", "p", "q", "q"));

  private static Design design(String right) {
    Formula formula = Formula.parse("y ~ " + right);
    return Design.of(formula.regressors(), List.of(), formula.hasIntercept(), DATA);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a:b + a * b; (Intercept) a b a:b",
        "(a + b) * `c c` - b; (Intercept) a c c a:c c b:c c",
        "(a + b + g)^2 - 1; a b gp gq a:b a:gq b:gq",
        "0 + f + g; fu fV fw gq",
        "a + a ^ 2 + I(a^2) + log( b ); (Intercept) a a^2 log(b)",
        "f * g; (Intercept) fV fw gq fV:gq fw:gq",
        "g + g:a; (Intercept) gq gp:a gq:a",
        "factor(b); (Intercept) factor(b)2 factor(b)10"
      })
  void termsExpandAsInR(String right, String names) {
    assertEquals(names, String.join(" ", design(right).names()));
  }

  @Test
  void arithmeticHasRsPrecedence() {
    assertArrayEquals(
        new double[] {0, -2, -6, -12}, design("0 + I(-a^2 + 4 * a / 2 / 2)").evaluate(DATA).get(0));
    assertArrayEquals(
        new double[] {1, 0, 0, 0},
        design("0 + I(f == 'u' & !a > 2 | b < 0)").evaluate(DATA).get(0));
  }

  @Test
  void theLaterPartsAreOptional() {
    Formula both = Formula.parse("log(y) ~ x | school^year + id | s ~ z * x");
    assertEquals(List.of(List.of("school", "year"), List.of("id")), both.fixedEffects());
    assertEquals(List.of("z", "z:x"), both.instruments().stream().map(Term::name).toList());
    assertFalse(both.hasIntercept());
    assertEquals(List.of(), Formula.parse("y ~ 1 | s ~ z").fixedEffects());
  }

  @Test
  void slopesMatchDifferences() {
    Design design =
        design(
            "a^3 + log(a):b + I(sqrt(a) / exp(a) - abs(b - 2.5 * a)) + g:a + I(b^a) + log1p(a):log10(a)");
    DoubleFunction<Columns> at =
        step ->
            design.evaluate(
                DATA.with(Column.ofNumbers("a", Vectors.map(DATA.numbers("a"), a -> a + step))));
    Columns slopes = design.slopes(DATA, "A").orElseThrow();
    for (int j = 0; j < design.size(); j++) {
      double[] differences =
          Vectors.scaled(Vectors.plus(at.apply(1e-6).get(j), -1, at.apply(-1e-6).get(j)), 0.5e6);
      // The last row is at the kink of the absolute value.
      assertArrayEquals(Arrays.copyOf(differences, 3), Arrays.copyOf(slopes.get(j), 3), 1e-6);
    }
    assertEquals(Optional.empty(), design("a + I(a > 2)").slopes(DATA, "a"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y; needs \"~\"",
        "y ~ a +; ends there",
        "y ~ a b; has \"b\"",
        "y ~ poly(a, 2); calls poly()",
        "y ~ a + y; on the right-hand side",
        "y ~ .; all columns",
        "y ~ s | s ~ z; both as endogenous",
        "y ~ z | s ~ z; an instrument that is not",
        "y ~ (a)^2; write I(",
        "y ~ 0; no regressor",
        "y ~ a $ b; backticks"
      })
  void mistakesAreExplained(String text, String phrase) {
    String message = assertThrows(DataException.class, () -> Formula.parse(text)).getMessage();
    assertTrue(message.contains(phrase), message);
  }

  @Test
  void nestingAndExpansionHaveLimits() {
    String product = IntStream.range(0, 30).mapToObj(k -> "x" + k).collect(Collectors.joining("*"));
    for (String right :
        List.of(
            "(".repeat(5000) + "a" + ")".repeat(5000),
            "I(" + "-".repeat(5000) + "a)",
            "I(a" + "+a".repeat(5000) + ")",
            "a" + "^a".repeat(5000),
            product)) {
      assertTrue(
          assertThrows(DataException.class, () -> Formula.parse("y ~ " + right))
              .getMessage()
              .contains("limit"));
    }
  }

  @Property(seed = "6", tries = 20_000)
  void anyTextIsParsedOrRefusedAndItsCanonicalFormMeansTheSame(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> pieces =
        List.of(
            "a", "b", "a", "b", "+", "+", "*", ":", "-", "^", "(", ")", "|", "~", "0", "1", "2",
            "log(", "I(", "factor(", " ", "`", "'", "==", "é", ".");
    String text =
        "y~"
            + random
                .ints(1 + random.nextInt(9), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining());
    Formula formula;
    try {
      formula = Formula.parse(text);
    } catch (DataException refused) {
      assertTrue(refused.getMessage().endsWith("."), refused.getMessage());
      return;
    }
    assertEquals(
        formula.regressors().stream().map(Term::name).toList(),
        Formula.parse(formula.canonical()).regressors().stream().map(Term::name).toList());
  }
}
