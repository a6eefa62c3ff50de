package roy.econometrics.equilibrium;

import java.io.Serializable;

/**
 * A lasting policy, which comes as a surprise.
 *
 * @param subsidy money for each year at college
 * @param progressivity τ, where earnings y leave a multiple of y^(1 − τ)
 * @param spending the rise in public spending, as a share of the baseline's
 * @param taxRate the rate at reference earnings wherever it does not balance the budget
 */
public record Reform(
    int start,
    double subsidy,
    double progressivity,
    double spending,
    double taxRate,
    boolean balanced)
    implements Serializable {
  static Reform none(Economy economy) {
    return new Reform(Integer.MIN_VALUE / 2, 0, 0, 0, economy.setting().taxRate(), false);
  }
}
