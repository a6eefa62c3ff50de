package roy.data.read;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.layout.Layout;
import roy.data.layout.Layouts;
import roy.data.layout.StataDictionary;

/** A zip or tar file. Its members are read in place, and nothing is unpacked to disk. */
abstract class Archive implements Closeable {
  private static final List<String> SET_UP_FILES = List.of(".xml", ".dct", ".sps", ".sas", ".do");

  /** In alphabetical order. */
  abstract Set<String> names();

  abstract ByteSource member(String name);

  /** The name of a member, whatever its case. */
  final Optional<String> spelling(String name) {
    return names().contains(name)
        ? Optional.of(name)
        : names().stream().filter(name::equalsIgnoreCase).findFirst();
  }

  /**
   * Reads every member through, which proves a workbook whole and within the limit before it is
   * parsed.
   */
  final void check(long most) throws IOException {
    long total = 0;
    for (String name : names()) {
      try (InputStream in = Compression.limited(member(name).open(), most - total)) {
        total += in.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  /**
   * The member asked for, or else the only one with data. An NLS download has that in several
   * forms.
   */
  final String choose(String wanted) throws IOException {
    if (!wanted.isEmpty()) {
      List<String> byBaseName =
          names().stream().filter(name -> name.endsWith("/" + wanted)).toList();
      return byBaseName.size() == 1 && !names().contains(wanted)
          ? byBaseName.get(0)
          : Choice.of("member", wanted, List.copyOf(names()), "member");
    }
    if (names().contains("content.xml")) {
      throw new DataException(
          "This is an OpenDocument file (.ods), which Roy does not read. Save it as .xlsx or .csv.");
    }
    List<String> files = names().stream().filter(name -> !FileNames.isClutter(name)).toList();
    List<String> data = new ArrayList<>();
    for (String name : files) {
      boolean pointsElsewhere =
          name.endsWith(".dct")
              && !StataDictionary.dataFile(TextEncoding.decodeText(member(name).head(1 << 16)))
                  .isEmpty();
      if (files.size() == 1 || (FileNames.isData(name) && !pointsElsewhere)) {
        data.add(name);
      }
    }
    if (data.isEmpty()) {
      throw new DataException(
          "The archive has no data file that Roy can tell by its name. Name one with member.");
    }
    String stem = FileNames.stem(data.get(0));
    if (data.stream().map(FileNames::stem).distinct().count() == 1
        && (codebook(data.get(0)).isPresent() || names().contains(stem + ".dct"))) {
      return Stream.of(".dct", ".csv")
          .map(stem::concat)
          .filter(data::contains)
          .findFirst()
          .orElse(data.get(0));
    }
    return Choice.of("member", "", data, "data file");
  }

  /** The NLS codebook beside a member. */
  final Optional<ByteSource> codebook(String member) {
    return beside(member, Codebook.ENDINGS).stream().findFirst().map(this::member);
  }

  /** The first layout that a set-up file beside a member gives. */
  final Optional<Layout> layout(String member, Remarks remarks) throws IOException {
    List<String> candidates =
        codebook(member).isPresent()
            ? List.of()
            : beside(
                member,
                member.matches("(?i).*\\.(dat|txt|asc|raw)(\\.\\w+)?")
                    ? SET_UP_FILES
                    : List.of(".xml"));
    List<String> faults = new ArrayList<>();
    for (String name : candidates) {
      try {
        Optional<Layout> layout = Layouts.parse(Codebook.text(member(name)));
        if (layout.isPresent()) {
          return layout;
        }
      } catch (DataException e) {
        faults.add("The member " + name + " is not used. " + e.getMessage());
      }
    }
    faults.forEach(remarks::warn);
    return Optional.empty();
  }

  private List<String> beside(String member, List<String> endings) {
    return endings.stream()
        .map(FileNames.stem(member)::concat)
        .filter(name -> names().contains(name) && !name.equals(member))
        .toList();
  }
}
