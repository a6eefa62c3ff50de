package roy.stages.factor;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.econometrics.distribution.Rounding;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.Response;
import roy.econometrics.linalg.Vectors;
import roy.stages.options.Options;

/** How a variable shows: as a study declares it, and then as its data does. */
final class Responses {
  /** An ordinal variable whose categories are not yet known. */
  static final Response ORDINAL = Response.ordinal(List.of(Double.NaN));

  private static final int MOST_CATEGORIES = 50;

  private Responses() {}

  /** Only a measurement can be ordinal or censored. */
  static Response read(Options table, boolean measurement) {
    boolean binary = table.flag("binary", false);
    if (!measurement) {
      return binary ? Response.BINARY : Response.CONTINUOUS;
    }
    boolean ordinal = table.flag("ordinal", false);
    Response limited =
        Response.censored(
            table.number("floor", Double.NEGATIVE_INFINITY),
            table.number("ceiling", Double.POSITIVE_INFINITY),
            0);
    if (Stream.of(binary, ordinal, limited.isCensored()).filter(own -> own).count() > 1) {
      table.error(
          "", "can be binary, or ordinal, or have a floor and a ceiling, but only one of those.");
    } else if (!(limited.floor() < limited.ceiling())) {
      table.error("floor", "must be below the ceiling.");
    }
    return binary ? Response.BINARY : ordinal ? ORDINAL : limited;
  }

  /** With the categories or the rounding of these values. It refuses those that cannot be. */
  static Response seenIn(Variable variable, double[] values) {
    Response declared = variable.response();
    double[] present =
        DoubleStream.of(values)
            .filter(value -> !Double.isNaN(value))
            .map(value -> value + 0.0)
            .toArray();
    if (declared.equals(ORDINAL)) {
      List<Double> categories = DoubleStream.of(present).distinct().sorted().boxed().toList();
      if (categories.size() < 2 || categories.size() > MOST_CATEGORIES) {
        throw new DataException(
            "%s is declared ordinal, but takes %s. It must take from 2 to %d; with more, treat it as continuous.",
            variable.name(), Numbers.count(categories.size(), "value"), MOST_CATEGORIES);
      }
      return Response.ordinal(categories);
    }
    for (double value : present) {
      if (declared.isDiscrete() && value != 0 && value != 1) {
        throw new DataException(
            "%s is declared binary, but takes the value %s. Recode it as 0 and 1.",
            variable.name(), Numbers.exact(value));
      }
      if (value < declared.floor() || value > declared.ceiling()) {
        throw new DataException(
            "%s takes the value %s, which is beyond its %s. If that is a missing code, list it under the source's missing.",
            variable.name(),
            Numbers.exact(value),
            value < declared.floor()
                ? "floor of " + Numbers.exact(declared.floor())
                : "ceiling of " + Numbers.exact(declared.ceiling()));
      }
    }
    return declared.isCensored()
        ? Response.censored(declared.floor(), declared.ceiling(), Rounding.of(present).step())
        : declared;
  }

  /** A discrete variable's values as the places of their categories. */
  static double[] coded(Response response, double[] values) {
    return response.isDiscrete()
        ? Vectors.map(
            values,
            value -> Double.isNaN(value) ? value : response.categories().indexOf(value + 0.0))
        : values;
  }

  /** The way back. A censored variable is rounded by its step. */
  static double[] decoded(Response response, double[] values) {
    double limit =
        DoubleStream.of(response.ceiling(), response.floor())
            .filter(Double::isFinite)
            .findFirst()
            .orElse(0);
    return Vectors.map(
        values,
        value -> {
          if (response.isDiscrete() && !Double.isNaN(value)) {
            return response.categories().get((int) value);
          }
          return response.step() == 0 || response.hides(value)
              ? value
              : Math.max(
                  response.floor(),
                  limit + response.step() * Math.rint((value - limit) / response.step()));
        });
  }

  /** What a continuous variable's values say of a better way to declare it. */
  static Optional<String> advice(Equation equation, double[] values) {
    Response response = equation.response();
    long distinct = DoubleStream.of(values).distinct().count();
    if (response.isDiscrete()) {
      return Optional.empty();
    }
    if (distinct < 3) {
      return Optional.of(
          equation.name()
              + " takes only two values, but is treated as continuous. Set binary = true.");
    }
    if (response.isCensored()) {
      return DoubleStream.of(values).anyMatch(response::hides)
          ? Optional.empty()
          : Optional.of(
              "Nobody is at the floor or the ceiling of "
                  + equation.name()
                  + ", so those have no effect.");
    }
    return distinct <= 7 && equation.level() == Equation.Domain.ANY
        ? Optional.of(
            equation.name()
                + " takes only "
                + distinct
                + " values, but is treated as continuous. Set ordinal = true.")
        : Optional.empty();
  }
}
