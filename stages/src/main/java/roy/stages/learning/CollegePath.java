package roy.stages.learning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.Menu;
import roy.stages.report.Presentation;

/**
 * A career's way through college (Tables 2 and 12).
 *
 * @param start the first school; the college's name with "_missing" if the major is unknown
 * @param major that of the degree, or the last one known before it
 * @param worked whether the person ever worked while enrolled
 * @param transferred whether they ever attended a school without a degree
 * @param end the number of periods up to the last enrolment; all of them for those without any
 */
record CollegePath(
    Kind kind,
    String start,
    String major,
    int years,
    boolean worked,
    boolean transferred,
    int end) {
  static final int MOST_YEARS = 5;

  /** The last two are still enrolled when the data ends. */
  enum Kind {
    CONTINUOUS("Graduated without a break"),
    STOP_OUT_GRADUATE("Stopped out, and graduated"),
    STOP_OUT_DROP_OUT("Stopped out, and then dropped out"),
    DROP_OUT("Dropped out"),
    NEVER("Never enrolled"),
    ENROLLED("Still enrolled, without a break"),
    RETURNED("Still enrolled, after a break");

    final String label;

    Kind(String label) {
      this.label = label;
    }

    String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    boolean graduates() {
      return this == CONTINUOUS || this == STOP_OUT_GRADUATE;
    }
  }

  /** Graduate school does not count. */
  static boolean isEnrolled(LearningSpec spec, Career.Period period) {
    return period.choice().school() != Menu.NONE
        && !spec.schools().get(period.choice().school()).forGraduates();
  }

  static CollegePath of(LearningSpec spec, Career career) {
    List<Career.Period> periods = career.periods();
    int[] enrolled =
        IntStream.range(0, periods.size()).filter(t -> isEnrolled(spec, periods.get(t))).toArray();
    if (enrolled.length == 0) {
      return new CollegePath(Kind.NEVER, "none", "", 0, false, false, periods.size());
    }
    List<Career.Period> years = IntStream.of(enrolled).mapToObj(periods::get).toList();
    Function<Career.Period, LearningSpec.School> school =
        period -> spec.schools().get(period.choice().school());
    int end = enrolled[enrolled.length - 1] + 1;
    boolean broken = end - enrolled[0] > enrolled.length;
    Kind kind =
        periods.get(end - 1).graduates()
            ? (broken ? Kind.STOP_OUT_GRADUATE : Kind.CONTINUOUS)
            : end == periods.size()
                ? (broken ? Kind.RETURNED : Kind.ENROLLED)
                : broken ? Kind.STOP_OUT_DROP_OUT : Kind.DROP_OUT;
    String major =
        years.stream()
            .filter(period -> !period.majorUnknown())
            .map(school)
            .filter(LearningSpec.School::degree)
            .map(LearningSpec.School::name)
            .reduce("missing", (earlier, later) -> later);
    LearningSpec.School first = school.apply(years.get(0));
    return new CollegePath(
        kind,
        years.get(0).majorUnknown() ? first.college() + "_missing" : first.name(),
        major,
        years.size(),
        years.stream().anyMatch(period -> period.choice().job() != Menu.NONE),
        years.stream().map(school).anyMatch(s -> !s.degree()),
        end);
  }

  /** The rows of Tables 2 and 14 that it belongs to. */
  List<String> outcomes() {
    return !kind.graduates()
        ? List.of(kind.key())
        : Stream.of(
                kind.key() + "_" + major, "graduate", transferred ? "graduate_after_transfer" : "")
            .filter(key -> !key.isEmpty())
            .toList();
  }

  /** All such rows, with their labels. */
  static Map<String, String> outcomeLabels(LearningSpec spec) {
    Map<String, String> labels = new LinkedHashMap<>();
    for (Kind kind : Kind.values()) {
      if (kind.graduates()) {
        Stream.concat(majors(spec).stream(), Stream.of("missing"))
            .forEach(
                major ->
                    labels.put(
                        kind.key() + "_" + major,
                        kind.label
                            + ": "
                            + (major.equals("missing")
                                ? "major missing"
                                : Presentation.words(major))));
      } else {
        labels.put(kind.key(), kind.label);
      }
    }
    labels.put("graduate", "All who graduated");
    labels.put("graduate_after_transfer", "Graduated, with some time at a school without a degree");
    return labels;
  }

  private static List<String> majors(LearningSpec spec) {
    return spec.schools().stream()
        .filter(LearningSpec.School::degree)
        .map(LearningSpec.School::name)
        .toList();
  }

  /** Its row of Tables 12, 13 and 15. */
  String row() {
    return kind.key()
        + switch (kind) {
          case CONTINUOUS -> "_" + major + (worked ? "_working" : "");
          case STOP_OUT_GRADUATE -> "_" + major;
          case STOP_OUT_DROP_OUT -> "_" + start;
          case DROP_OUT -> "_" + Math.min(MOST_YEARS, years);
          default -> "";
        };
  }

  /** Those rows of one kind, with their labels. */
  static Map<String, String> rowLabels(LearningSpec spec, Kind kind) {
    Map<String, String> labels = new LinkedHashMap<>();
    String prefix = kind.key() + "_";
    switch (kind) {
      case CONTINUOUS ->
          majors(spec)
              .forEach(
                  major -> {
                    labels.put(
                        prefix + major, "In " + Presentation.words(major) + ", never working");
                    labels.put(
                        prefix + major + "_working",
                        "In " + Presentation.words(major) + ", with some work");
                  });
      case STOP_OUT_GRADUATE ->
          majors(spec)
              .forEach(major -> labels.put(prefix + major, "In " + Presentation.words(major)));
      case STOP_OUT_DROP_OUT ->
          spec.schoolNames()
              .forEach(
                  school ->
                      labels.put(prefix + school, "Started in " + Presentation.words(school)));
      case DROP_OUT ->
          IntStream.rangeClosed(1, MOST_YEARS)
              .forEach(
                  y ->
                      labels.put(
                          prefix + y,
                          "After "
                              + Numbers.count(y, "year")
                              + (y == MOST_YEARS ? " or more" : "")));
      default -> labels.put(kind.key(), kind.label);
    }
    return labels;
  }
}
