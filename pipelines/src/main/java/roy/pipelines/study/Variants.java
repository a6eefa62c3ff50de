package roy.pipelines.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import roy.data.Numbers;
import roy.stages.formula.Call;
import roy.stages.formula.Lag;
import roy.stages.options.Options;
import roy.stages.options.Setting;

/**
 * The outcomes and specifications that one model block stands for: fixest's c(), sw() and csw(),
 * and named sets of controls.
 */
final class Variants {
  private static final List<String> STEPWISE = List.of("sw", "sw0", "csw", "csw0");
  private static final List<String> FORMULAS = List.of("formula", "outcome");
  private static final Pattern SET =
      Pattern.compile("`[^`]*`|(?<![\\p{L}\\p{N}_.])\\.\\.([\\p{L}_][\\p{L}\\p{N}_]*)");
  private static final int MOST = 2000;

  /**
   * One of them. The outcome and the specification are empty unless the block lists such.
   *
   * @param controls the named sets that it has
   */
  record Variant(
      String outcome,
      String specification,
      Setting setting,
      List<String> controls,
      List<Lag> lags) {}

  private final Map<String, String> sets = new LinkedHashMap<>();

  /** Reads {@code [controls]}, in which a set may use those above it. */
  Variants(Options controls) {
    controls
        .keys()
        .forEach(
            name ->
                sets.put(
                    name, withSets(String.join(" + ", controls.texts(name)), new ArrayList<>())));
  }

  List<Variant> of(Options model) {
    Setting setting = model.setting();
    Optional<String> key =
        FORMULAS.stream()
            .filter(
                own ->
                    setting.children().containsKey(own)
                        && setting.children().get(own).value() instanceof String)
            .findFirst();
    if (key.isEmpty()) {
      return List.of(variant("", "", setting));
    }
    String text = (String) Objects.requireNonNull(setting.children().get(key.get())).value();
    Optional<Call> outcomes =
        Call.in(text, List.of("c")).stream()
            .filter(call -> text.substring(0, call.start()).isBlank())
            .findFirst();
    List<Variant> variants = new ArrayList<>();
    for (String outcome :
        outcomes.map(call -> call.arguments().stream().distinct().toList()).orElse(List.of(""))) {
      List<String> steps = new ArrayList<>();
      expand(outcomes.map(call -> call.replacedIn(text, outcome)).orElse(text), steps);
      if (variants.size() + steps.size() > MOST) {
        model.error(
            key.get(), "stands for more than the limit of " + Numbers.count(MOST) + " models.");
        return List.of();
      }
      for (int k = 0; k < steps.size(); k++) {
        variants.add(
            variant(
                outcome.replaceAll("[\\s`]", ""),
                Call.in(text, STEPWISE).isEmpty() ? "" : Integer.toString(k + 1),
                setting.withValue(key.get(), steps.get(k))));
      }
    }
    return variants;
  }

  private static void expand(String text, List<String> into) {
    List<Call> calls = Call.in(text, STEPWISE);
    if (calls.isEmpty() || into.size() > MOST) {
      if (!into.contains(text)) {
        into.add(text);
      }
      return;
    }
    Call call = calls.get(0);
    for (int k = call.function().endsWith("0") ? 0 : 1;
        k <= call.arguments().size() && into.size() <= MOST;
        k++) {
      expand(
          splice(
              text,
              call.start(),
              call.end(),
              String.join(
                  " + ",
                  call.arguments()
                      .subList(call.function().startsWith("c") ? 0 : Math.max(0, k - 1), k))),
          into);
    }
  }

  /** Puts some terms, or none, in place of a part of a formula. */
  private static String splice(String text, int start, int end, String terms) {
    String before = text.substring(0, start).stripTrailing();
    String after = text.substring(end).stripLeading();
    if (terms.isBlank()) {
      return before.matches("(?s).*[+*]")
          ? before.substring(0, before.length() - 1) + after
          : after.matches("(?s)[+*].*")
              ? before + after.substring(1)
              : before + (before.endsWith("|") ? " 0 " : " 1 ") + after;
    }
    return before
        + (before.matches("(?s).*[-*:]") || after.matches("(?s)[*:].*")
            ? "(" + terms + ")"
            : " " + terms + " ")
        + after;
  }

  /** A name that is no set's stays, as it may be a column's. */
  String withSets(String text, List<String> used) {
    List<MatchResult> found =
        new ArrayList<>(
            SET.matcher(text)
                .results()
                .filter(name -> name.group(1) != null && sets.containsKey(name.group(1)))
                .toList());
    found.forEach(name -> used.add(name.group(1)));
    Collections.reverse(found);
    String result = text;
    for (MatchResult name : found) {
      result = splice(result, name.start(), name.end(), sets.getOrDefault(name.group(1), ""));
    }
    return result;
  }

  private Variant variant(String outcome, String specification, Setting setting) {
    List<String> used = new ArrayList<>();
    List<Lag> lags = new ArrayList<>();
    Setting changed = setting;
    for (Map.Entry<String, Setting> option : setting.children().entrySet()) {
      if (option.getValue().value() instanceof String text
          && option.getKey().matches("formula|outcome|choice|selection|controls")) {
        String plain = Lag.expandRanges(withSets(text, used));
        lags.addAll(Lag.in(plain));
        changed = changed.withValue(option.getKey(), plain);
      }
    }
    return new Variant(outcome, specification, changed, used.stream().distinct().toList(), lags);
  }
}
