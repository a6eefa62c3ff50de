package roy.stages.contract;

import java.util.Locale;

/** The phases of a study, in the order in which data moves through them. */
public enum Phase {
  CLEAN,
  FIRST_STAGE,
  STRUCTURAL,
  COUNTERFACTUAL,
  REPORT;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
