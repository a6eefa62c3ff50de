package roy.stages.learning;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.Slots;
import roy.stages.formula.Formula;

/**
 * A learning model as a study file gives it.
 *
 * @param terms by equation, whose name is that of its group of estimates
 */
record LearningSpec(
    List<School> schools,
    List<Job> jobs,
    List<Signal> signals,
    int types,
    boolean combine,
    int graduationFrom,
    Map<String, List<String>> terms,
    boolean byAlternative,
    boolean shrinkTypes,
    Foresight foresight)
    implements Serializable {
  static final String GRADUATION = "graduation";

  /** The schools of one college are its majors. */
  record School(String name, String college, boolean degree, boolean forGraduates)
      implements Serializable {}

  record Job(String name, double experience, String sector, String graduateSector)
      implements Serializable {}

  /** The wages of a sector, or the grades of a school. Wages come first. */
  record Signal(String name, boolean isWage, String ability, int variances, int indexFrom)
      implements Serializable {
    String group() {
      return (isWage ? "wages_" : "grades_") + name;
    }
  }

  /** What the first stage does not depend on. {@code graduateBase} is a job, or empty for home. */
  record Foresight(double discount, String graduateBase, int points) implements Serializable {}

  LearningSpec withTerms(Map<String, List<String>> others) {
    return new LearningSpec(
        schools,
        jobs,
        signals,
        types,
        combine,
        graduationFrom,
        others,
        byAlternative,
        shrinkTypes,
        foresight);
  }

  LearningSpec forFirstStage() {
    return new LearningSpec(
        schools,
        jobs,
        signals,
        types,
        combine,
        graduationFrom,
        terms,
        byAlternative,
        shrinkTypes,
        new Foresight(0, "", 1));
  }

  static String utilityOf(String component) {
    return "utility_" + component;
  }

  static String probabilitiesOf(int status) {
    return status == 0 ? "probabilities" : "graduate_probabilities";
  }

  List<String> termsOf(String equation) {
    return terms.getOrDefault(equation, List.of());
  }

  List<String> schoolNames() {
    return schools.stream().map(School::name).toList();
  }

  List<String> jobNames() {
    return jobs.stream().map(Job::name).toList();
  }

  /** The schools, and then the jobs. */
  List<String> components() {
    return Stream.concat(schoolNames().stream(), jobNames().stream()).toList();
  }

  List<String> colleges() {
    return schools.stream().map(School::college).distinct().toList();
  }

  List<String> sectors() {
    return signals.stream().filter(Signal::isWage).map(Signal::name).toList();
  }

  List<String> abilities() {
    return signals.stream().map(Signal::ability).distinct().toList();
  }

  boolean hasDegrees() {
    return schools.stream().anyMatch(School::degree);
  }

  String nameOf(Menu.Alternative choice) {
    String name =
        Stream.of(
                choice.school() == Menu.NONE ? "" : schools.get(choice.school()).name(),
                choice.job() == Menu.NONE ? "" : jobs.get(choice.job()).name())
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(":"));
    return name.isEmpty() ? "home" : name;
  }

  Slots slots() {
    return new Slots(colleges().size(), sectors().size(), schools.size(), jobs.size(), types);
  }

  Menu menu() {
    List<String> groups = signals.stream().map(Signal::group).toList();
    return new Menu(
        schools.stream()
            .map(
                s ->
                    new Menu.School(
                        s.name(),
                        colleges().indexOf(s.college()),
                        groups.indexOf("grades_" + s.name()),
                        s.degree(),
                        s.forGraduates()))
            .toList(),
        jobs.stream()
            .map(
                j ->
                    new Menu.Job(
                        j.name(),
                        j.experience(),
                        sectors().indexOf(j.sector()),
                        sectors().indexOf(j.graduateSector())))
            .toList(),
        slots(),
        combine,
        graduationFrom);
  }

  /** The columns that its terms take from the data. */
  List<String> traitColumns() {
    StateNames names = new StateNames(this);
    return terms.values().stream()
        .flatMap(List::stream)
        .flatMap(term -> Formula.parseTerm(term).columns().stream())
        .filter(column -> !names.has(column))
        .distinct()
        .toList();
  }
}
