package roy.econometrics.learning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The variables in which one status' value is first of all linear: every term of the model that
 * does not read a choice, and the stocks.
 */
final class StateVariables {
  /** Years of schooling have a dummy each up to here, since graduation and limits turn on them. */
  static final int MOST_DUMMIES = 6;

  final Regressor[] terms;

  StateVariables(LearningModel model, Horizon horizon, int status) {
    Menu menu = model.menu();
    Slots slots = model.slots();
    Map<String, Regressor> all = new LinkedHashMap<>();
    Consumer<Regressor> add = term -> all.putIfAbsent(term.name(), term);
    IntStream.concat(
            IntStream.of(Slots.AGE), IntStream.range(Slots.SCHOOL_YEARS, slots.inSchool(0)))
        .forEach(slot -> add.accept(Regressor.ofSlot("#" + slot, slot)));
    IntStream.range(0, model.abilities() + model.sectors())
        .forEach(belief -> add.accept(Regressor.ofBelief("#belief " + belief, belief)));
    Stream.of(
            model.utilities().stream(),
            model.outcomes().stream().limit(model.sectors()).map(Outcome::terms),
            Stream.<Regressor[]>of(model.graduation()))
        .flatMap(equations -> equations.flatMap(Stream::of))
        .map(
            term ->
                term.reads(slot -> slot >= slots.inSchool(0))
                    ? new Regressor(
                        "#trait " + term.trait(),
                        term.trait(),
                        new int[] {Slots.ONE},
                        null,
                        Menu.NONE)
                    : term)
        .filter(
            term ->
                term.trait() > 0
                    || term.function() != null
                    || (term.belief() != Menu.NONE && term.slots()[0] != Slots.ONE))
        .forEach(
            term ->
                all.putIfAbsent(
                    term.function() == null
                        ? term.trait() + " " + term.slots()[0] + " " + term.belief()
                        : term.name(),
                    term));
    if (status == 0 && !menu.schools().isEmpty()) {
      IntStream.rangeClosed(1, MOST_DUMMIES)
          .forEach(years -> add.accept(atLeast(Slots.SCHOOL_YEARS, years)));
      add.accept(atLeast(Slots.SCHOOL_YEARS, horizon.mostSchoolYears()));
    }
    menu.schools().stream()
        .filter(school -> school.forGraduates() == (status == 1))
        .mapToInt(Menu.School::counter)
        .forEach(
            counter -> {
              int most = horizon.mostYears()[counter];
              IntStream.of(most - 1, most)
                  .forEach(years -> add.accept(atLeast(slots.years(counter), years)));
            });
    terms = all.values().toArray(Regressor[]::new);
  }

  private static Regressor atLeast(int slot, int years) {
    return new Regressor(
        "#" + slot + " from " + years,
        0,
        new int[] {slot},
        state -> state[slot] >= years ? 1 : 0,
        Menu.NONE);
  }

  /** Those that differ among some situations. */
  Regressor[] varying(List<Situation> points) {
    return Stream.of(terms)
        .filter(
            term -> {
              double first =
                  term.value(
                      points.get(0).traits(), points.get(0).state(), points.get(0).beliefs().mean);
              return points.stream()
                  .anyMatch(
                      point ->
                          term.value(point.traits(), point.state(), point.beliefs().mean) != first);
            })
        .toArray(Regressor[]::new);
  }
}
