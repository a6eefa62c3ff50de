package roy.pipelines;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;

/** A page that stays open in a Chromium of the test's own, in which the test can run scripts. */
public final class OpenPage implements AutoCloseable {
  private final ObjectMapper json = new ObjectMapper();
  private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
  private final Process browser;
  private final WebSocket socket;

  public OpenPage(Path profile, String address) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Workspace.program("chromium").toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=900,400",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile,
                address));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    browser =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    HttpClient client = HttpClient.newHttpClient();
    Path port = profile.resolve("DevToolsActivePort");
    String target = "";
    while (target.isEmpty() && browser.isAlive()) {
      Thread.sleep(100);
      if (Files.exists(port) && Files.readAllLines(port).size() > 1) {
        for (JsonNode tab :
            json.readTree(
                client
                    .send(
                        HttpRequest.newBuilder(
                                URI.create(
                                    "http://127.0.0.1:"
                                        + Files.readAllLines(port).get(0)
                                        + "/json"))
                            .build(),
                        HttpResponse.BodyHandlers.ofString())
                    .body())) {
          target =
              tab.path("url").asText().equals(address)
                  ? tab.path("webSocketDebuggerUrl").asText()
                  : target;
        }
      }
    }
    socket =
        client
            .newWebSocketBuilder()
            .buildAsync(
                URI.create(target),
                new WebSocket.Listener() {
                  private final StringBuilder message = new StringBuilder();

                  @Override
                  public CompletionStage<?> onText(
                      WebSocket from, CharSequence part, boolean last) {
                    message.append(part);
                    if (last) {
                      answers.add(message.toString());
                      message.setLength(0);
                    }
                    return WebSocket.Listener.super.onText(from, part, last);
                  }
                })
            .join();
  }

  /** The value of a script as text. It is empty while the page loads. */
  public String evaluate(String script) throws IOException, InterruptedException {
    socket
        .sendText(
            json.writeValueAsString(
                Map.of(
                    "id", 1, "method", "Runtime.evaluate", "params", Map.of("expression", script))),
            true)
        .join();
    return json.readTree(answers.take()).at("/result/result/value").asText();
  }

  @Override
  public void close() {
    List<ProcessHandle> all =
        Stream.concat(browser.descendants(), Stream.of(browser.toHandle())).toList();
    all.forEach(ProcessHandle::destroyForcibly);
    browser.onExit().join();
  }
}
