package roy.pipelines;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import roy.stages.method.MethodModule;

class ArchitectureTest {
  private static final JavaClasses ROY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("roy");

  private static void forbid(String from, String... to) {
    noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(ROY);
  }

  @Test
  void importsRunOneWay() {
    forbid(
        "roy.data..",
        "roy.econometrics..",
        "roy.provenance..",
        "roy.reports..",
        "roy.stages..",
        "roy.pipelines..");
    forbid(
        "roy.econometrics..",
        "roy.data..",
        "roy.provenance..",
        "roy.reports..",
        "roy.stages..",
        "roy.pipelines..");
    forbid(
        "roy.provenance..",
        "roy.econometrics..",
        "roy.reports..",
        "roy.stages..",
        "roy.pipelines..");
    forbid(
        "roy.reports..",
        "roy.econometrics..",
        "roy.provenance..",
        "roy.stages..",
        "roy.pipelines..");
    forbid("roy.stages..", "roy.provenance..", "roy.pipelines..", "org.apache.beam..");
    forbid(
        "roy.econometrics..",
        "org.apache.beam..",
        "com.google.inject..",
        "org.duckdb..",
        "java.nio.file..",
        "java.sql..");
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("roy.(**)").should().beFreeOfCycles().check(ROY);
  }

  @Test
  void nothingOutsideAMethodNamesIt() {
    for (MethodModule module : ServiceLoader.load(MethodModule.class)) {
      String method = module.getClass().getPackageName();
      noClasses()
          .that()
          .resideOutsideOfPackage(method)
          .should()
          .dependOnClassesThat()
          .resideInAPackage(method)
          .check(ROY);
    }
  }

  @Test
  void onlyFetchReachesTheNetwork() {
    noClasses()
        .that()
        .resideOutsideOfPackage("roy.pipelines.fetch")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.net\\.(http\\..*|.*Connection|.*Socket)")
        .check(ROY);
  }

  @Test
  void nothingCallsAFunctionWhoseLastBitVariesByMachine() {
    String varying =
        "java\\.lang\\.Math\\.(exp|expm1|log|log1p|log10|pow|a?(sin|cos|tan)[h2]?|cbrt|hypot|random)\\(.*";
    noClasses()
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "it is in Math", access -> access.getTarget().getFullName().matches(varying)))
        .check(ROY);
  }
}
