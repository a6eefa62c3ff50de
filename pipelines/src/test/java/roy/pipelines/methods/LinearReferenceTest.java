package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The linear cases of the independent values, with each kind of standard error that they give. */
class LinearReferenceTest {
  private static final double EXACT = 1e-8;
  private static final String CONTROLS =
      "exper + expersq + black + south + smsa + smsa66 + reg661 + reg662 + reg663 + reg664 + reg665 + reg666 + reg667 + reg668";

  /** The reference's name of each kind of error, and our options for it. */
  private static final Map<String, String> ERRORS =
      Map.of(
          "classical",
          "",
          "HC0",
          "vcov = 'hc0'",
          "HC1",
          "vcov = 'hc1'",
          "HC2",
          "vcov = 'hc2'",
          "HC3",
          "vcov = 'hc3'",
          "CR0",
          "cluster = ['$']\ncluster_correction = 'none'",
          "CR1",
          "cluster = ['$']\ncluster_correction = 'full'",
          "CR2",
          "cluster = ['$']\ncluster_correction = 'cr2'",
          "CR1_nested",
          "cluster = ['$']",
          "moulton",
          "cluster = ['$']\nvcov = 'moulton'");

  private record Check(Reference reference, String errors, String model) {}

  private final List<Check> checks = new ArrayList<>();
  private final StringBuilder study = new StringBuilder();
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private void data(Path file, String options, String sql) {
    study.append(
        "[data.d]\npath = '" + file + "'\n" + options + "\n[sample.s]\nsql = '''" + sql + " '''\n");
  }

  private void model(String name, String method, String formula, String options) {
    study.append(
        "[model."
            + name
            + "]\nmethod = '"
            + method
            + "'\nformula = '"
            + formula
            + "'\n"
            + (options.contains("sample =") ? "" : "sample = 's'\n")
            + options
            + "\n");
  }

  /** A model for each kind of error in the case, named after both. */
  private Reference expect(String id, String formula, String cluster, String options)
      throws IOException {
    Reference reference = Reference.of(id, EXACT);
    reference
        .node()
        .get("standard_errors")
        .fields()
        .forEachRemaining(
            kind -> {
              if (kind.getKey().startsWith("cluster_")) {
                kind.getValue()
                    .fieldNames()
                    .forEachRemaining(
                        inner ->
                            add(
                                reference,
                                kind.getKey() + "/" + inner,
                                formula,
                                options
                                    + "\n"
                                    + ERRORS
                                        .get(inner)
                                        .replace(
                                            "$", kind.getKey().substring("cluster_".length()))));
              } else {
                add(
                    reference,
                    kind.getKey(),
                    formula,
                    options + "\n" + ERRORS.get(kind.getKey()).replace("$", cluster));
              }
            });
    return reference;
  }

  private void add(Reference reference, String errors, String formula, String options) {
    String name =
        reference.node().get("id").asText()
            + "_"
            + errors.replace('/', '_').toLowerCase(Locale.ROOT);
    model(name, "regression", formula, options);
    checks.add(new Check(reference, errors, name));
  }

  private void run() throws IOException {
    work.study(study.toString()).run().expect(0);
    for (Check check : checks) {
      Estimates ours = work.estimates(check.model());
      check.reference().matches(check.errors(), ours).has("/n", ours.value("fit", "n"));
      String strength = "/statistics/first_stage_F/" + check.errors();
      if (check.reference().node().at(strength).isNumber()) {
        check.reference().has(strength, ours.values("first_stage_f")[0]);
      }
    }
  }

