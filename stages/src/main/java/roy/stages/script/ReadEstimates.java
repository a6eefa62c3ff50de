package roy.stages.script;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;
import roy.stages.linear.FitRegression;
import roy.stages.method.Sample;

/** Takes a script's output as estimates, if it has the columns of some. */
record ReadEstimates() implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Table output = context.input(Sample.DATA);
    Estimates rows = new Estimates();
    if (!output.has("term") || !output.has("estimate")) {
      context.warn(
          "The output lacks the columns term and estimate, so the report shows none of it. It is stored, and roy query reads it.");
      return Map.of(Estimates.TABLE, rows.toTable());
    }
    List<double[]> parts =
        Stream.of("estimate", "std_error", "conf_low", "conf_high")
            .map(
                name ->
                    output.has(name)
                        ? ModelSample.numbers(output, name)
                        : Vectors.constant(output.rows(), Double.NaN))
            .toList();
    for (int row = 0; row < output.rows(); row++) {
      String group = output.has("group") ? output.text("group", row) : FitRegression.COEFFICIENTS;
      String term = output.text("term", row);
      if (rows.get(group, term).exists()) {
        throw new DataException(
            "The output has the term \"%s\" twice in the group \"%s\".", term, group);
      }
      rows.put(
          group,
          term,
          output.has("conf_low")
              ? new Estimate(
                  parts.get(0)[row], parts.get(1)[row], parts.get(2)[row], parts.get(3)[row])
              : Estimate.of(parts.get(0)[row], parts.get(1)[row]));
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
