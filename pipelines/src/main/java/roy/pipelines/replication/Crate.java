package roy.pipelines.replication;

import static roy.pipelines.output.Json.object;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.pipelines.output.Json;
import roy.pipelines.study.Authorship;
import roy.pipelines.study.SourceFile;
import roy.pipelines.study.Study;

/**
 * Describes a package as an RO-Crate 1.1, with the run as a CreateAction. What the study does not
 * say is left out.
 */
final class Crate {
  static final String FILE = "ro-crate-metadata.json";
  private static final String SPECIFICATION = "https://w3id.org/ro/crate/1.1";

  private Crate() {}

  private static Map<String, Object> link(String id) {
    return object("@id", id);
  }

  private static String id(String path) {
    return URLEncoder.encode(path, StandardCharsets.UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  private static List<Map<String, Object>> links(Stream<String> paths) {
    return paths.distinct().map(path -> link(id(path))).toList();
  }

  static String describe(Study study, Inputs inputs, Contents contents, String lock) {
    Authorship about = study.authorship();
    List<String> files =
        contents.hashes().keySet().stream()
            .filter(path -> !path.startsWith(Program.FOLDER))
            .toList();
    List<Map<String, Object>> graph = new ArrayList<>();
    graph.add(
        object(
            "@id",
            FILE,
            "@type",
            "CreativeWork",
            "conformsTo",
            link(SPECIFICATION),
            "about",
            link("./")));
    graph.add(
        object(
            "@id",
            "./",
            "@type",
            "Dataset",
            "name",
            study.title(),
            "description",
            ("A replication package, written by Roy. "
                    + (about.date().isEmpty()
                        ? "Its date of publication is missing, as the study gives none. "
                        : "")
                    + study.report().description())
                .strip(),
            "datePublished",
            about.date(),
            "license",
            about.licence(),
            "author",
            IntStream.range(0, about.authors().size())
                .mapToObj(k -> link("#author-" + (k + 1)))
                .toList(),
            "hasPart",
            links(Stream.concat(files.stream(), Stream.of(Program.FOLDER))),
            "mentions",
            link("#run")));
    IntStream.range(0, about.authors().size())
        .forEach(
            k ->
                graph.add(
                    object(
                        "@id",
                        "#author-" + (k + 1),
                        "@type",
                        "Person",
                        "name",
                        about.authors().get(k))));
    graph.add(
        object(
            "@id",
            Program.FOLDER,
            "@type",
            List.of("Dataset", "SoftwareApplication"),
            "name",
            "Roy",
            "version",
            Study.ROY_VERSION));
    List<Map<String, Object>> read =
        new ArrayList<>(
            links(
                Stream.concat(
                    Stream.of(String.valueOf(study.file().getFileName())),
                    inputs.programs().stream())));
    Map<String, SourceFile> sources = new HashMap<>();
    for (SourceFile file : study.files().values()) {
      sources.put(inputs.placeOf(file), file);
      read.add(
          link(
              inputs.isWithheld(file)
                  ? "#restricted-" + id(file.name())
                  : id(inputs.placeOf(file))));
      if (inputs.isWithheld(file)) {
        graph.add(
            object(
                "@id",
                "#restricted-" + id(file.name()),
                "@type",
                "CreativeWork",
                "name",
                file.name(),
                "description",
                file.citation(),
                "conditionsOfAccess",
                ("Restricted, and not in this package. " + file.obtain()).strip(),
                "sha256",
                file.hash()));
      }
    }
    graph.add(
        object(
            "@id",
            "#run",
            "@type",
            "CreateAction",
            "name",
            "The run that gave the exhibits and the lock file",
            "instrument",
            link(Program.FOLDER),
            "object",
            read.stream().distinct().toList(),
            "result",
            links(
                files.stream()
                    .filter(
                        path -> path.startsWith(ReplicationPackage.EXHIBITS) || path.equals(lock))),
            "actionStatus",
            link("http://schema.org/CompletedActionStatus")));
    for (String path : files) {
      Optional<SourceFile> source = Optional.ofNullable(sources.get(path));
      graph.add(
          object(
              "@id",
              id(path),
              "@type",
              "File",
              "name",
              path,
              "contentSize",
              Long.toString(contents.bytes(path)),
              "sha256",
              contents.hashes().getOrDefault(path, ""),
              "description",
              source.map(SourceFile::citation).orElse(""),
              "license",
              source.map(SourceFile::licence).orElse(""),
              "url",
              source.map(SourceFile::url).orElse("")));
    }
    graph.forEach(
        entity -> entity.values().removeIf(value -> value.equals("") || value.equals(List.of())));
    return Json.write(
            object(
                "@context",
                List.of(SPECIFICATION + "/context", object("sha256", "http://schema.org/sha256")),
                "@graph",
                graph),
            true)
        + "\n";
  }
}
