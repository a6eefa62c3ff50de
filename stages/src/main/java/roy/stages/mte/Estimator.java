package roy.stages.mte;

import java.io.Serializable;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import roy.data.Table;
import roy.econometrics.mte.CommonTerms;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Support;
import roy.stages.checks.Searches;
import roy.stages.estimates.Estimates;

/**
 * A way to estimate the MTE. Each is a record, so its options and its code enter the keys of its
 * own stages and of no others.
 *
 * <p>Its results hold the rows of estimates.csv, and in groups whose names start with a point, the
 * parameters that later stages need.
 */
interface Estimator extends Serializable {
  /** The table with the parameters. */
  String PARAMETERS = "parameters";

  String CHOICE = ".choice";
  String GAIN = ".gain";
  String CURVE = ".curve";

  /** The ends of the first stage's support. */
  String SUPPORT = ".support";

  String name();

  /** Estimates on the whole sample, given the first stage's parameters. */
  Estimates fit(MteDesign design, Estimates firstStage, double years, Consumer<String> warnings);

  /** Prepares to estimate on resamples, given the parameters of {@link #fit}. */
  Function<MteSample, Estimates> replicator(MteDesign design, Estimates parameters, double years);

  MteModel model(Estimates parameters);

  /** The sample with the common controls and fixed effects taken out of its outcome. */
  default MteSample net(MteSample sample, Estimates parameters) {
    MteModel model = model(parameters);
    return CommonTerms.netOfSmooth(
        sample, sample.propensity(model.link(), model.choice()).probabilities());
  }

  static Support support(Estimates parameters) {
    double[] ends = parameters.values(SUPPORT);
    return new Support(ends[0], ends[1]);
  }

  static boolean isParameter(String group) {
    return group.startsWith(".");
  }

  /** Results as the tables of a stage. */
  static Map<String, Table> tables(Estimates results) {
    Estimates shown = new Estimates();
    Estimates parameters = new Estimates();
    Estimates search = new Estimates();
    results.forEach(
        (group, term, estimate) ->
            (group.startsWith(Searches.TABLE) ? search : isParameter(group) ? parameters : shown)
                .put(group, term, estimate));
    return results.tablesWith(
        Map.of(
            Estimates.TABLE,
            shown.toTable(),
            PARAMETERS,
            parameters.toTable(),
            Searches.TABLE,
            search.toTable()));
  }
}
