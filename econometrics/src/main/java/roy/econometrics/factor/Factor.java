package roy.econometrics.factor;

import java.io.Serializable;

/**
 * An unobserved trait, drawn from a mixture of normals with mean zero (equation 24).
 *
 * @param known whether people know it when they choose (section 6)
 */
public record Factor(String name, int components, boolean known) implements Serializable {}
