package roy.stages.disclosure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.Table;
import roy.stages.estimates.Estimates;

/**
 * What is known about the estimates of one model or policy. A named parameter in a plain group is
 * taken to rest on the whole sample. Points of curves, and groups with a dot in their name,
 * describe cells of unknown size, and are withheld unless something is declared of them here.
 */
public final class Aggregates {
  /** Counts the people behind some estimates. */
  @FunctionalInterface
  public interface Counter {
    /** Gives each one's count under its group and term. */
    Estimates count(Table sample, People people, Estimates estimates);
  }

  private final String owner;
  private final String sample;
  private final List<Pattern> implied = new ArrayList<>();
  private final List<Pattern> vouched = new ArrayList<>();
  private Counter counter = (table, people, estimates) -> new Estimates();
  private Optional<Aggregates> model = Optional.empty();
  private boolean opaque;
  private boolean apart;

  public Aggregates(String owner, String sample) {
    this.owner = owner;
    this.sample = sample;
  }

  /**
   * Declares that the groups which match follow from the model's parameters, and describe no cell
   * of the data.
   */
  public void implied(String groups) {
    implied.add(Pattern.compile(groups));
  }

  /** For groups whose terms are the cells of one total. */
  public void counted(Counter people) {
    counter = people;
  }

  /** For estimates of which none gives another back. */
  public void countedApart(Counter people) {
    counter = people;
    apart = true;
  }

  boolean hasCellsOfOneTotal() {
    return !apart;
  }

  public boolean isOpaque() {
    return root().opaque;
  }

  /** Notes the author's word that groups are aggregates. A star stands for any characters. */
  public void vouched(String groups) {
    Stream.of(groups, groups.replaceFirst("\\.\\*$", ""))
        .forEach(own -> vouched.add(Pattern.compile(Pattern.quote(own).replace("*", "\\E.*\\Q"))));
  }

  /** Says that nothing is known of any group, as of a script's. */
  public void opaque() {
    opaque = true;
  }

  /** Makes a policy share what is known of its model. */
  public void follow(Aggregates other) {
    model = Optional.of(other);
  }

  /** That of the model whose cells count: itself, or a policy's model. */
  public Aggregates root() {
    return model.map(Aggregates::root).orElse(this);
  }

  public String owner() {
    return owner;
  }

  public String sample() {
    return sample;
  }

  public boolean isOnTheAuthorsWord() {
    return !vouched.isEmpty();
  }

  Counter counter() {
    return counter;
  }

  boolean isVouched(String group) {
    return vouched.stream().anyMatch(groups -> groups.matcher(group).matches());
  }

  boolean isKnown(String group, String term) {
    boolean plain = !group.contains(".") && !term.matches("-?[\\d.]+(e-?\\d+)?");
    return isVouched(group)
        || (!root().opaque
            && (plain
                || root().implied.stream().anyMatch(groups -> groups.matcher(group).matches())));
  }
}
