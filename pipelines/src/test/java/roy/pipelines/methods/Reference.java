package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.function.Function;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** One case of the independent values in reference/regression.json, beside ROY_DATA_PATH. */
record Reference(JsonNode node, double tolerance) {
  static Reference of(String id, double tolerance) throws IOException {
    for (JsonNode node :
        new ObjectMapper().readTree(Workspace.external("../reference/regression.json").toFile())) {
      if (node.get("id").asText().equals(id)) {
        return new Reference(node, tolerance);
      }
    }
    throw new AssertionError("no case " + id);
  }

  /** Compares the number at a JSON pointer, relative to its size. */
  Reference has(String pointer, double actual) {
    JsonNode expected = node.at(pointer);
    assertTrue(expected.isNumber(), pointer);
    assertEquals(
        expected.doubleValue(),
        actual,
        tolerance * Math.abs(expected.doubleValue()),
        node.get("id") + pointer);
    return this;
  }

  /** Compares every estimate, and every standard error of one kind. */
  Reference matches(String errors, Function<String, Estimate> ours) {
    JsonNode given = node.at("/standard_errors/" + errors);
    assertTrue(given.size() > 0, errors);
    node.get("estimates")
        .fieldNames()
        .forEachRemaining(name -> has("/estimates/" + name, ours.apply(name).value()));
    given
        .fieldNames()
        .forEachRemaining(
            name -> has("/standard_errors/" + errors + "/" + name, ours.apply(name).error()));
    return this;
  }

  Reference matches(String errors, Estimates ours) {
    return matches(errors, name -> ours.get("coefficients", name));
  }
}
