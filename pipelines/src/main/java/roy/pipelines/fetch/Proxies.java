package roy.pipelines.fetch;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;

/** The proxies that https_proxy, http_proxy, all_proxy and no_proxy name, in either case. */
record Proxies(Map<String, String> environment) {
  Optional<URI> forTarget(URI target) {
    String host = Table.fold(String.valueOf(target.getHost()));
    boolean exempt =
        Pattern.compile("[,\\s]+")
            .splitAsStream(Table.fold(variable("no_proxy").orElse("")))
            .map(entry -> entry.replaceFirst("^\\*?\\.", ""))
            .anyMatch(
                entry ->
                    entry.equals("*")
                        || entry.equals(host)
                        || entry.equals(host + ":" + target.getPort())
                        || host.endsWith("." + entry));
    if (exempt) {
      return Optional.empty();
    }
    return variable(Table.fold(target.getScheme()) + "_proxy")
        .or(() -> variable("all_proxy"))
        .map(Proxies::parse);
  }

  private static URI parse(String value) {
    try {
      URI proxy = new URI(value.contains("://") ? value : "http://" + value);
      if (proxy.getHost() != null && proxy.getScheme().equalsIgnoreCase("http")) {
        return proxy;
      }
      throw new URISyntaxException("", "not an HTTP proxy");
    } catch (URISyntaxException e) {
      // The value may hold a password, so it is not shown.
      throw new DataException("The proxy variable must have the form http://host:port.");
    }
  }

  private Optional<String> variable(String name) {
    return Stream.of(name, name.toUpperCase(Locale.ROOT))
        .map(environment::get)
        .filter(value -> value != null && !value.isBlank())
        .findFirst();
  }
}