  @Test
  void card() throws IOException {
    data(Workspace.external("card/card.dta"), "", "select * from d");
    String one = "lwage ~ " + CONTROLS + " | educ ~ nearc4";
    String two = one + " + nearc2";
    Reference ols = expect("card_ols", "lwage ~ educ + " + CONTROLS, "", "");
    for (String id : List.of("nearc4", "nearc4_nearc2")) {
      expect("card_2sls_" + id, id.equals("nearc4") ? one : two, "", "");
    }
    Reference liml = expect("card_liml", two, "", "estimator = 'liml'");
    model("fuller", "regression", two, "estimator = 'liml'\nfuller = 1");
    model("gmm", "regression", two, "estimator = 'gmm'");
    String control = "estimators = ['control_function']\nbootstrap = 0\nrandom_degree = ";
    model("control", "nonparametric", one, control + 0);
    model("garen", "nonparametric", one, control + 1);
    run();

    ols.has("/statistics/r2", work.estimates("card_ols_hc0").value("fit", "r2"))
        .has("/statistics/sigma", work.estimates("card_ols_hc0").value("fit", "sigma"));
    for (String id : List.of("nearc4", "nearc4_nearc2")) {
      Estimates iv = work.estimates("card_2sls_" + id + "_classical");
      Reference.of("card_2sls_" + id, EXACT)
          .has("/statistics/partial_r2", iv.value("partial_r2", "educ"))
          .has("/statistics/wu_hausman_F", iv.value("tests", "endogeneity_f"));
      Reference set = Reference.of("card_anderson_rubin_" + id, EXACT);
      for (String term : List.of("F", "p", "lower", "upper")) {
        set.has("/estimates/" + term, iv.value("anderson_rubin", term.toLowerCase(Locale.ROOT)));
      }
    }
    Estimates over = work.estimates("card_2sls_nearc4_nearc2_classical");
    Reference.of("card_2sls_nearc4_nearc2", EXACT)
        .has("/statistics/sargan/stat", over.value("tests", "sargan"))
        .has("/statistics/sargan/p", over.value("tests", "sargan_p"))
        .has("/statistics/hansen_J/stat", over.value("tests", "hansen"))
        .has("/statistics/hansen_J/p", over.value("tests", "hansen_p"))
        .has("/statistics/gmm2_educ", work.estimates("gmm").value("coefficients", "educ"));
    // With one instrument, the effective F is the robust first-stage F.
    Reference.of("card_2sls_nearc4", EXACT)
        .has(
            "/statistics/first_stage_F/HC1",
            work.estimates("card_2sls_nearc4_hc1").value("tests", "effective_f"));
    Estimates fuller = work.estimates("fuller");
    liml.has("/statistics/kappa", work.estimates("card_liml_classical").value("fit", "kappa"))
        .has("/statistics/fuller1/kappa", fuller.value("fit", "kappa"))
        .has("/statistics/fuller1/educ", fuller.value("coefficients", "educ"))
        .has("/statistics/fuller1/se", fuller.get("coefficients", "educ").error());
    Estimates plain = work.estimates("control");
    Reference function =
        Reference.of("card_control_function", EXACT)
            .matches(
                "classical",
                name ->
                    plain.get("control_function_second_step", name.replace("vhat", "residual")));
    for (String term : List.of("educ", "vhat", "educ:vhat")) {
      function.has(
          "/statistics/garen_with_educ_x_vhat/" + term,
          work.estimates("garen")
              .value("control_function_second_step", term.replace("vhat", "residual")));
    }
  }

  @Test
  void angristAndLavy() throws IOException {
    data(
        Workspace.external("angrist_lavy/final5.dta"),
        "",
        """
        select *, c_size / (floor((c_size - 1) / 40) + 1) as func1, avgverb - 100 * (avgverb > 100)::integer as y
        from d where classize between 2 and 44 and c_size > 5 and c_leom = 1 and c_pik < 3 and verbsize > 0""");
    study.append(
        "[sample.near]\nsql = 'select * from s where c_size between 36 and 125 and (c_size + 4) % 40 < 10'\n");
    expect("angrist_lavy_table2_col1", "y ~ classize", "schlcode", "");
    expect("angrist_lavy_table2_col2", "y ~ classize + tipuach", "schlcode", "");
    expect("angrist_lavy_table2_col3", "y ~ classize + tipuach + c_size", "schlcode", "");
    expect("angrist_lavy_table4_col1", "y ~ tipuach | classize ~ func1", "schlcode", "");
    Reference headline =
        expect(
            "angrist_lavy_table4_col2", "y ~ tipuach + c_size | classize ~ func1", "schlcode", "");
    expect(
        "angrist_lavy_table4_col5",
        "y ~ tipuach | classize ~ func1",
        "schlcode",
        "sample = 'near'");
    model(
        "rule",
        "class_size",
        "y ~ tipuach + c_size | classize ~ rule",
        "enrolment = 'c_size'\nvcov = 'moulton'\ncluster = ['schlcode']");
    run();
    headline.matches("moulton", work.estimates("rule"));
  }

