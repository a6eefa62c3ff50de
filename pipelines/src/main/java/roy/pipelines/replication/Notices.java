package roy.pipelines.replication;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * The licences of the libraries that Roy comes with, from what the build found in their POMs and
 * from their jars.
 */
public final class Notices {
  static final String FILE = "THIRD-PARTY.txt";

  private static final Pattern TEXT =
      Pattern.compile(
          "(?i)(META-INF/(licenses/)?)?([\\w.-]*-)?(LICEN[CS]E|NOTICE|COPYING)[\\w.-]*(?<!\\.class)");
  private static final String RULE = "\n" + "=".repeat(100) + "\n";

  /** The standard texts, by their folder among the resources. Many jars only name their licence. */
  private static final Map<String, String> STANDARD =
      new TreeMap<>(
          Map.of(
              "apache_v2/license.txt",
              "The Apache License, version 2.0",
              "mit/license.txt.ftl",
              "The MIT License",
              "bsd_2/license.txt.ftl",
              "The BSD License with two clauses",
              "bsd_3/license.txt.ftl",
              "The BSD License with three clauses"));

  private Notices() {}

  public static String of(List<Path> classPath) throws IOException {
    Map<String, String> declared = new HashMap<>();
    for (URL list :
        Collections.list(
            Notices.class.getClassLoader().getResources("META-INF/roy/libraries.txt"))) {
      text(list)
          .lines()
          .filter(line -> line.contains("\t"))
          .forEach(
              line ->
                  declared.put(
                      line.replaceFirst("\t.*", ""),
                      line.replaceFirst("^[^\t]*\t", "").replace("\t", "\n  ")));
    }
    StringBuilder notices =
        new StringBuilder(
            "Roy comes with these libraries, each under its own licence. None is stated for Roy itself.\n\n");
    Map<String, List<String>> texts = new LinkedHashMap<>();
    for (Path jar :
        classPath.stream()
            .filter(entry -> String.valueOf(entry.getFileName()).matches("(?!roy).*\\.jar"))
            .sorted(Comparator.comparing(Path::getFileName))
            .toList()) {
      String name = String.valueOf(jar.getFileName());
      notices
          .append(name)
          .append("\n  ")
          .append(
              declared.getOrDefault(name, "It was added to Roy, which does not know its licence."))
          .append('\n');
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        for (ZipEntry entry :
            zip.stream().filter(own -> TEXT.matcher(own.getName()).matches()).toList()) {
          try (InputStream in = zip.getInputStream(entry)) {
            texts
                .computeIfAbsent(
                    new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r", "").strip(),
                    text -> new ArrayList<>())
                .add(name + ": " + entry.getName());
          }
        }
      }
    }
    for (Map.Entry<String, String> licence : STANDARD.entrySet()) {
      URL standard =
          Notices.class.getClassLoader().getResource("META-INF/licenses/" + licence.getKey());
      if (standard != null) {
        notices
            .append(RULE)
            .append(licence.getValue())
            .append(RULE)
            .append(
                text(standard)
                    .replaceAll("(?s)<#--.*?-->", "")
                    .replaceAll("\\$\\{[^}]*}", "the holders named with each library above")
                    .strip())
            .append('\n');
      }
    }
    texts.forEach(
        (text, places) ->
            notices
                .append(RULE)
                .append(String.join("\n", places))
                .append(RULE)
                .append(text)
                .append('\n'));
    return notices.toString();
  }

  private static String text(URL resource) throws IOException {
    try (InputStream in = resource.openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
