package roy.pipelines;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Opens reports in Chromium, and checks them as they are laid out there. */
public final class Browser {
  /** A report allows no script, so a page round it does the measuring. */
  private static final String PROBE =
      """
      <body onload="
        const faults = [];
        let seen = 0;
        for (const frame of document.querySelectorAll('iframe')) {
          const page = frame.contentDocument, fault = what => faults.push(frame.src + ': ' + what);
          if (!page.querySelector('h1')) fault('it did not load');
          if (page.documentElement.scrollWidth > page.documentElement.clientWidth) fault('the page is too wide');
          if (page.querySelector('script, [src], link:not([href^=data])')) fault('it loads something');
          if (/NaN|Infinity|[{]\\\\w+[|]/.test(page.body.innerText)) fault('it shows a value that is none');
          for (const link of page.querySelectorAll('a[href^=\\\\#]')) {
            if (!page.getElementById(decodeURIComponent(link.hash.slice(1)))) fault('a broken link to ' + link.hash);
          }
          for (const text of page.querySelectorAll('svg text')) {
            const box = text.getBoundingClientRect(), picture = text.ownerSVGElement.getBoundingClientRect();
            seen += box.width > 0;
            if (box.left < picture.left - 2 || box.right > picture.right + 2 || box.bottom > picture.bottom + 2) fault(text.textContent);
          }
        }
        document.title = (seen > 20 ? 'measured' : 'empty') + ':' + faults.join('|');
      ">
      """;

  private Browser() {}

  /**
   * Nothing may overflow the page or a figure, come from outside, or be broken. {@code folder} is
   * for scratch files.
   */
  public static void check(Path folder, List<Path> reports, int width)
      throws IOException, InterruptedException {
    Path browser = Workspace.program("chromium");
    Path probe =
        Files.writeString(
            folder.resolve("probe.html"),
            PROBE
                + reports.stream()
                    .map(
                        report ->
                            "<iframe src=\""
                                + report.toUri()
                                + "\" style=\"width: "
                                + width
                                + "px; height: 800px\"></iframe>\n")
                    .collect(Collectors.joining()));
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--allow-file-access-from-files",
                "--user-data-dir=" + folder.resolve("browser" + width),
                "--dump-dom",
                probe.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox"); // Chromium refuses to start as root otherwise.
    }
    String page =
        Workspace.finish(
                new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start())
            .expect(0)
            .out();
    assertEquals("measured:", page.replaceFirst("(?s).*<title>(.*)</title>.*", "$1"));
  }
}
