package roy.stages.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.econometrics.distribution.Tails;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Symmetric;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.options.Options;

/**
 * What is tested after estimation. Each equation is an expression in coefficients, such as {@code a
 * + a:b = 0}. One without "=" is set to zero.
 */
public record Hypothesis(String name, List<String> equations) implements Serializable {
  /**
   * The group of the results. That of a joint test is its F statistic, with the p-value in the
   * group test_p.
   */
  public static final String GROUP = "test";

  private static final Pattern EQUALS = Pattern.compile("==?(?![^()]*\\))");
  private static final Pattern PLAIN =
      Pattern.compile("\\s+|(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|(?!\\(Intercept\\))[-+*/^()]");
  private static final Pattern FUNCTION = Pattern.compile("(log|log1p|log10|exp|sqrt|abs)\\(");
  private static final Pattern UNKNOWN =
      Pattern.compile(
          "`[^`]*`|(\\(Intercept\\)|[^\\s+*/()\\[-]+(\\([^()]*\\)[\\w.:]*)?)(\\[[^\\]]*])?|.");
  private static final int LONGEST_NAME = 200;

  /** The step of the derivatives, in standard errors, is a thousandth of this. */
  private static final double SCALE = 0.01;

  /**
   * The hypothesis in terms of some estimates.
   *
   * @param unknown the names that are none
   */
  public record Resolved<K>(List<K> estimates, List<String> unknown, List<String> gaps) {
    /** By the delta method, and with several equations by Wald's test. */
    public void test(String name, List<Estimate> values, double[][] correlations, Estimates into) {
      List<ToDoubleFunction<double[]>> functions =
          gaps.stream().map(gap -> compile(name, gap)).toList();
      UnaryOperator<double[]> at =
          z -> {
            double[] moved =
                Vectors.generate(
                    z.length, j -> values.get(j).value() + SCALE * z[j] * values.get(j).error());
            return functions.stream()
                .mapToDouble(function -> function.applyAsDouble(moved))
                .toArray();
          };
      if (values.stream().anyMatch(value -> !(value.error() > 0))
          || Stream.of(correlations).anyMatch(row -> Double.isNaN(Vectors.sum(row)))) {
        throw new DataException(
            "The test %s needs the covariance of %s, which is not known: they do not all have a standard error from one fit or one bootstrap.",
            name, estimates);
      }
      double[] zero = new double[values.size()];
      double[] found = at.apply(zero);
      double[][] covariance =
          Matrices.scaled(DeltaMethod.covariance(at, zero, correlations), 1 / (SCALE * SCALE));
      if (!Double.isFinite(Vectors.sum(found))) {
        throw new DataException("The test %s is infinite or undefined at the estimates.", name);
      }
      double df = values.stream().mapToDouble(Estimate::degreesOfFreedom).min().orElseThrow();
      if (found.length == 1) {
        into.put(
            GROUP, name, Estimate.of(found[0], Math.sqrt(covariance[0][0]), Tails.critical95(df)));
        return;
      }
      double[] errors = Matrices.standardErrors(covariance);
      double[][] related = Covariances.correlations(covariance);
      if (!(Vectors.min(errors) > 0 && Symmetric.smallestEigenvalue(related) > 1e-8)) {
        throw new DataException(
            "The equations of the test %s repeat each other, or are more than its clusters can tell apart.",
            name);
      }
      double f =
          WaldTest.of(
                      Vectors.generate(found.length, j -> found[j] / errors[j]),
                      related,
                      IntStream.range(0, found.length).toArray())
                  .statistic()
              / found.length;
      into.put(GROUP, name, f).put(GROUP + "_p", name, Tails.f(f, found.length, df));
    }

    private static ToDoubleFunction<double[]> compile(String name, String gap) {
      try {
        return Formula.parseTerm("I(" + gap + ")")
            .atoms()
            .get(0)
            .compile(column -> Integer.parseInt(column.substring(1)));
      } catch (DataException e) {
        throw new DataException(
            e,
            "The test %s is not an equation of coefficients and numbers, such as \"a + 2 * b = 1\".",
            name);
      }
    }
  }

  /** Reads an option that is one equation, a list of them, or a table that names such tests. */
  public static List<Hypothesis> read(Options options, String key) {
    if (!options.isTable(key)) {
      List<String> equations = options.texts(key);
      return equations.isEmpty()
          ? List.of()
          : List.of(new Hypothesis(String.join(", ", equations), equations));
    }
    Options named = options.table(key);
    return named.keys().stream().map(name -> new Hypothesis(name, named.texts(name))).toList();
  }

  /**
   * The longest text that names an estimate is taken for it, so x^2 is that term's coefficient if
   * there is one.
   */
  public <K> Resolved<K> resolve(Function<String, Optional<K>> find) {
    Resolved<K> resolved = new Resolved<>(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (String equation : equations) {
      List<String> sides =
          Stream.of(EQUALS.split(equation, -1))
              .map(side -> numbered(side, find, resolved))
              .toList();
      for (int k = 0; k < Math.max(1, sides.size() - 1); k++) {
        resolved
            .gaps()
            .add("(" + sides.get(k) + ") - (" + (sides.size() == 1 ? "0" : sides.get(k + 1)) + ")");
      }
    }
    if (resolved.estimates().isEmpty() && resolved.unknown().isEmpty()) {
      throw new DataException("The test %s names no coefficient.", name);
    }
    return resolved;
  }

  /** With b0, b1 and so on for the estimates. */
  private static <K> String numbered(
      String text, Function<String, Optional<K>> find, Resolved<K> resolved) {
    StringBuilder numbered = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      Matcher plain = PLAIN.matcher(text).region(at, text.length());
      Matcher function = FUNCTION.matcher(text).region(at, text.length());
      Matcher unknown = UNKNOWN.matcher(text).region(at, text.length());
      int end = plain.lookingAt() ? at : endOfName(text, at, find);
      if (end > at) {
        K key = find.apply(text.substring(at, end).replace("`", "")).orElseThrow();
        if (!resolved.estimates().contains(key)) {
          resolved.estimates().add(key);
        }
        numbered.append(" b").append(resolved.estimates().indexOf(key)).append(' ');
      } else if (plain.lookingAt() || function.lookingAt()) {
        end = plain.lookingAt() ? plain.end() : function.end();
        numbered.append(text, at, end);
      } else {
        end = unknown.lookingAt() ? unknown.end() : text.length();
        resolved.unknown().add(text.substring(at, end).replace("`", ""));
      }
      at = end;
    }
    return numbered.toString();
  }

  private static <K> int endOfName(String text, int start, Function<String, Optional<K>> find) {
    int end = Math.min(text.length(), start + LONGEST_NAME);
    while (end > start
        && !((end == text.length() || " +-*/^)".indexOf(text.charAt(end)) >= 0)
            && text.charAt(end - 1) != ' '
            && find.apply(text.substring(start, end).replace("`", "")).isPresent())) {
      end--;
    }
    return end;
  }
}
