package roy.stages.audit;

import java.io.Serializable;
import roy.stages.formula.Term;

/**
 * A quantity that an audit puts first.
 *
 * @param group a group, or with a dot at its end, the first few groups that begin so
 * @param term empty for the group's first few terms, apart from the intercept
 * @param label its words; for several terms or groups, what stands before their names
 */
public record Headline(String group, String term, String label) implements Serializable {
  boolean matches(String otherGroup, String otherTerm) {
    return (group.endsWith(".") ? otherGroup.startsWith(group) : otherGroup.equals(group))
        && (term.isEmpty() ? !otherTerm.equals(Term.INTERCEPT) : otherTerm.equals(term));
  }

  /** The words for an estimate that it matches. */
  String labelOf(String otherGroup, String otherTerm) {
    return label + otherGroup.substring(group.length()) + (term.isEmpty() ? otherTerm : "");
  }
}
