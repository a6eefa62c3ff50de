package roy.pipelines.watch;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import roy.data.Sha256;
import roy.reports.Pages;

/**
 * Serves one study's output folder on loopback, under a path that other users of the machine cannot
 * guess. Its report loads itself again after each run, and keeps its place.
 */
public final class LivePage implements AutoCloseable {
  private static final String REPORT = "report.html";
  private static final long LONGEST_WAIT_MILLIS = 20_000;
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "svg",
          "image/svg+xml",
          "pdf",
          "application/pdf",
          "docx",
          "application/octet-stream");

  /** It asks for the next version, which is answered when there is one. */
  private static final String SCRIPT =
      """
      <script>
      const place = JSON.parse(sessionStorage.getItem('place') || '{"open": [], "top": 0}');
      const folds = [...document.querySelectorAll('details')], title = fold => fold.firstElementChild.textContent;
      history.scrollRestoration = 'manual';
      folds.forEach(fold => { if (place.open.includes(title(fold))) fold.open = true; });
      scrollTo(0, place.top);
      (async () => {
        while ((await fetch('?after=VERSION').then(answer => answer.text(), () => new Promise(later => setTimeout(later, 1000, 'VERSION')))) === 'VERSION');
        sessionStorage.setItem('place', JSON.stringify({open: folds.filter(fold => fold.open).map(title), top: scrollY}));
        location.reload();
      })();
      </script>
      """;

  private final Path folder;
  private final String secret = "/" + UUID.randomUUID() + "/";
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private int version;
  private String report =
      Pages.notCurrent(
          "The first run has not ended",
          List.of("This page shows the report as soon as there is one."));
  private String mistake = "";

  /** With port 0 the system chooses one. */
  public LivePage(Path folder, int port) throws IOException {
    this.folder = folder;
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  public String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + secret + REPORT;
  }

  /** Shows the folder's report, or with a mistake, that above the last good one. */
  public synchronized void update(String message) throws IOException {
    mistake = message;
    report = message.isEmpty() ? Files.readString(folder.resolve(REPORT)) : report;
    version++;
    notifyAll();
  }

  private synchronized String after(String seen) throws IOException {
    long end = System.currentTimeMillis() + LONGEST_WAIT_MILLIS;
    try {
      while (seen.equals(Integer.toString(version)) && System.currentTimeMillis() < end) {
        wait(LONGEST_WAIT_MILLIS);
      }
    } catch (InterruptedException closing) {
      throw new IOException(closing);
    }
    return Integer.toString(version);
  }

  private synchronized String page() {
    String script = SCRIPT.replace("VERSION", Integer.toString(version));
    String code = script.substring("<script>".length(), script.indexOf("</script>"));
    String hash =
        Base64.getEncoder()
            .encodeToString(
                HexFormat.of().parseHex(Sha256.of(code.getBytes(StandardCharsets.UTF_8))));
    String banner =
        mistake.isEmpty()
            ? ""
            : "<pre role=\"alert\" style=\"position: fixed; inset: 0 0 auto; z-index: 2; max-height: 45vh; margin: 0; overflow: auto; border-bottom: 3px solid #b3261e; background: #fdeeed\">The report below is not current.\n"
                + mistake.replace("&", "&amp;").replace("<", "&lt;")
                + "</pre>";
    int end = report.lastIndexOf("</body>");
    return report
            .substring(0, end)
            .replaceFirst(
                "default-src 'none';", "$0 connect-src 'self'; script-src 'sha256-" + hash + "';")
        + banner
        + script
        + report.substring(end);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = String.valueOf(exchange.getRequestURI().getPath());
      String query = Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), "");
      String name = path.startsWith(secret) ? path.substring(secret.length()) : "";
      Optional<Path> file = within(name);
      if (!exchange.getRequestMethod().equals("GET") || (!name.equals(REPORT) && file.isEmpty())) {
        exchange.sendResponseHeaders(404, -1);
        return;
      }
      byte[] content =
          !name.equals(REPORT)
              ? Files.readAllBytes(file.orElseThrow())
              : (query.startsWith("after=") ? after(query.substring("after=".length())) : page())
                  .getBytes(StandardCharsets.UTF_8);
      exchange
          .getResponseHeaders()
          .set(
              "Content-Type",
              TYPES.getOrDefault(name.replaceFirst(".*\\.", ""), "text/plain; charset=utf-8"));
      exchange.getResponseHeaders().set("Cache-Control", "no-store");
      exchange.getResponseHeaders().set("Referrer-Policy", "no-referrer");
      if (name.endsWith(".svg")) {
        exchange.getResponseHeaders().set("Content-Security-Policy", "script-src 'none'");
      }
      exchange.sendResponseHeaders(200, content.length == 0 ? -1 : content.length);
      exchange.getResponseBody().write(content);
    }
  }

  /** Empty for what is hidden, or outside the folder once links are followed. */
  private Optional<Path> within(String name) {
    try {
      Path file = folder.resolve(name).toRealPath();
      return file.startsWith(folder.toRealPath())
              && Files.isRegularFile(file)
              && !String.valueOf(file.getFileName()).startsWith(".")
          ? Optional.of(file)
          : Optional.empty();
    } catch (IOException | InvalidPathException absent) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
