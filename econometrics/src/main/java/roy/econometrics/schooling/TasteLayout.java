package roy.econometrics.schooling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The free parameters in a row, by name. Deviations and the money weight stand there as logarithms,
 * and shares as log odds.
 */
public final class TasteLayout {
  private enum Scale {
    PLAIN,
    LOG
  }

  private record Slot(String name, Scale scale, Function<Tastes, double[]> array, int place) {}

  private static final String MONEY = "money_weight";

  public final SchoolingModel model;
  private final int wageWidth;
  private final int[] costWidths;
  private final List<Slot> slots = new ArrayList<>();

  public TasteLayout(SchoolingModel model, List<String> wageTerms, List<List<String>> costTerms) {
    this.model = model;
    wageWidth = wageTerms.size() + 2;
    costWidths = costTerms.stream().mapToInt(List::size).toArray();

    for (int l = 0; l < 3; l++) {
      int level = l;
      String name = SchoolingModel.LEVELS.get(l);
      for (int j = 0; j < wageWidth; j++) {

        boolean own = j < wageTerms.size();
        slots.add(
            new Slot(
                "wage_"
                    + name
                    + ":"
                    + (own
                        ? wageTerms.get(j)
                        : j == wageTerms.size() ? "experience" : "experience_squared"),
                Scale.PLAIN,
                t -> t.wages()[level],
                j));
      }
      add("sigma_" + name, Scale.LOG, Tastes::sigmas, l, true);
      add("loading_" + name, Scale.PLAIN, Tastes::loadings, l, l > 0 && model.types() != 1);
      add("terminal_" + name, Scale.PLAIN, Tastes::terminal, l, l > 0 && model.terminal());
      add("leisure_" + name, Scale.PLAIN, Tastes::leisure, l, model.participation());
      for (int j = 0; l > 0 && j < costWidths[l - 1]; j++) {

        slots.add(
            new Slot(
                "cost_" + name + ":" + costTerms.get(l - 1).get(j),
                Scale.PLAIN,
                t -> t.costs()[level - 1],
                j));
      }
      add(
          "cost_loading_" + name,
          Scale.PLAIN,
          Tastes::costLoadings,
          l - 1,
          l > 0 && (model.types() > 1 || (model.types() == 0 && model.costFactors() > 0)));
    }
    add("leisure_experience", Scale.PLAIN, Tastes::leisure, 3, model.participation());
    add("sd_leisure", Scale.LOG, Tastes::leisure, 4, model.participation());
    add("sd_ability", Scale.LOG, t -> t.hidden()[0], 0, model.types() == 0);
    add(
        "sd_own_cost",
        Scale.LOG,
        t -> t.hidden()[0],
        1,
        model.types() == 0 && model.costFactors() == 2);
    for (int type = 1; type < model.types(); type++) {
      add("ability_" + (type + 1), Scale.PLAIN, t -> t.hidden()[0], type, true);
      add("own_cost_" + (type + 1), Scale.PLAIN, t -> t.hidden()[1], type, type > 1);
      add("odds_" + (type + 1), Scale.LOG, t -> t.hidden()[2], type, true);
    }
    add(MONEY, Scale.LOG, t -> new double[] {t.moneyWeight()}, 0, true);
  }

  private void add(
      String name, Scale scale, Function<Tastes, double[]> array, int place, boolean free) {
    if (free) {
      slots.add(new Slot(name, scale, array, place));
    }
  }

  public List<String> names() {
    return slots.stream().map(Slot::name).toList();
  }

  /** The first type has no ability and no cost, and the second has a cost of one. */
  Tastes blank(double moneyWeight) {
    int types = model.types();
    return new Tastes(
        new double[3][wageWidth],
        Vectors.constant(3, 1),
        Vectors.constant(3, 1),
        new double[][] {new double[costWidths[0]], new double[costWidths[1]]},
        new double[2],
        moneyWeight,
        types == 0
            ? new double[][] {{1, 0}}
            : new double[][] {
              new double[types],
              Vectors.generate(types, type -> Math.min(1, type)),
              Vectors.constant(types, 1)
            },
        new double[3],
        new double[] {0, 0, 0, 0, 1});
  }

  /** On their natural scale. */
  public double[] values(Tastes tastes) {
    return slots.stream().mapToDouble(slot -> slot.array().apply(tastes)[slot.place()]).toArray();
  }

  public Tastes of(double[] values) {
    Tastes tastes = blank(values[values.length - 1]);
    IntStream.range(0, values.length)
        .forEach(j -> slots.get(j).array().apply(tastes)[slots.get(j).place()] = values[j]);
    return tastes;
  }

  /** The values that a simulation has where it gives none. */
  public double[] defaults() {
    return values(blank(1));
  }

  public double[] pack(Tastes tastes) {
    double[] values = values(tastes);
    return Vectors.generate(
        values.length,
        j -> slots.get(j).scale() == Scale.LOG ? Elementary.log(values[j]) : values[j]);
  }

  public Tastes unpack(double[] packed) {
    return of(
        Vectors.generate(
            packed.length,
            j -> slots.get(j).scale() == Scale.LOG ? Elementary.exp(packed[j]) : packed[j]));
  }

  /** By parameter, the array that holds it. The last is a copy, as the weight of money has none. */
  double[][] arrays(Tastes tastes) {
    return slots.stream().map(slot -> slot.array().apply(tastes)).toArray(double[][]::new);
  }

  /** By parameter, its place in that array. */
  int[] places() {
    return slots.stream().mapToInt(Slot::place).toArray();
  }
}
