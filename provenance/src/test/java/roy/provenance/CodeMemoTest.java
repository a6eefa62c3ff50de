package roy.provenance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

class CodeMemoTest {
  @TempDir Path folder;
  private Path jar;
  private Path file;

  @BeforeEach
  void makeJar() throws IOException {
    jar = folder.toRealPath().resolve("own.jar");
    file = folder.resolve("code");
    writeJar(1);
  }

  private void writeJar(int constant) throws IOException {
    ClassWriter type = new ClassWriter(0);
    type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Own", null, "java/lang/Object", null);
    type.visitField(Opcodes.ACC_STATIC, "RATE", "I", null, constant);
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.setLevel(Deflater.NO_COMPRESSION);
      zip.putNextEntry(new ZipEntry("Own.class"));
      zip.write(type.toByteArray());
    }
    Files.setLastModifiedTime(jar, FileTime.fromMillis(0));
  }

  /** What a process with this class path finds, and leaves for the next. */
  private CodeFingerprint.Reach fingerprint(Path... classPath) throws Exception {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
      CodeFingerprint code = new CodeFingerprint(names(classPath));
      code.recall(folder);
      CodeFingerprint.Reach reach = code.of(loader.loadClass("Own"));
      code.leave(folder);
      // Closing a loader that has opened a resource closes Java's shared copy of the jar.
      loader.getResourceAsStream("Own.class").close();
      return reach;
    }
  }

  private static List<String> names(Path... classPath) {
    return List.of(classPath).stream().map(Path::toString).toList();
  }

  private Optional<CodeFingerprint.Reach> recalled(Path... classPath) {
    CodeMemo memo = new CodeMemo(names(classPath));
    memo.read(file);
    return memo.find("Own");
  }

  @Test
  void theNextProcessRecallsWhatReadingTheCodeGave() throws Exception {
    CodeFingerprint.Reach read = fingerprint(jar);
    assertEquals(List.of("Own"), List.copyOf(read.classes().keySet()));
    assertEquals(Optional.of(read), recalled(jar));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aChangedJarIsReadAgainThoughItsSizeAndDateAreTheSame() throws Exception {
    CodeFingerprint.Reach before = fingerprint(jar);
    long size = Files.size(jar);
    Object changed = Files.getAttribute(jar, "unix:ctime");
    // The file system's clock ticks only every few milliseconds.
    while (changed.equals(Files.getAttribute(jar, "unix:ctime"))) {
      writeJar(2);
    }
    assertEquals(size, Files.size(jar));
    assertNotEquals(before, fingerprint(jar));
  }

  @Test
  void nothingIsKeptOfCodeWhoseChangeWouldNotShow() throws Exception {
    fingerprint(jar, folder);
    fingerprint(Files.copy(jar, folder.resolve("other.jar")));
    assertFalse(Files.exists(file));
  }

  @Test
  void aFileThatIsDamagedAnywhereIsPassedOver() throws Exception {
    fingerprint(jar);
    byte[] whole = Files.readAllBytes(file);
    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 1;
      Files.write(file, damaged);
      assertEquals(Optional.empty(), recalled(jar), "byte " + at);
    }
  }
}
