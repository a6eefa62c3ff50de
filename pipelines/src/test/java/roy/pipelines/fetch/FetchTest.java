package roy.pipelines.fetch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.DataException;
import roy.data.Sha256;
import roy.pipelines.Workspace;

/** Against a server of the test's own on the loopback address, which also plays the proxy. */
class FetchTest {
  private static final byte[] CONTENT = "x,y\n1,2\n".getBytes(StandardCharsets.UTF_8);

  private final List<String> requests = Collections.synchronizedList(new ArrayList<>());
  private HttpServer server;
  private String address;
  private Workspace work;

  @BeforeEach
  void serve(@TempDir Path folder) throws IOException {
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext("/", this::answer);
    server.start();
    address = "http://127.0.0.1:" + server.getAddress().getPort();
    work = new Workspace(folder);
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    requests.add(exchange.getRequestURI().toString());
    String path = exchange.getRequestURI().getPath();
    try (exchange) {
      if (path.equals("/moved") || path.equals("/loop") || path.equals("/local")) {
        exchange
            .getResponseHeaders()
            .add(
                "Location",
                Map.of("/moved", "file", "/loop", "loop", "/local", work.folder.toUri().toString())
                    .get(path));
        exchange.sendResponseHeaders(302, -1);
      } else if (path.equals("/locked")
          && !"Basic dXNlcjpwdw=="
              .equals(exchange.getRequestHeaders().getFirst("Proxy-Authorization"))) {
        exchange.getResponseHeaders().add("Proxy-Authenticate", "Basic realm=\"test\"");
        exchange.sendResponseHeaders(407, -1);
      } else if (path.equals("/absent")
          || path.equals("/down")
          || (path.equals("/flaky") && requests.size() == 1)) {
        exchange.sendResponseHeaders(path.equals("/absent") ? 404 : 503, -1);
      } else {
        exchange.sendResponseHeaders(200, CONTENT.length);
        exchange
            .getResponseBody()
            .write(CONTENT, 0, path.equals("/flaky") && requests.size() == 2 ? 3 : CONTENT.length);
      }
    }
  }

  private void download(String path) throws IOException {
    new Downloader(work.environment, Duration.ZERO, message -> {})
        .download(address + path, work.folder.resolve("d.csv"), Sha256.of(CONTENT));
  }

  private void study(String path, String url, String hash) throws IOException {
    work.study(
        "[data.d]\npath = '"
            + path
            + "'\nurl = '"
            + address
            + url
            + "'\nsha256 = '"
            + hash
            + "'\n");
  }

  private List<String> files() throws IOException {
    try (Stream<Path> files = Files.walk(work.folder)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> file.getFileName().toString())
          .filter(name -> !name.equals("study.toml"))
          .toList();
    }
  }

  @Test
  void onlyFetchDownloadsAndOnlyOnce() throws IOException {
    study("raw/d.csv", "/moved", Sha256.of(CONTENT));
    work.run().expect(2, "roy fetch");
    work.status().expect(0, "its file is missing");
    assertEquals(List.of(), requests);
    work.roy(work.arguments("fetch")).expect(0, "saved as");
    work.roy(work.arguments("fetch")).expect(0, "already at");
    assertEquals(List.of("/moved", "/file"), requests);
    assertArrayEquals(CONTENT, Files.readAllBytes(work.folder.resolve("raw/d.csv")));
  }

  @Test
  void aWrongHashLeavesNoFileAndAnExistingFileIsNeverReplaced() throws IOException {
    study("d.csv", "/file", "0".repeat(64));
    work.roy(work.arguments("fetch")).expect(2, "Nothing was saved");
    assertEquals(List.of(), files());
    work.write("d.csv", "mine");
    study("d.csv", "/file", Sha256.of(CONTENT));
    work.roy(work.arguments("fetch")).expect(2, "does not match");
    assertEquals("mine", work.read("d.csv"));
  }

  @Test
  void aStudyCannotPlaceAFileOutsideItsFolder() throws IOException {
    Path parent = work.folder;
    work = new Workspace(parent.resolve("project"));
    study("../elsewhere.csv", "/file", Sha256.of(CONTENT));
    work.roy(work.arguments("fetch")).expect(2, "outside");
    assertFalse(Files.exists(parent.resolve("elsewhere.csv")));
  }

  @Test
  void aBusyServerAndABrokenTransferAreTriedAgain() throws IOException {
    download("/flaky");
    assertEquals(3, requests.size());
    assertEquals(List.of("d.csv"), files());
  }

  @ParameterizedTest
  @CsvSource({
    "/absent, status 404, 1",
    "/down, failed 4 times, 4",
    "/loop, redirects more than, 11",
    "/local, not a secure web address, 1"
  })
  void lastingFailuresEndWithAMessageAndNoFile(String path, String phrase, int count)
      throws IOException {
    String message = assertThrows(DataException.class, () -> download(path)).getMessage();
    assertTrue(message.contains(phrase), message);
    assertEquals(count, requests.size());
    assertEquals(List.of(), files());
  }

  @Test
  void aProxyIsUsedWithItsPasswordUnlessTheHostIsExempt() throws IOException {
    work.environment.put("HTTP_PROXY", address.replace("//", "//user:pw@"));
    download("/locked");
    assertEquals(address + "/locked", requests.get(requests.size() - 1));
    Files.delete(work.folder.resolve("d.csv"));
    work.environment.put("no_proxy", "example.org, 127.0.0.1");
    download("/file");
    assertEquals("/file", requests.get(requests.size() - 1));
  }
}
