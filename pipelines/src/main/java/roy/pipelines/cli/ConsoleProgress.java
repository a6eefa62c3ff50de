package roy.pipelines.cli;

import java.util.ArrayList;
import java.util.List;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import roy.data.Numbers;
import roy.pipelines.engine.Progress;
import roy.provenance.StageRun;

/** Shows a bar with the time left on a terminal, and plain lines in a log. */
final class ConsoleProgress implements Progress {
  private static final String CLEAR_LINE = "\r\u001B[K";
  private static final long LOG_EVERY_NANOS = 15_000_000_000L;

  private final Console console;
  private final String study;
  private final List<String> pending = new ArrayList<>();
  private @Nullable ProgressBar bar;
  private int total;
  private long began;
  private long lastLogged;

  ConsoleProgress(Console console, String study) {
    this.console = console;
    this.study = study;
  }

  @Override
  public void started(List<String> jobs) {
    stopped();
    pending.addAll(jobs);
    total = pending.size();
    began = System.nanoTime();
    lastLogged = began;
    if (console.width() > 0) {
      List<String> stages = pending.stream().distinct().toList();
      bar =
          new ProgressBarBuilder()
              .setTaskName(
                  stages.size() == 1 ? stages.get(0) : Numbers.count(stages.size(), "stage"))
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .setConsumer(
                  new DelegatingProgressBarConsumer(this::draw, Math.min(100, console.width() - 1)))
              .build();
    }
  }

  private synchronized void draw(String line) {
    console.err().print(CLEAR_LINE + line);
    console.err().flush();
  }

  @Override
  public void jobEnded(String label) {
    pending.remove(label);
    long now = System.nanoTime();
    if (bar != null) {
      bar.step();
    } else if (now - lastLogged > LOG_EVERY_NANOS && !pending.isEmpty()) {
      int done = total - pending.size();
      line(
          done
              + " of "
              + total
              + " tasks done, about "
              + Math.round((now - began) / 1e9 * pending.size() / done)
              + " s left");
      lastLogged = now;
    }
  }

  @Override
  public void stageEnded(StageRun stage) {
    line(
        stage.status() == StageRun.Status.FAILED
            ? stage.name() + " failed"
            : stage.name()
                + " ran in "
                + Numbers.fixed(stage.seconds(), 1)
                + " s ("
                + stage.reason()
                + ")");
  }

  @Override
  public void stopped() {
    if (bar != null) {
      bar.close();
      bar = null;
      draw("");
    }
  }

  @Override
  public void warn(String message) {
    line("warning: " + message);
  }

  private synchronized void line(String text) {
    console.err().println((console.width() > 0 ? CLEAR_LINE : "") + "[" + study + "] " + text);
  }
}
