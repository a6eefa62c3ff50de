package roy.pipelines.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import roy.stages.options.Options;
import roy.stages.options.Problems;
import roy.stages.options.Setting;

/** Resolves {@code extends}: a model takes all the options of another, and changes some. */
final class Extensions {
  private static final String KEY = "extends";

  private Extensions() {}

  /** The models with what they inherit filled in. One that extends nothing valid is left out. */
  static Setting resolve(Setting models, Problems problems) {
    Setting resolved = models;
    for (String name : models.children().keySet()) {
      Optional<Setting> model =
          resolve(models.children(), new ArrayList<>(List.of(name)), problems);
      resolved = model.isPresent() ? resolved.with(name, model.get()) : resolved.without(name);
    }
    return resolved;
  }

  private static Optional<Setting> resolve(
      Map<String, Setting> models, List<String> chain, Problems problems) {
    String name = chain.get(chain.size() - 1);
    Setting own = Objects.requireNonNull(models.get(name));
    if (!own.children().containsKey(KEY)) {
      return Optional.of(own);
    }
    Options options = new Options("model." + name, own, problems);
    Optional<String> parent =
        options.text(KEY).filter(other -> options.isOneOf(KEY, other, models.keySet()));
    if (parent.isEmpty()) {
      return Optional.empty();
    }
    if (chain.contains(parent.get())) {
      options.error(KEY, "makes a circle: \"" + parent.get() + "\" comes back to this model.");
      return Optional.empty();
    }
    chain.add(parent.get());
    return resolve(models, chain, problems)
        .map(
            base ->
                Setting.table(
                    own.place(),
                    base.without("title").without("report").overlaid(own.without(KEY)).children()));
  }
}
