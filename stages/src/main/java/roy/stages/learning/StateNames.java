package roy.stages.learning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.Slots;
import roy.stages.formula.Atom;
import roy.stages.formula.Term;
import roy.stages.report.Presentation;

/** The variables that the model keeps for each person, by the names that formulas use. */
final class StateNames {
  private final Map<String, Integer> slots = new LinkedHashMap<>();
  private final Map<String, Integer> beliefs = new LinkedHashMap<>();
  private final Slots layout;
  private final int abilities;

  StateNames(LearningSpec spec) {
    layout = spec.slots();
    abilities = spec.abilities().size();
    slots.put("period", Slots.PERIOD);
    slots.put("age", Slots.AGE);
    slots.put("graduate", Slots.GRADUATE);
    slots.put("school_years", Slots.SCHOOL_YEARS);
    slots.put("first_period", layout.firstPeriod());
    name(slots, "years_", spec.colleges(), layout.years(0));
    name(slots, "experience_", spec.sectors(), layout.experience(0));
    name(slots, "major_", spec.schoolNames(), layout.major(0));
    name(
        slots,
        "type_",
        IntStream.rangeClosed(1, spec.types()).mapToObj(Integer::toString).toList(),
        layout.type(0));
    name(slots, "in_", spec.components(), layout.inSchool(0));
    name(slots, "previous_", spec.components(), layout.previousSchool(0));
    name(beliefs, "ability_", spec.abilities(), 0);
    name(beliefs, "shock_", spec.sectors(), abilities);
  }

  private static void name(
      Map<String, Integer> places, String prefix, List<String> names, int first) {
    IntStream.range(0, names.size())
        .forEach(k -> places.put(Table.fold(prefix + names.get(k)), first + k));
  }

  boolean has(String name) {
    return slot(name) >= 0 || belief(name) >= 0;
  }

  /** Negative if it is no slot. */
  int slot(String name) {
    return slots.getOrDefault(Table.fold(name), Menu.NONE);
  }

  int belief(String name) {
    return beliefs.getOrDefault(Table.fold(name), Menu.NONE);
  }

  List<String> all() {
    return Stream.concat(slots.keySet().stream(), beliefs.keySet().stream()).toList();
  }

  /** Gives each the words that tables show, unless the user has. */
  void label(Labels labels) {
    for (String name : all()) {
      String words =
          name.replaceFirst("^previous_", "last year: ")
              .replaceFirst("^in_", "this year: ")
              .replaceFirst("^ability_", "believed ability: ")
              .replaceFirst("^(years|experience|major|shock)_", "$1: ");
      labels.putColumn(
          name, labels.column(name).orElse(Presentation.capitalised(words.replace('_', ' '))));
    }
  }

  /** Those that people may start with some of. */
  List<String> stocks() {
    return slots.keySet().stream()
        .filter(name -> slot(name) >= Slots.SCHOOL_YEARS && slot(name) < layout.major(0))
        .toList();
  }

  /** Refuses a term that an equation cannot have, in words that read on from an option's name. */
  void check(String equation, Term term) {
    for (Atom atom : term.atoms()) {
      List<String> own = atom.columns().stream().filter(this::has).toList();
      if (!own.isEmpty() && own.size() < atom.columns().size()) {
        throw new DataException(
            "has %s, which mixes %s with a column of the data. Write it as a product, with \":\".",
            atom.name(), own.get(0));
      }
      if (own.stream().anyMatch(name -> belief(name) >= 0)) {
        if (!atom.isColumn()
            || term.columns().stream().filter(name -> belief(name) >= 0).count() > 1) {
          throw new DataException("has %s, but a term must be linear in beliefs.", term.name());
        }
      } else if (!own.isEmpty()) {
        atom.compile(this::slot);
      }
      own.forEach(name -> checkUse(equation, name));
    }
  }

  private void checkUse(String equation, String name) {
    int slot = slot(name);
    boolean outcome = equation.startsWith("wages_") || equation.startsWith("grades_");
    boolean graduation = equation.equals(LearningSpec.GRADUATION);
    if (outcome && belief(name) >= 0) {
      throw new DataException(
          "cannot have %s: grades and wages depend on true ability and the year, which are there already.",
          name);
    }
    if (belief(name) >= abilities && (graduation || equation.startsWith("utility_"))) {
      throw new DataException(
          "cannot have %s: a shock matters only through the expected wage.", name);
    }
    if (graduation && (slot == Slots.AGE || slot == Slots.PERIOD || layout.isPrevious(slot))) {
      throw new DataException(
          "cannot have %s: finite dependence needs the chance of graduating to be the same after a year at home.",
          name);
    }
    if (!outcome && !graduation && slot >= layout.inSchool(0) && !layout.isPrevious(slot)) {
      throw new DataException(
          "cannot have %s, which is the choice itself. Each mix of school and work has an intercept already.",
          name);
    }
  }
}
