package roy.econometrics.regression;

/** How an unclustered covariance is estimated (MacKinnon and White 1985). */
public enum Vcov {
  CLASSICAL,
  HC0,
  HC1,
  HC2,
  HC3,
  /** Classical errors, inflated for correlation within clusters (Moulton 1986). */
  MOULTON
}
