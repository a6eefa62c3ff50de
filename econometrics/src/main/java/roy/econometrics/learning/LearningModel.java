package roy.econometrics.learning;

import java.util.List;
import roy.econometrics.linalg.Elementary;

/**
 * The structure of a model, without its parameters.
 *
 * @param outcomes the wages of each sector, and then the grades
 * @param years the number of calendar years, each with an effect on each sector's wages
 * @param utilities the terms of each school, and then of each job
 * @param probabilities by status, the terms of the reduced-form choice probabilities
 * @param shrinkTypes whether the types' effects on grades and wages have a {@link TypePrior}
 * @param byAlternative whether each alternative has its own coefficients there, or they add up over
 *     its school and its job
 * @param graduateBase the job through which graduates' paths of finite dependence run, or {@link
 *     Menu#NONE} for staying home
 * @param points of the quadrature over each future signal and shock
 */
public record LearningModel(
    Menu menu,
    int abilities,
    List<Outcome> outcomes,
    int years,
    Regressor[] graduation,
    List<Regressor[]> utilities,
    List<Regressor[]> probabilities,
    boolean byAlternative,
    boolean shrinkTypes,
    double discount,
    int graduateBase,
    int points) {
  public Slots slots() {
    return menu.slots();
  }

  public int types() {
    return slots().types();
  }

  public int sectors() {
    return slots().sectors();
  }

  /** Equation 11; zero for someone who is not at risk. */
  double graduationProbability(
      FirstStage first,
      double[] traits,
      double[] state,
      double[] beliefs,
      Menu.Alternative choice) {
    return menu.mayGraduate(state, choice)
        ? 1
            / (1
                + Elementary.exp(
                    -Regressor.sum(
                        graduation,
                        first.graduation(),
                        traits,
                        menu.during(state, choice),
                        beliefs)))
        : 0;
  }

  /** Without a prior on the types. */
  public LearningModel(
      Menu menu,
      int abilities,
      List<Outcome> outcomes,
      int years,
      Regressor[] graduation,
      List<Regressor[]> utilities,
      List<Regressor[]> probabilities,
      boolean byAlternative,
      double discount,
      int graduateBase,
      int points) {
    this(
        menu,
        abilities,
        outcomes,
        years,
        graduation,
        utilities,
        probabilities,
        byAlternative,
        false,
        discount,
        graduateBase,
        points);
  }
}