  @Test
  void starInKindergarten() throws IOException {
    data(
        Workspace.ROOT.resolve("data/raw/star.csv"),
        "text = ['gr', 'clad']",
        "select *, cltype = 'small' as small, cltype = 'reg+A' as aide from d where gr = 'K'");
    expect("star_k_itt", "I(read + math) ~ small + aide | sch", "", "");
    run();
  }

  @Test
  void starByClassSize() throws IOException {
    data(Workspace.external("star_mhe/STAR_MHE.rda"), "", "select * from d");
    expect("star_mhe_class_size", "pscore ~ cs", "classid", "");
    run();
  }

  @Test
  void collegeDistance() throws IOException {
    data(
        Workspace.ROOT.resolve("data/raw/college-distance.csv"),
        "",
        "select * replace (urban = 'yes' as urban), gender = 'female' as female, ethnicity = 'afam' as afam, ethnicity = 'hispanic' as hispanic from d");
    expect(
        "college_distance_2sls",
        "log(wage) ~ urban + female + afam + hispanic + unemp | education ~ distance",
        "",
        "");
    run();
  }

  @Test
  void malesWithFixedAndRandomEffects() throws IOException {
    data(
        Workspace.ROOT.resolve("data/raw/males.csv"),
        "",
        "select * replace (\"union\" = 'yes' as \"union\", married = 'yes' as married), exper * exper as expersq, ethn = 'black' as black, ethn = 'hisp' as hisp from d");
    expect("males_twfe", "wage ~ expersq + union + married | nr + year", "nr", "");
    for (String errors : List.of("classical", "CR0")) {
      String name = "random_" + errors.toLowerCase(Locale.ROOT);
      model(
          name,
          "multilevel",
          "wage ~ school + exper + expersq + union + married + black + hisp",
          "groups = ['nr']\nestimator = 'swamy_arora'\n" + ERRORS.get(errors).replace("$", "nr"));
      checks.add(new Check(Reference.of("males_random_effects", EXACT), errors, name));
    }
    run();
    Estimates random = work.estimates("random_classical");
    Reference.of("males_random_effects", EXACT)
        .has("/statistics/variances/idios", random.value("variances", "residual"))
        .has("/statistics/variances/id", random.value("variances", "nr"));
  }

  @Test
  void theReformOfMathematics() throws IOException {
    data(Workspace.external("math_reform/math_reform.rda"), "", "select * from d");
    Reference reference =
        expect(
            "math_reform_staggered_did", "incearn_ln ~ reform_math | state + class", "state", "");
    study.append(
        "[model.did]\nmethod = 'difference_in_differences'\nsample = 's'\noutcome = 'incearn_ln'\nid = 'state'\ntime = 'class'\ntreated = 'reform_math'\nbootstrap = 50\n");
    run();
    Estimate twoWay = work.estimates("did").get("effects", "two_way");
    reference.matches("CR1_nested", name -> twoWay);
  }

