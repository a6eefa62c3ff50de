package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.OpenPage;
import roy.pipelines.Workspace;

/** roy watch follows edits, survives mistakes, and serves nothing but its study's outputs. */
@Timeout(180)
class WatchTest {
  private static final String STUDY =
      "[data.d]\npath = 'd.csv'\n[model.m]\nmethod = 'regression'\nsample = 'd'\nformula = 'y ~ x'\n";

  private final HttpClient client = HttpClient.newHttpClient();
  private final StringWriter said = new StringWriter();
  private Workspace work;
  private Thread watching;
  private String address;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    work = new Workspace(folder).study(STUDY);
    work.write("d.csv", "x,y\n0,1\n0,3\n1,4\n1,6\n");
    PrintWriter writer = new PrintWriter(said, true);
    watching =
        new Thread(
            () ->
                Roy.run(
                    new Console(writer, writer, Map.of(), 0),
                    work.arguments("watch", "--allow-scripts")));
    watching.start();
    until(() -> said.toString().contains("Report:"));
    address =
        Pattern.compile("http://127\\S+")
            .matcher(said.toString())
            .results()
            .findFirst()
            .orElseThrow()
            .group();
  }

  @AfterEach
  void stop() throws InterruptedException {
    watching.interrupt();
    watching.join();
  }

  private static void until(Callable<Boolean> holds) throws Exception {
    while (!holds.call()) {
      Thread.sleep(20);
    }
  }

  private HttpResponse<String> get(String url) throws Exception {
    return client.send(
        HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
  }

  private void untilThePageHas(String text) throws Exception {
    until(() -> get(address).body().contains(text));
  }

  @Test
  void itFollowsTheDataAndTheStudyThroughAMistake() throws Exception {
    untilThePageHas("is 3.0000");
    work.replace("d.csv", "1,6", "1,8");
    untilThePageHas("is 4.0000");
    work.replace("study.toml", "y ~ x", "y ~ xx");
    untilThePageHas("has no such column");
    assertTrue(said.toString().contains("has no such column"));
    work.replace("study.toml", "y ~ xx", "x ~ y");
    untilThePageHas("the coefficient on y");
    assertFalse(get(address).body().contains("role=\"alert\""));
    until(() -> work.roy(work.arguments("diff")).status() == 0);
  }

  @Test
  void anEditCancelsWorkThatItRemoves() throws Exception {
    Path started = work.folder.resolve("started");
    work.study(
        STUDY
            + "[model.slow]\nmethod = 'script'\nsample = 'd'\ncommand = ['sh']\ncode = 'touch "
            + started
            + "; while [ -e "
            + started
            + " ]; do sleep 0.1; done'\n");
    until(() -> Files.exists(started));
    work.study("title = 'Without it'\n" + STUDY);
    untilThePageHas("Without it");
    assertTrue(said.toString().contains("cancelled"));
    Files.delete(started);
  }

  @Test
  void anOpenPageLoadsAgainInTheSamePlace() throws Exception {
    try (OpenPage page = new OpenPage(work.folder.resolve("browser"), address)) {
      until(
          () ->
              page.evaluate("document.readyState + document.body.innerText")
                  .matches("(?s)complete.*is 3.0000.*"));
      page.evaluate("document.querySelector('details').open = true; scrollTo(0, 500)");
      work.replace("d.csv", "1,6", "1,8");
      until(
          () ->
              page.evaluate("document.readyState + document.body.innerText")
                  .matches("(?s)complete.*is 4.0000.*"));
      assertEquals(
          "500 true", page.evaluate("scrollY + ' ' + document.querySelector('details').open"));
    }
  }

  @Test
  void onlyTheOutputFolderIsServed() throws Exception {
    Files.createSymbolicLink(work.output("link.csv"), work.folder.resolve("d.csv"));
    assertEquals(200, get(address.replace("report.html", "estimates.csv")).statusCode());
    for (String path :
        List.of("../../d.csv", "%2e%2e/%2e%2e/d.csv", "link.csv", ".roy-files", "../report.html")) {
      assertEquals(404, get(address.replace("report.html", path)).statusCode(), path);
    }
  }
}
