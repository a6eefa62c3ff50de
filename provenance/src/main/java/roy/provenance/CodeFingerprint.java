package roy.provenance;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import roy.data.Sha256;

/**
 * Hashes the bytecode that a class can reach, by following every class that its code names.
 *
 * <p>Roy's own classes, and those that lie beside the root, are hashed without their debug
 * information, so comments, layout and local names do not count. A library counts by the name of
 * its jar, which holds its version. The JDK does not count. No class is loaded.
 */
public final class CodeFingerprint {
  /** The hash of each class reached, and the jar of each library reached. */
  public record Reach(SortedMap<String, String> classes, SortedMap<String, String> libraries) {}

  private record Code(String hash, Set<String> references) {}

  private static final Pattern JAR = Pattern.compile("([^/]+?)(-\\d[^/]*)?\\.jar!/");

  private static final String MEMO = "code";

  /** A reach, and the jars or folders of its classes. */
  private record Walk(Reach reach, Set<String> origins) {}

  /** A class that is loaded keeps its code, so one walk serves every command of a process. */
  private static final Map<Class<?>, Walk> WALKS = Collections.synchronizedMap(new WeakHashMap<>());

  private final CodeMemo memo;
  private final Map<Class<?>, Reach> reaches = new HashMap<>();
  private final Map<String, Code> codes = new HashMap<>();
  private final Map<String, Optional<URL>> places = new HashMap<>();

  public CodeFingerprint() {
    this(List.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1)));
  }

  CodeFingerprint(List<String> classPath) {
    memo = new CodeMemo(classPath);
  }

  public Reach of(Class<?> root) {
    return reaches.computeIfAbsent(
        root,
        unseen ->
            memo.find(root.getName())
                .orElseGet(
                    () -> {
                      Walk walk = WALKS.computeIfAbsent(root, this::walk);
                      memo.add(root.getName(), walk.reach(), walk.origins());
                      return walk.reach();
                    }));
  }

  /**
   * Takes up what an earlier process with the same jars left in a store's folder, and what the
   * build did.
   */
  public void recall(Path store) {
    Optional.ofNullable(System.getProperty("roy.code.memo")).map(Path::of).ifPresent(memo::read);
    memo.read(store.resolve(MEMO));
  }

  /** Leaves what is known in the folder of a store, which the caller must hold. */
  public void leave(Path store) {
    memo.write(store.resolve(MEMO));
  }

  /** The hash of a resource that a class can load, such as a template. */
  public static String ofResource(Class<?> owner, String name) {
    return Sha256.of(bytes(Objects.requireNonNull(owner.getClassLoader().getResource(name), name)));
  }

  private Walk walk(Class<?> root) {
    String rootName = root.getName().replace('.', '/');
    String home = origin(locate(root, rootName).orElseThrow(), rootName);
    Reach reach = new Reach(new TreeMap<>(), new TreeMap<>());
    Set<String> seen = new HashSet<>(Set.of(rootName));
    Set<String> origins = new HashSet<>();
    Deque<String> pending = new ArrayDeque<>(seen);
    while (!pending.isEmpty()) {
      String name = pending.remove();
      URL place = name.startsWith("java/") ? null : locate(root, name).orElse(null);
      if (place == null || place.getProtocol().equals("jrt")) {
        continue;
      }
      Matcher jar = JAR.matcher(place.toString());
      if (!name.startsWith("roy/")
          && !origin(place, name).equals(home)
          && jar.find()
          && jar.group(2) != null) {
        reach.libraries().put(jar.group(1), jar.group(2).substring(1));
        continue;
      }
      origins.add(origin(place, name));
      Code code = codes.computeIfAbsent(place.toString(), url -> read(bytes(place)));
      reach.classes().put(name.replace('/', '.'), code.hash());
      code.references().stream().filter(seen::add).forEach(pending::add);
    }
    return new Walk(reach, origins);
  }

  private Optional<URL> locate(Class<?> root, String name) {
    ClassLoader loader = root.getClassLoader();
    return places.computeIfAbsent(
        System.identityHashCode(loader) + name,
        key -> Optional.ofNullable(loader.getResource(name + ".class")));
  }

  private static String origin(URL place, String name) {
    String url = place.toString();
    return url.substring(0, Math.max(0, url.length() - name.length() - ".class".length()));
  }

  private static byte[] bytes(URL place) {
    try (InputStream in = place.openStream()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the class again with a fresh constant pool, noting each class named on the way. */
  private static Code read(byte[] classFile) {
    Set<String> references = new HashSet<>();
    ClassWriter writer = new ClassWriter(0);
    Remapper recorder =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String name) {
            references.add(name);
            return name;
          }
        };
    new ClassReader(classFile)
        .accept(
            new WithoutKinship(new ClassRemapper(writer, recorder)),
            ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    return new Code(Sha256.of(writer.toByteArray()), references);
  }

  /** Drops the lists of nested and enclosing classes: to be declared nearby is not to be used. */
  private static final class WithoutKinship extends ClassVisitor {
    WithoutKinship(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitInnerClass(String name, String outer, String simple, int access) {}

    @Override
    public void visitNestHost(String host) {}

    @Override
    public void visitNestMember(String member) {}
  }
}
