package roy.stages.paper;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import roy.reports.Caption;
import roy.stages.options.Options;

/** The words that the study gives one of its tables or figures. */
public record Heading(String title, String counterpart, List<String> notes)
    implements Serializable {
  static Heading read(String name, Options options) {
    return new Heading(
        options.text("title", name), options.text("counterpart", ""), options.texts("notes"));
  }

  /** The study's notes follow those that Roy writes. */
  Caption caption(String id, List<String> own) {
    return Caption.of(id, title)
        .after(counterpart)
        .note(Stream.concat(own.stream(), notes.stream()).toArray(String[]::new));
  }

  /**
   * What some models say of their errors and weights. Where they differ, each sentence names its
   * places.
   */
  static List<String> notesOf(List<List<ModelFacts>> columns) {
    List<String> notes = new ArrayList<>();
    for (Function<ModelFacts, String> kind :
        List.<Function<ModelFacts, String>>of(ModelFacts::errorsNote, ModelFacts::weightsNote)) {
      Map<String, Set<String>> places = new LinkedHashMap<>();
      for (int k = 0; k < columns.size(); k++) {
        String number = "(" + (k + 1) + ")";
        boolean mixed = columns.get(k).stream().map(kind).distinct().count() > 1;
        columns
            .get(k)
            .forEach(
                model ->
                    places
                        .computeIfAbsent(kind.apply(model), note -> new LinkedHashSet<>())
                        .add(mixed ? "Some rows" : number));
      }
      places.forEach(
          (note, own) ->
              notes.add(
                  places.size() == 1 || note.isEmpty()
                      ? note
                      : (own.contains("Some rows")
                              ? "In some rows"
                              : "Column" + (own.size() > 1 ? "s " : " ") + String.join(", ", own))
                          + ": "
                          + note));
    }
    return notes;
  }
}
