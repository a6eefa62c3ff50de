package roy.stages.learning;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.method.Planner;
import roy.stages.options.Options;

/**
 * Where a person-year table holds what the model needs. Those that it does without are empty.
 *
 * @param grade a term, as is {@code wage}
 * @param initial by stock of schooling or experience, the column with its value in a person's first
 *     row
 */
record PanelColumns(
    String id,
    String year,
    String age,
    String school,
    String work,
    String grade,
    String wage,
    String graduated,
    Map<String, String> initial)
    implements Serializable {
  static PanelColumns read(Options options, Planner planner, LearningSpec spec) {
    BiFunction<String, Boolean, String> column =
        (key, needed) -> {
          boolean isTerm = key.equals("grade") || key.equals("wage");
          String text =
              isTerm && options.has(key)
                  ? options.parsed(key, Formula::parseTerm).map(Term::name).orElse(key)
                  : options.text(key, key);
          if (!needed) {
            options.noEffect(key, "the model has no use for it");
            return "";
          }
          planner.uses(options, key, isTerm ? Formula.parseTerm(text).columns() : List.of(text));
          return text;
        };
    Options table = options.table("initial");
    Map<String, String> initial = new TreeMap<>();
    for (String key : table.keys()) {
      String source = table.text(key, key);
      if (table.isOneOf(key, key, new StateNames(spec).stocks())) {
        initial.put(key, source);
        planner.uses(table, key, List.of(source));
      }
    }
    return new PanelColumns(
        column.apply("id", true),
        column.apply("year", true),
        column.apply("age", true),
        column.apply("school", !spec.schools().isEmpty()),
        column.apply("work", true),
        column.apply("grade", spec.signals().size() > spec.sectors().size()),
        column.apply("wage", true),
        column.apply("graduated", spec.hasDegrees()),
        initial);
  }

  List<String> all() {
    return Stream.of(
            Stream.of(id, year, age, school, work, graduated),
            initial.values().stream(),
            Stream.of(grade, wage)
                .filter(term -> !term.isEmpty())
                .flatMap(term -> Formula.parseTerm(term).columns().stream()))
        .flatMap(names -> names)
        .filter(name -> !name.isEmpty())
        .toList();
  }
}
