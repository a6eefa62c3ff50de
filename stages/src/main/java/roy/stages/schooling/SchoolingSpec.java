package roy.stages.schooling;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.schooling.Returns;
import roy.econometrics.schooling.SchoolingModel;
import roy.econometrics.schooling.Solution;
import roy.econometrics.schooling.Student;
import roy.econometrics.schooling.TasteLayout;
import roy.econometrics.schooling.Tastes;
import roy.stages.contract.StageContext;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/**
 * A model and where its data is. Covariates are read in each person's first row.
 *
 * @param structure with a last age of 0 for the oldest in the data
 * @param working a dummy, or empty without a choice of participation
 * @param age the one at which returns are given; 0 for the last
 */
record SchoolingSpec(
    SchoolingModel structure,
    Formula wage,
    List<Formula> costs,
    String id,
    String ageColumn,
    String level,
    String working,
    String weights,
    int age)
    implements Serializable {
  /** The people, with what the estimators need to know of them. */
  record Data(TasteLayout layout, List<Student> students, double[] weights, int age) {
    Solution solve(Tastes tastes, double... subsidies) {
      return new Solution(layout.model, tastes, Arrays.copyOf(subsidies, 2));
    }

    Returns returns(Tastes tastes, double... subsidies) {
      return Returns.of(solve(tastes, subsidies), students, weights, age);
    }
  }

  static SchoolingModel structure(Options options, int lastAge, boolean participation) {
    int first = (int) options.integer("leaving_age", 16, 5, 30);
    int second = first + (int) options.integer("high_school_years", 2, 1, 10);
    int factors = (int) options.integer("factors", 0, 1, 2);
    if (factors > 0) {
      options.noEffect("types", "the model has factors");
    }
    if (factors != 1) {
      options.noEffect("cost_moves_with_ability", "it is for one factor");
    }
    return new SchoolingModel(
        List.of(first, second, second + (int) options.integer("college_years", 4, 1, 10)),
        lastAge,
        (int) options.integer("retirement", 60, 30, 100),
        options.number("discount", 0.95, d -> d > 0 && d < 1, "a number between 0 and 1"),
        factors > 0 ? 0 : (int) options.integer("types", 2, 1, 8),
        factors == 1 && !options.flag("cost_moves_with_ability", true) ? 0 : factors,
        options.flag("terminal_value", false),
        participation);
  }

  private List<String> required() {
    return Stream.of(
            wage.regressorColumns(),
            costs.get(0).regressorColumns(),
            costs.get(1).regressorColumns(),
            List.of(id, ageColumn, level, working, weights))
        .flatMap(List::stream)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  List<String> columns() {
    return Stream.concat(required().stream(), wage.columns().stream()).toList();
  }

  private ModelSample sample(StageContext context, Consumer<String> warnings) {
    return ModelSample.of(
        context.input(Sample.DATA), required(), new SurveyDesign(weights, List.of()), warnings);
  }

  /** Each person's rows, by age. */
  private int[][] people(ModelSample sample) {
    double[] ages = ModelSample.numbers(sample.table(), ageColumn);
    return Stream.of(sample.groups(List.of(id)).members())
        .map(
            rows ->
                IntStream.of(Vectors.order(Vectors.take(ages, rows))).map(k -> rows[k]).toArray())
        .toArray(int[][]::new);
  }

  /** The row in which each person's covariates are read. */
  Table firstRows(StageContext context) {
    ModelSample sample = sample(context, warning -> {});
    return sample.table().take(Stream.of(people(sample)).mapToInt(rows -> rows[0]).toArray());
  }

  Data read(StageContext context, Consumer<String> warnings) {
    ModelSample sample = sample(context, warnings);
    Table table = sample.table();
    double[] ages = ModelSample.numbers(table, ageColumn);
    int[][] people = people(sample);
    int[] firsts = Stream.of(people).mapToInt(rows -> rows[0]).toArray();
    Table own = table.take(firsts);
    List<Design> designs =
        Stream.concat(Stream.of(wage), costs.stream())
            .map(
                formula ->
                    Design.of(formula.regressors(), List.of(), true, own)
                        .independent(own, warnings))
            .toList();
    List<double[][]> x =
        designs.stream()
            .map(design -> Matrices.transpose(design.evaluate(own).list().toArray(double[][]::new)))
            .toList();
    int last =
        Math.min(
            structure.retirement(),
            structure.lastAge() > 0 ? structure.lastAge() : (int) Vectors.max(ages));
    if (last < structure.starts().get(2) + 2) {
      throw new DataException(
          "The data must reach age %d, to show how the wages of graduates grow.",
          structure.starts().get(2) + 2);
    }
    SchoolingModel model =
        new SchoolingModel(
            structure.starts(),
            last,
            structure.retirement(),
            structure.discount(),
            structure.types(),
            structure.costFactors(),
            structure.terminal(),
            structure.participation());
    double[][] values = {
      ages,
      ModelSample.numbers(table, level),
      wage.outcome().valuesOrMissing(table),
      working.isEmpty()
          ? Vectors.constant(ages.length, 1)
          : ModelSample.dummy(working, ModelSample.numbers(table, working))
    };
    List<Student> students =
        IntStream.range(0, people.length)
            .mapToObj(
                p ->
                    student(
                        model,
                        x.get(0)[p],
                        List.of(x.get(1)[p], x.get(2)[p]),
                        people[p],
                        values,
                        table))
            .toList();
    long unused =
        Vectors.where(values[2], value -> !Double.isNaN(value)).length
            - students.stream()
                .flatMapToDouble(s -> Arrays.stream(s.wages()))
                .filter(value -> !Double.isNaN(value))
                .count();
    if (unused > 0) {
      warnings.accept(
          Numbers.count((double) unused, "wage")
              + " left out: they are of years in school, at home, or after the last age.");
    }
    return new Data(
        new TasteLayout(
            model, designs.get(0).names(), List.of(designs.get(1).names(), designs.get(2).names())),
        students,
        Vectors.take(sample.weights(), firsts),
        age > 0 ? age : last);
  }

  /** {@code values} has the age, the level, the log wage and whether they work. */
  private Student student(
      SchoolingModel model,
      double[] ofWage,
      List<double[]> ofCost,
      int[] all,
      double[][] values,
      Table table) {
    double own = values[1][all[0]];
    int[] rows =
        IntStream.of(all)
            .filter(
                row -> values[0][row] >= model.starts().get(0) && values[0][row] <= model.lastAge())
            .toArray();
    int[] ages = IntStream.of(rows).map(row -> (int) values[0][row]).toArray();
    String problem =
        own != 0 && own != 1 && own != 2
            ? "needs a " + level + " of 0, 1 or 2"
            : IntStream.of(all).anyMatch(row -> values[1][row] != own)
                ? "must have their final " + level + " in every row"
                : IntStream.of(all).anyMatch(row -> values[0][row] != Math.rint(values[0][row]))
                        || IntStream.of(ages).distinct().count() < ages.length
                    ? "needs one row for each whole age"
                    : model.participation()
                            && ages.length > 0
                            && (ages[0] > model.starts().get((int) own)
                                || ages[ages.length - 1] - ages[0] >= ages.length)
                        ? "must be seen at every age since leaving school, as experience is counted"
                        : "";
    if (!problem.isEmpty()) {
      throw new DataException("The person with %s %s %s.", id, table.text(id, all[0]), problem);
    }
    boolean[] works = new boolean[rows.length];
    IntStream.range(0, rows.length).forEach(k -> works[k] = values[3][rows[k]] == 1);
    return new Student(
        ofWage,
        ofCost,
        (int) own,
        ages,
        Vectors.generate(
            rows.length,
            k ->
                works[k] && ages[k] >= model.starts().get((int) own)
                    ? values[2][rows[k]]
                    : Double.NaN),
        works);
  }
}
