package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Folders;
import roy.data.Sha256;
import roy.pipelines.Shell;
import roy.pipelines.Workspace;

class PackageTest {
  private static final String SECRET = "98765.4321";

  @Test
  void aPackageHoldsNoRestrictedRowAndReplicatesOnceTheDataIsThere(@TempDir Path folder)
      throws IOException, InterruptedException {
    Workspace work = new Workspace(Files.createDirectory(folder.resolve("author")));
    Path pupils =
        work.write(
            "../vault/pupils.csv",
            "teacher,x,y\n"
                + IntStream.range(0, 40)
                    .mapToObj(
                        k ->
                            "Canary"
                                + k % 4
                                + ","
                                + k % 7
                                + ","
                                + (k == 0 ? SECRET : k * k % 11)
                                + "\n")
                    .collect(Collectors.joining()));
    work.write("../vault/towns.csv", "a,b\n1,2\n2,5\n3,5\n");
    work.write("sql/clean.sql", "select * from pupils");
    work.study(
        """
        title = "Teachers"
        [package]
        rights = "We may use this data."
        [data.pupils]
        path = "../vault/pupils.csv"
        access = "restricted"
        obtain = "Apply to the ministry."
        [data.towns]
        path = "../vault/towns.csv"
        export = ["csv"]
        [sample.s]
        sql_file = "sql/clean.sql"
        export = ["csv"]
        [model.m]
        method = "regression"
        sample = "s"
        formula = "y ~ x | teacher"
        effects = true
        [table.each]
        models = ["m"]
        rows = [{ group = "effects.teacher" }, { group = "coefficients" }]
        """);
    work.roy(work.arguments("package", "--zip")).expect(0, "missing: the authors");
    assertTrue(Files.readString(work.output("report.html")).contains("Canary1"));
    Path top = work.output("../study-package").normalize();
    for (Path file :
        Folders.files(top).stream()
            .filter(file -> !file.startsWith(top.resolve("program")))
            .toList()) {
      assertFalse(
          Pattern.compile("Canary|98765\\.4|" + Pattern.quote(folder.toString()))
              .matcher(Files.readString(file, StandardCharsets.ISO_8859_1))
              .find(),
          file.toString());
    }
    assertTrue(
        Files.exists(top.resolve("exhibits/samples/towns.csv"))
            && Files.exists(top.resolve("sql/clean.sql")));
    String readme = Files.readString(top.resolve("README.md"));
    assertEquals(
        List.of(
            "Overview",
            "Data availability and provenance",
            "Dataset list",
            "Computational requirements",
            "Description of programs",
            "Instructions to replicators",
            "List of tables and figures",
            "References"),
        readme
            .lines()
            .filter(line -> line.startsWith("## "))
            .map(line -> line.substring(3))
            .toList());
    assertTrue(
        readme.matches(
            "(?s).*Authors: \\*\\*Missing.*We may use this data.*Apply to the ministry.*Memory: \\d.*save it as `moved/data.pupils/pupils.csv`.*"),
        readme);
    JsonNode graph =
        new ObjectMapper().readTree(top.resolve("ro-crate-metadata.json").toFile()).get("@graph");
    Set<String> described = new HashSet<>();
    graph.forEach(entity -> described.add(entity.get("@id").asText()));
    assertTrue(
        graph.findValuesAsText("@id").stream()
            .allMatch(id -> id.startsWith("http") || described.contains(id)));

    Path zip = top.resolveSibling("study-package.zip");
    String hash = Sha256.of(zip);
    work.run("--force").expect(0);
    work.roy(work.arguments("package", "--zip")).expect(0);
    assertEquals(hash, Sha256.of(zip));
    Files.writeString(top.resolve("README.md"), "My own words.");
    work.roy(work.arguments("package")).expect(2, "edited since");

    Workspace.program("make");
    Shell editor = new Shell(Files.move(top, folder.resolve("the editor's")));
    Files.delete(folder.resolve("vault/towns.csv"));
    editor.run("make replicate").expect(2, "Apply to the ministry.");
    editor
        .run(
            "mkdir moved/data.pupils; mv '"
                + pupils
                + "' moved/data.pupils; make replicate OUT=../report")
        .expect(0, "4 identical, 0 within tolerance, 0 different.", "m ran in");
    editor
        .run("test ! -e .roy; test ! -e output; grep -q 'Apache License' program/THIRD-PARTY.txt")
        .expect(0);
  }
}
