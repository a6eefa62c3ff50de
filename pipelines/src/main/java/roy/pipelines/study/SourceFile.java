package roy.pipelines.study;

import java.nio.file.Path;
import roy.stages.contract.Place;

/**
 * A file of a source: its data, one of several, or a codebook.
 *
 * @param declared where the study says that it is
 * @param found where it is, or else the declared place
 * @param hash its SHA-256, or empty if it was not found
 * @param expectedHash the one that the study gives, or empty
 * @param url where it can be downloaded, or empty
 * @param set the option that names it
 */
public record SourceFile(
    String name,
    Place place,
    Path declared,
    Path found,
    String hash,
    String expectedHash,
    String url,
    Access access,
    String citation,
    String licence,
    String obtain,
    FileSet set) {
  /** The name of the source that it belongs to. */
  public String source() {
    return name.replaceFirst("\\..*", "");
  }

  public boolean restricted() {
    return access.restricted();
  }

  /** Says that the file is missing, and how to get it. */
  public String howToGet(Path study) {
    String advice;
    if (!url.isEmpty()) {
      advice = "Download it with: roy fetch " + study;
    } else if (restricted()) {
      advice =
          "Its access is restricted"
              + (citation.isEmpty() ? "" : " (" + citation + ")")
              + ". Obtain it from its holder, and put it there."
              + (obtain.isEmpty() ? "" : " " + obtain);
    } else {
      advice = "Put it there, correct the path, or list its folder in ROY_DATA_PATH.";
    }
    return "data."
        + source()
        + " needs the file "
        + declared
        + ", which is not there.\n  "
        + advice;
  }
}
