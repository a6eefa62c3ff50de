package roy.pipelines;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the classes true to docs/java-api.txt. */
class JavaApiTest {
  private static Map<Class<?>, List<String>> listed() throws IOException, ClassNotFoundException {
    Map<Class<?>, List<String>> types = new LinkedHashMap<>();
    List<String> members = new ArrayList<>();
    for (String line : Files.readAllLines(Workspace.ROOT.resolve("docs/java-api.txt"))) {
      if (line.startsWith("roy.")) {
        members = new ArrayList<>();
        types.put(Class.forName(line.replaceAll("(\\.[A-Z]\\w*)\\.", "$1\\$")), members);
      } else if (line.startsWith(" ")) {
        members.add(line.strip());
      }
    }
    assertTrue(types.size() > 1);
    return types;
  }

  @Test
  void everyListedMemberCanBeReached() throws IOException, ClassNotFoundException {
    listed()
        .forEach(
            (type, members) -> {
              assertTrue(Modifier.isPublic(type.getModifiers()), type.getName());
              Set<String> lost = new TreeSet<>(members);
              Stream.of(type.getDeclaredMethods())
                  .filter(JavaApiTest::isOffered)
                  .map(JavaApiTest::signature)
                  .forEach(lost::remove);
              Stream.of(type.getConstructors())
                  .map(maker -> "new" + parameters(maker))
                  .forEach(lost::remove);
              Stream.of(type.getFields())
                  .map(
                      field -> prefix(field) + name(field.getGenericType()) + " " + field.getName())
                  .forEach(lost::remove);
              assertEquals(Set.of(), lost, type.getName());
            });
  }

  @Test
  void noListedTypeAsksItsImplementersForMore() throws IOException, ClassNotFoundException {
    Map<Class<?>, List<String>> types = listed();
    types.forEach(
        (type, members) ->
            Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .forEach(
                    method ->
                        assertTrue(
                            types
                                .getOrDefault(method.getDeclaringClass(), List.of())
                                .contains(signature(method)),
                            method.toString())));
  }

  private static boolean isOffered(Member member) {
    return Modifier.isPublic(member.getModifiers()) || Modifier.isProtected(member.getModifiers());
  }

  private static String signature(Method method) {
    return prefix(method)
        + name(method.getGenericReturnType())
        + " "
        + method.getName()
        + parameters(method);
  }

  private static String prefix(Member member) {
    return Modifier.isStatic(member.getModifiers())
        ? "static "
        : Modifier.isAbstract(member.getModifiers()) ? "abstract " : "";
  }

  private static String parameters(Executable code) {
    String list =
        Stream.of(code.getGenericParameterTypes())
            .map(JavaApiTest::name)
            .collect(Collectors.joining(", "));
    return "(" + (code.isVarArgs() ? list.replaceFirst("\\[]$", "...") : list) + ")";
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("(\\w+\\.)+", "").replace('$', '.');
  }
}
