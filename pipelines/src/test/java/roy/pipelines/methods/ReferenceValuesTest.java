package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Numbers;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimates;

/** The independent values in the folder "reference" beside ROY_DATA_PATH. */
class ReferenceValuesTest {
  private static final List<String> MPRTES =
      List.of("MPRTE_Z_shift", "MPRTE_P_plus", "MPRTE_P_times");
  private static final List<String> OUR_MPRTES =
      List.of("mprte_index", "mprte_additive", "mprte_proportional");

  @TempDir Path folder;

  private static JsonNode reference(String name) throws IOException {
    return new ObjectMapper().readTree(Workspace.external("../reference/" + name).toFile());
  }

  private static String term(String theirs) {
    return theirs.equals("1") ? "(Intercept)" : theirs.replace('*', ':');
  }

  private static void relative(JsonNode expected, double actual, double tolerance) {
    assertEquals(expected.doubleValue(), actual, tolerance * Math.abs(expected.doubleValue()));
  }

  private static void coefficients(
      JsonNode values, JsonNode errors, Estimates ours, String group, double tolerance) {
    assertEquals(values.size(), ours.terms(group).size());
    values
        .fieldNames()
        .forEachRemaining(
            name -> relative(values.get(name), ours.value(group, term(name)), tolerance));
    errors
        .fieldNames()
        .forEachRemaining(
            name -> relative(errors.get(name), ours.get(group, term(name)).error(), tolerance));
  }

  private static void effects(
      JsonNode expected, Estimates ours, String group, String suffix, double tolerance) {
    for (int k = 0; k < 3; k++) {
      assertEquals(
          expected.get(MPRTES.get(k)).doubleValue(),
          ours.value(group, OUR_MPRTES.get(k) + suffix),
          tolerance);
    }
    for (String effect : List.of("ATE", "TT", "TUT")) {
      JsonNode value =
          expected.has(effect) ? expected.get(effect) : expected.get(effect + "_tilde");
      if (value != null) {
        assertEquals(
            value.doubleValue(),
            ours.value(group, effect.toLowerCase(Locale.ROOT) + suffix),
            tolerance);
      }
    }
  }

  private static void curve(JsonNode expected, Estimates ours, String group, double tolerance) {
    for (int percent = 1; percent < 100; percent++) {
      assertEquals(
          expected.get("mte_at_mean_x").get(percent).doubleValue(),
          ours.value(group, "mte_" + Numbers.fixed(percent / 100.0, 2)),
          tolerance);
    }
    effects(expected.get("plain_mean_x_weights"), ours, group, "_at_mean_x", tolerance);
  }

  private static void localIv(JsonNode expected, Estimates ours) {
    assertEquals(expected.get("n_kept").doubleValue(), ours.value("local_iv", "n"));
    curve(expected, ours, "local_iv", 1e-6);
    effects(expected.get("sample_weights"), ours, "local_iv", "", 1e-6);
    for (int k = 0; k < 12; k++) {
      assertEquals(
          expected.get("late_differences_table4b").get(k).doubleValue(),
          ours.values("local_iv_late")[k],
          1e-6);
    }
  }

