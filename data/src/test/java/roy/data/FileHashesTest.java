package roy.data;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileHashesTest {

  @Test
  void anEditThatKeepsTheSizeAndTheTimeOfModificationIsSeen(@TempDir Path folder)
      throws IOException, InterruptedException {
    Path file = Files.writeString(folder.resolve("d.csv"), "abd");
    FileTime modified = Files.getLastModifiedTime(file);
    Thread.sleep(2100);
    FileHashes.of(file);
    Files.setLastModifiedTime(Files.writeString(file, "abc"), modified);
    assertEquals(
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", FileHashes.of(file));
  }
}
