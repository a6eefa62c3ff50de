package roy.pipelines.methods;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimates;

/** The cases of the independent values that maximise a likelihood. */
class LikelihoodReferenceTest {
  private static final double TOLERANCE = 1e-5;
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private void run(String file, String options, String sql, String models) throws IOException {
    work.study(
            "[data.d]\npath = '"
                + Workspace.ROOT.resolve("data/raw/" + file)
                + "'\n"
                + options
                + "\n[sample.s]\nsql = '''"
                + sql
                + " '''\n"
                + models)
        .run()
        .expect(0);
  }

  private static Reference reference(String id, Estimates ours) throws IOException {
    return Reference.of(id, TOLERANCE)
        .has("/statistics/loglik", ours.value("fit", "loglik"))
        .has("/n", ours.value("fit", "n"));
  }

  @Test
  void mroz() throws IOException {
    run(
        "mroz.csv",
        "",
        """
        select participation = 'yes' as lfp, (fincome - wage * hours) / 1000 as nwifeinc, case when lfp then ln(wage) end as lwage,
          education as educ, experience as exper, exper * exper as expersq, age, youngkids as kids5, oldkids as kids618 from d""",
        """
        [model.probit]
        method = 'choice'
        sample = 's'
        model = 'probit'
        formula = 'lfp ~ nwifeinc + educ + exper + expersq + age + kids5 + kids618'
        [model.heckman]
        method = 'selection'
        sample = 's'
        outcome = 'lwage ~ educ + exper + expersq'
        selection = 'lfp ~ nwifeinc + educ + exper + expersq + age + kids5 + kids618'
        """);
    reference("mroz_probit", work.estimates("probit"))
        .matches("observed_hessian", work.estimates("probit"));
    Estimates ours = work.estimates("heckman");
    Reference.of("mroz_heckman_two_step", 1e-8)
        .matches("heckman", name -> ours.get("two_step", name))
        .has("/statistics/rho", ours.value("two_step", "rho"))
        .has("/statistics/sigma", ours.value("two_step", "sigma"));
    reference("mroz_heckman_ml", ours)
        .matches(
            "observed_hessian",
            name ->
                ours.get(
                    name.startsWith("S:") ? "likelihood_selection" : "likelihood",
                    name.replaceFirst("^.:", "")));
  }

  @Test
  void collegeDistance() throws IOException {
    run(
        "college-distance.csv",
        "",
        """
        select * replace (fcollege = 'yes' as fcollege), gender = 'female' as female, ethnicity = 'afam' as afam, ethnicity = 'hispanic' as hispanic,
          1 + (education > 12)::integer + (education > 15)::integer as level from d""",
        """
        [model.logit]
        method = 'choice'
        sample = 's'
        formula = 'I(level > 1) ~ distance + tuition + score + female + afam + hispanic + fcollege'
        [model.robust]
        extends = 'logit'
        robust = true
        [model.ordered]
        extends = 'logit'
        model = 'ordered_probit'
        formula = 'level ~ distance + tuition + score + female + afam + hispanic + fcollege'
        """);
    reference("college_distance_logit", work.estimates("logit"))
        .matches("hessian", work.estimates("logit"))
        .matches("HC0", work.estimates("robust"));
    reference("college_distance_ordered_probit", work.estimates("ordered"))
        .matches("observed_hessian", work.estimates("ordered"));
  }

  @Test
  void keane() throws IOException {
    run(
        "keane.csv",
        "",
        "select * from d where year = 87",
        "[model.m]\nmethod = 'choice'\nsample = 's'\nmodel = 'multinomial_logit'\nformula = 'status ~ educ + exper + expersq + black'\n");
    Estimates ours = work.estimates("m");
    reference("keane_multinomial_logit", ours)
        .matches("hessian", name -> ours.get("coefficients_" + name.charAt(0), name.substring(2)));
  }

  private void multilevel(String id, String group, UnaryOperator<String> term) throws IOException {
    Estimates ours = work.estimates("m");
    Reference reference =
        reference(id, ours)
            .matches("model", name -> ours.get("coefficients", term.apply(name)))
            .has("/statistics/variances/between", ours.value("variances", group))
            .has("/statistics/variances/within", ours.value("variances", "residual"));
    reference
        .node()
        .at("/statistics/empirical_bayes_first5")
        .fieldNames()
        .forEachRemaining(
            name ->
                reference
                    .has(
                        "/statistics/empirical_bayes_first5/" + name,
                        ours.value("effects." + group, name))
                    .has(
                        "/statistics/posterior_sd_first5/" + name,
                        ours.get("effects." + group, name).error()));
  }

  @Test
  void highSchoolAndBeyond() throws IOException {
    run(
        "hsb82.csv",
        "",
        "select *, sector = 'Catholic' as catholic from d",
        "[model.m]\nmethod = 'multilevel'\nsample = 's'\nformula = 'mAch ~ meanses + cses + catholic'\ngroups = ['school']\neffects = true\n");
    multilevel("hsb82_reml", "school", name -> name.replace("sectorCatholic", "catholic"));
  }

  @Test
  void starTeachers() throws IOException {
    run(
        "star.csv",
        "text = ['gr', 'clad']",
        "select a.math, a.tch, a.cltype = 'small' as small, k.math as math0, k.read as read0 from d a join d k using (id) where a.gr = '1' and k.gr = 'K' order by id",
        "[model.m]\nmethod = 'multilevel'\nsample = 's'\nformula = 'math ~ math0 + read0 + small'\ngroups = ['tch']\neffects = true\n");
    multilevel("star_teacher_value_added", "tch", name -> name);
  }
}
