package roy.stages.learning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import roy.data.DataException;
import roy.stages.formula.Formula;
import roy.stages.options.Options;

/**
 * Reads the structure of a model, or of a simulated source, which gives coefficients in place of
 * formulas.
 */
final class SpecReader {
  /** Where an equation is written. */
  record Source(Options table, String key) {}

  private static final List<String> RESERVED = List.of("home", "none", "total", "missing");

  private final Options options;
  private final Function<Source, List<String>> written;
  final Map<String, Options> schools;
  final Map<String, Options> jobs;
  final Map<String, Options> sectors;
  final Map<String, Source> sources = new LinkedHashMap<>();
  private boolean valid = true;

  SpecReader(Options options, Function<Source, List<String>> written) {
    this.options = options;
    this.written = written;
    schools = options.entries("schools");
    jobs = options.entries("jobs");
    sectors = options.entries("sectors");
  }

  static List<String> formula(Source source) {
    return source.table().has(source.key())
        ? source
            .table()
            .parsed(source.key(), Formula::parseTerms)
            .map(Formula::termNames)
            .orElse(List.of())
        : List.of();
  }

  private void error(Options table, String key, String message) {
    table.error(key, message);
    valid = false;
  }

  Optional<LearningSpec> read() {
    checkNames();
    List<LearningSpec.Signal> signals = new ArrayList<>();
    sectors.forEach(
        (name, sector) ->
            signals.add(
                signal(
                    new LearningSpec.Signal(name, true, sector.text("ability", name), 1, 0),
                    sector,
                    "wages")));
    List<LearningSpec.School> allSchools = new ArrayList<>();
    schools.forEach(
        (name, school) -> {
          allSchools.add(
              new LearningSpec.School(
                  name,
                  school.text("college", name),
                  school.flag("degree", false),
                  school.flag("for_graduates", false)));
          if (school.has("grades")) {
            signals.add(
                signal(
                    new LearningSpec.Signal(
                        name,
                        false,
                        school.text("ability", name),
                        (int) school.integer("variances", 1, 1, 20),
                        (int) school.integer("index_from", 0, 2, 20)),
                    school,
                    "grades"));
          }
          sources.put(LearningSpec.utilityOf(name), new Source(school, "utility"));
        });
    checkSchools(allSchools);
    boolean degrees = allSchools.stream().anyMatch(LearningSpec.School::degree);
    List<LearningSpec.Job> allJobs =
        jobs.entrySet().stream().map(job -> job(job.getKey(), job.getValue(), degrees)).toList();
    sectors.forEach(
        (name, sector) -> {
          if (valid
              && allJobs.stream()
                  .noneMatch(
                      job -> job.sector().equals(name) || job.graduateSector().equals(name))) {
            error(sector, "", "is the sector of no job.");
          }
        });
    String base = options.text("graduate_base", "");
    valid &= base.isEmpty() || options.isOneOf("graduate_base", base, jobs.keySet());
    sources.put(
        LearningSpec.probabilitiesOf(0), new Source(options, LearningSpec.probabilitiesOf(0)));
    for (String key :
        List.of(
            LearningSpec.GRADUATION,
            LearningSpec.probabilitiesOf(1),
            "graduation_from",
            "graduate_base")) {
      if (!degrees) {
        options.noEffect(key, "no school gives a degree");
      } else if (key.equals(LearningSpec.GRADUATION)
          || key.equals(LearningSpec.probabilitiesOf(1))) {
        sources.put(key, new Source(options, key));
      }
    }
    LearningSpec bare =
        new LearningSpec(
            allSchools,
            allJobs,
            signals,
            (int) options.integer("types", 1, 1, 10),
            options.flag("combine", true),
            (int) options.integer("graduation_from", 1, 1, 20),
            Map.of(),
            options.flag("by_alternative", false),
            options.flag("shrink_types", true),
            new LearningSpec.Foresight(
                options.number("discount", 0.9, d -> d >= 0 && d < 1, "a number from 0 to below 1"),
                base,
                (int) options.integer("points", 2, 1, 15)));
    boolean switching = options.flag("switching_costs", true);
    Map<String, List<String>> terms = new LinkedHashMap<>();
    sources.forEach((equation, source) -> terms.put(equation, terms(bare, equation, source)));
    return valid
        ? Optional.of(DefaultTerms.complete(bare.withTerms(terms), switching))
        : Optional.empty();
  }

  private void checkNames() {
    if (jobs.isEmpty() || sectors.isEmpty()) {
      error(options, jobs.isEmpty() ? "jobs" : "sectors", "must have at least one entry.");
    }
    Set<String> seen = new HashSet<>();
    for (Map<String, Options> kind : List.of(schools, jobs, sectors)) {
      kind.forEach(
          (name, table) -> {
            if (!name.matches("[a-z][a-z0-9_]*") || RESERVED.contains(name)) {
              error(
                  table,
                  "",
                  "needs a name of small letters, digits and underscores, other than "
                      + String.join(", ", RESERVED)
                      + ".");
            } else if (!kind.equals(sectors) && !seen.add(name)) {
              error(table, "", "has the name of a school.");
            }
          });
    }
  }

  private void checkSchools(List<LearningSpec.School> all) {
    for (LearningSpec.School school : all) {
      Options table = requireNonNull(schools.get(school.name()));
      if (school.forGraduates()
          && (school.degree() || all.stream().noneMatch(LearningSpec.School::degree))) {
        error(table, "for_graduates", "needs another school with a degree, and this one without.");
      }
      if (all.stream()
          .anyMatch(
              other ->
                  other.college().equals(school.college())
                      && (other.degree() != school.degree()
                          || other.forGraduates() != school.forGraduates()))) {
        error(table, "college", "has majors that differ in degree or for_graduates.");
      }
    }
  }

  private LearningSpec.Signal signal(LearningSpec.Signal signal, Options table, String key) {
    sources.put(signal.group(), new Source(table, key));
    return signal;
  }

  private LearningSpec.Job job(String name, Options job, boolean degrees) {
    String sector =
        job.text("sector", sectors.size() == 1 ? sectors.keySet().iterator().next() : name);
    String later = job.text("graduate_sector", sector);
    valid &=
        job.isOneOf("sector", sector, sectors.keySet())
            && job.isOneOf("graduate_sector", later, sectors.keySet());
    if (!degrees) {
      job.noEffect("graduate_sector", "no school gives a degree");
    }
    sources.put(LearningSpec.utilityOf(name), new Source(job, "utility"));
    return new LearningSpec.Job(
        name,
        job.number(
            "experience",
            1,
            e -> e >= 0 && 4 * e == Math.rint(4 * e),
            "a whole number of quarter years"),
        sector,
        degrees ? later : sector);
  }

  private List<String> terms(LearningSpec bare, String equation, Source source) {
    List<String> terms = written.apply(source);
    StateNames names = new StateNames(bare);
    try {
      terms.forEach(term -> names.check(equation, Formula.parseTerm(term)));
    } catch (DataException e) {
      error(source.table(), source.key(), String.valueOf(e.getMessage()));
    }
    return terms;
  }
}