  @Test
  void theVoucherLottery() throws IOException {
    data(
        Workspace.external("paces/tab7.sas7bdat"),
        "",
        """
        select * from d where bog95smp + bog97smp + jam93smp > 0 and scyfnsh + finish6 + prscha_1 + rept6 + nrept + svy
          + inschl + finish7 + vouch0 + prsch_c + finish8 + prscha_2 + totscyrs + rept + sex2 is not null""");
    Reference reference =
        expect("paces_lottery_strata", "scyfnsh ~ bog97smp + jam93smp | usesch ~ vouch0", "", "");
    study.append(
        "[model.lot]\nmethod = 'lottery'\nsample = 's'\noutcomes = ['scyfnsh']\noffer = 'vouch0'\ntreatment = 'usesch'\nstrata = ['bog97smp', 'jam93smp']\n");
    run();
    Estimates ours = work.estimates("lot");
    reference
        .matches("HC1", name -> ours.get("complier_effect", "scyfnsh"))
        .has("/statistics/itt", ours.value("itt", "scyfnsh"))
        .has("/statistics/itt_se/HC1/vouch0", ours.get("itt", "scyfnsh").error())
        .has("/statistics/first_stage", ours.value("first_stage", "scyfnsh"));
  }

  @Test
  void arellanoAndBond() throws IOException {
    data(
        Workspace.ROOT.resolve("data/raw/empl-uk.csv"),
        "",
        """
        select firm, year, ln(emp) as n, ln(wage) as w, ln(capital) as k, ln(output) as ys,
          coalesce(lag(w) over f, 0) as w_L1, coalesce(lag(ys) over f, 0) as ys_L1
        from d window f as (partition by firm order by year)""");
    for (int steps = 1; steps <= 2; steps++) {
      model(
          "steps" + steps,
          "dynamic_panel",
          "n ~ w + w_L1 + k + ys + ys_L1",
          "id = 'firm'\ntime = 'year'\nlags = 2\nsteps = " + steps);
    }
    Reference second = Reference.of("empluk_arellano_bond_twosteps", 1e-7);
    run();
    UnaryOperator<String> term = name -> name.replace("n_L", "lag").replaceFirst("^19", "year19");
    Estimates one = work.estimates("steps1");
    Estimates two = work.estimates("steps2");
    Reference.of("empluk_arellano_bond_onestep", 1e-7)
        .matches("robust", name -> one.get("coefficients", term.apply(name)))
        .has("/n", one.value("fit", "n"));
    second
        .matches("robust", name -> two.get("coefficients", term.apply(name)))
        .matches("uncorrected", name -> two.get("uncorrected", term.apply(name)))
        .has("/statistics/hansen_J", two.value("tests", "hansen"))
        .has("/statistics/df", two.value("tests", "hansen_df"))
        .has("/statistics/ar1_z_robust", two.value("tests", "ar1_z"))
        .has("/statistics/ar2_z_robust", two.value("tests", "ar2_z"));
  }

  @Test
  void theSenateDiscontinuity() throws IOException {
    data(Workspace.external("senate/rdrobust_senate.csv"), "", "select * from d");
    study.append(
        "[model.hc1]\nmethod = 'discontinuity'\nsample = 's'\noutcome = 'vote'\nrunning = 'margin'\nbandwidth = 10\n[model.hc0]\nextends = 'hc1'\nvcov = 'hc0'\n");
    study.append(
        "[model.chosen]\nmethod = 'discontinuity'\nsample = 's'\noutcome = 'vote'\nrunning = 'margin'\n");
    run();
    Estimates ours = work.estimates("hc1");
    Reference.of("senate_rd_h10", EXACT)
        .has("/estimates/D", ours.value("effect", "conventional"))
        .has("/standard_errors/HC1_by_side/D", ours.get("effect", "conventional").error())
        .has("/standard_errors/HC0/D", work.estimates("hc0").get("effect", "conventional").error())
        .has("/statistics/n_left", ours.value("fit", "n_below"))
        .has("/statistics/n_right", ours.value("fit", "n_above"));
    // Calonico, Cattaneo, Farrell and Titiunik (2017) print a bandwidth of 17.7 and a jump of 7.41,
    // with another variance estimator.
    assertEquals(17.7, work.estimates("chosen").value("fit", "bandwidth"), 0.3);
    assertEquals(7.41, work.estimates("chosen").value("effect", "conventional"), 0.03);
  }
}
