package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** All that a release promises stands in {@code api.txt}, so that no addition goes unnoticed. */
class PublicApiTest {
  private static final Pattern PACKAGE = Pattern.compile("\\b([a-z]\\w*\\.)+(?=[A-Z])");

  private static final List<String> API =
      new ClassFileImporter()
              .withImportOption(new ImportOption.DoNotIncludeTests())
              .withImportOption(location -> !location.contains("batsnet/internal/"))
              .importPackages("batsnet")
              .stream()
              .sorted(Comparator.comparing(JavaClass::getName))
              .map(JavaClass::reflect)
              .filter(type -> Modifier.isPublic(type.getModifiers()))
              .flatMap(PublicApiTest::declarations)
              .toList();

  @Test
  void theApiIsTheOneOnRecord() throws IOException {
    List<String> found = API.stream().map(PublicApiTest::shortened).toList();
    Path copy = Files.write(Path.of("target", "api.txt"), found);
    try (InputStream recorded = PublicApiTest.class.getResourceAsStream("/api.txt")) {
      assertThat(found)
          .as("if the change is meant, copy %s to src/test/resources", copy)
          .containsExactlyElementsOf(new String(recorded.readAllBytes(), UTF_8).lines().toList());
    }
  }

  @Test
  void itNamesOnlyItsOwnTypesAndJavas() {
    assertThat(
            API.stream().flatMap(line -> PACKAGE.matcher(line).results()).map(MatchResult::group))
        .isNotEmpty()
        .allMatch(name -> name.matches("java\\..*|batsnet\\.(core|relay|source|sink|tunnel)\\."));
  }

  /** The type, and then its public members, indented. */
  private static Stream<String> declarations(Class<?> type) {
    List<String> parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(Type::getTypeName)
            .toList();
    Stream<String> members =
        Stream.of(
                Stream.of(type.getDeclaredFields()).map(Field::toGenericString),
                Stream.of(type.getDeclaredConstructors()).map(Constructor::toGenericString),
                Stream.of(type.getDeclaredMethods()).map(Method::toGenericString))
            .flatMap(each -> each)
            .filter(member -> member.matches("(public|protected) .*"))
            .map(member -> "  " + member.replace(type.getName() + ".", ""))
            .sorted(Comparator.comparing(PublicApiTest::shortened));
    return Stream.concat(Stream.of(type.toGenericString() + " " + parents), members);
  }

  private static String shortened(String line) {
    String bare = line.replaceAll("(public|abstract) ", "");
    return line.startsWith(" ") ? PACKAGE.matcher(bare).replaceAll("") : bare;
  }
}