  @Test
  void theBundledStudyPointedAtTheColumnsOfTheRealSample() throws IOException {
    JsonNode expected = reference("mte.json");
    Workspace work =
        new Workspace(folder)
            .study(Files.readString(Workspace.ROOT.resolve("studies/marginal-returns.toml")));
    work.write(
        "study.toml",
        work.read("study.toml")
            + "[model.biweight]\nextends = 'returns'\nkernel = 'biweight'\nestimators = ['local_iv']\n");
    String output =
        work.run(
                "--set",
                "data.nlsy.path='" + Workspace.external("chv/chv2011.csv") + "'",
                "--set",
                "model.returns.bootstrap=0")
            .expect(
                0,
                "several local maxima: -1863.3483 with an ATE of 0.0459; -1863.3877 with an ATE of 0.0035",
                "Weak instruments")
            .out();
    assertFalse(
        output.contains("simulated")
            || Files.readString(work.output("report.html")).contains("imulated")
            || Files.exists(work.output("recovery.csv")));
    Estimates ours = work.estimates("returns");

    JsonNode logit = expected.get("logit");
    coefficients(logit.get("coef"), logit.get("se"), ours, "propensity", 1e-8);
    logit
        .get("avg_derivative")
        .fields()
        .forEachRemaining(
            e -> relative(e.getValue(), ours.value("average_derivative", e.getKey()), 1e-8));
    relative(logit.get("loglik"), ours.value("first_stage", "loglik"), 1e-8);
    relative(
        logit.at("/instruments_joint/wald"), ours.value("first_stage", "instruments_chi2"), 1e-8);
    relative(
        logit.at("/instruments_joint/wald_p"), ours.value("first_stage", "instruments_p"), 1e-8);

    Map<String, String> linear =
        new HashMap<>(
            Map.of("ols", "/OLS", "iv_all", "/all_2sls", "iv_propensity", "/P_as_instrument"));
    Stream.of("pub4", "lwage5_17", "lurate_17", "tuit4c")
        .forEach(instrument -> linear.put("iv:" + instrument, "/interacted/" + instrument));
    linear.forEach(
        (term, path) -> {
          relative(expected.at("/ols_iv" + path + "/estimate"), ours.value("linear", term), 1e-8);
          relative(
              expected.at("/ols_iv" + path + "/se_hc0"), ours.get("linear", term).error(), 1e-8);
        });

    JsonNode normal = expected.get("normal");
    relative(normal.get("loglik"), ours.value("normal", "loglik"), 1e-10);
    coefficients(normal.get("delta1"), normal.get("se_delta1"), ours, "normal_treated", 1e-5);
    coefficients(normal.get("delta0"), normal.get("se_delta0"), ours, "normal_untreated", 1e-5);
    coefficients(normal.get("gamma"), normal.get("se_gamma"), ours, "normal_choice", 1e-5);
    relative(normal.get("sigma1V_minus_sigma0V"), ours.value("normal", "selection_slope"), 1e-6);
    relative(
        normal.get("se_sigma1V_minus_sigma0V"),
        ours.get("normal", "selection_slope").error(),
        1e-6);
    effects(normal, ours, "normal", "", 1e-7);
    curve(normal, ours, "normal", 1e-7);

    JsonNode semiparametric = expected.get("semiparametric");
    localIv(semiparametric, ours);
    localIv(expected.at("/semiparametric_variants/biweight_both"), work.estimates("biweight"));
    effects(semiparametric.get("index_weights_joint"), ours, "local_iv_index", "", 1e-4);
    effects(semiparametric.get("index_weights_per_x"), ours, "local_iv_index", "_per_x", 1e-4);
  }

  @Test
  void theStudyOfCardsData() throws IOException {
    JsonNode cases = reference("regression.json");
    Workspace work =
        new Workspace(folder)
            .study(
                Files.readString(Workspace.ROOT.resolve("studies/college-proximity.toml"))
                    .replace("exper^2", "expersq"));
    work.environment.put("ROY_DATA_PATH", Workspace.external("card").toString());
    work.run("--set", "model.returns.bootstrap=0").expect(0);
    coefficients(
        cases.at("/0/estimates"),
        cases.at("/0/standard_errors/classical"),
        work.estimates("ols"),
        "coefficients",
        1e-8);
    coefficients(
        cases.at("/1/estimates"),
        cases.at("/1/standard_errors/classical"),
        work.estimates("iv"),
        "coefficients",
        1e-8);
    relative(
        cases.at("/1/statistics/first_stage_F/classical"),
        work.estimates("iv").value("first_stage_f", "educ"),
        1e-8);
    assertEquals(
        List.of("model", "group", "term", "published", "estimate", "source"),
        work.csv("published.csv").names());
    relative(cases.at("/1/estimates/educ"), work.csv("published.csv").numbers("estimate")[0], 1e-8);
  }
}
