package roy.pipelines;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import roy.data.AtomicFiles;

/** Runs shell commands in a folder, as a user of the built program would. */
public final class Shell {
  public final Map<String, String> environment =
      new HashMap<>(Map.of("JAVA_OPTS", Workspace.SHORT_RUN));
  private final Path folder;

  public Shell(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
  }

  public Process start(String commands) throws IOException {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-ec", commands)
            .directory(folder.toFile())
            .redirectErrorStream(true);
    shell
        .environment()
        .keySet()
        .removeIf(
            name ->
                name.startsWith("MAKE") || name.startsWith("MAVEN_") || name.startsWith("ROY_"));
    shell.environment().putAll(environment);
    return shell.start();
  }

  public Workspace.Result run(String commands) throws IOException, InterruptedException {
    return Workspace.finish(start(commands));
  }

  /**
   * Saves each block of a page that follows a file's name and a colon, and runs its shell blocks.
   */
  public Workspace.Result follow(Path page) throws IOException, InterruptedException {
    String text = Files.readString(page);
    for (MatchResult file :
        Pattern.compile("(?s)`([\\w./]+)`:\n\n```(?:toml|java|xml)\n(.*?)```")
            .matcher(text)
            .results()
            .toList()) {
      AtomicFiles.update(folder.resolve(file.group(1)), file.group(2));
    }
    return run(
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(text)
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining()));
  }
}
