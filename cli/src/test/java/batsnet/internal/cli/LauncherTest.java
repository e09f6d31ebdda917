package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in a small checkout, with scripts standing in for Maven and the JVM. */
@EnabledOnOs(OS.LINUX)
public class LauncherTest {
  @TempDir Path dir;
  private Path checkout;
  private Path source;

  @BeforeEach
  void makeCheckout() throws IOException {
    checkout = dir.resolve("my checkout");
    source = Files.createDirectories(checkout.resolve("core/src/main")).resolve("A.java");
    Files.createFile(source);
    Files.copy(Path.of("../batsnet"), checkout.resolve("batsnet"), COPY_ATTRIBUTES);
    Files.createSymbolicLink(dir.resolve("link"), Path.of("my checkout/batsnet"));
    script("bin/mvn", "echo built | tee -a builds; cat; sleep 0.1; touch cli/target/batsnet.jar");
    script(
        "jdk/bin/java",
        """
        case $2 in
          -XX:DumpLoadedClassList=*) exit ;;
          -Xshare:dump) echo classes >"${4#*=}"; echo trained; exit ;;
        esac
        printf '<%s>' "$LC_ALL" "$@"; cat
        """);
  }

  @Test
  void buildsQuietlyThenPassesOnArgumentsAndInput() throws Exception {
    Run run = finish(start("send", "a b", ""));
    assertThat(run.err()).contains("built");
    assertThat(run.result())
        .startsWith("<C.UTF-8><@" + checkout.toRealPath())
        .contains("<-XX:TieredStopAtLevel=1><-Da=*><-Db><-XX:SharedArchiveFile=")
        .endsWith("batsnet.jar><send><a b><>input");
  }

  @Test
  void buildsAgainOnlyAfterASourceChanges() throws Exception {
    finish(start());
    assertThat(finish(start()).err()).isEmpty();
    Files.setLastModifiedTime(source, FileTime.fromMillis(System.currentTimeMillis()));
    assertThat(finish(start()).err()).contains("built");
  }

  @Test
  void threeStartedTogetherShareOneBuild() throws Exception {
    for (Process process : List.of(start(), start(), start())) {
      assertThat(finish(process).result()).contains("-XX:SharedArchiveFile=");
    }
    assertThat(checkout.resolve("builds")).hasContent("built");
  }

  @Test
  void aFailedBuildRunsNothing() throws Exception {
    script("bin/mvn", "touch cli/target/batsnet.jar; exit 1");
    for (int attempt = 0; attempt < 2; attempt++) {
      Run run = finish(start());
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.out()).isEmpty();
      assertThat(run.err()).endsWith("batsnet: the build failed\n");
    }
  }

  @Test
  void aFailedTrainingRunOnlyCostsTheArchive() throws Exception {
    script("jdk/bin/java", "case $2 in -XX:Dump*) exit 134; esac; echo \"$@\"");
    assertThat(finish(start()).result()).contains("-jar").doesNotContain("SharedArchiveFile");
  }

  @Test
  void anOldOrAbsentJavaIsNamed() throws Exception {
    Files.writeString(dir.resolve("jdk/release"), "JAVA_VERSION=\"11.0.2\"\n");
    assertThat(finish(start()).failure()).contains("needs Java 17", "11.0.2");
    Files.delete(dir.resolve("jdk/bin/java"));
    assertThat(finish(start()).failure()).contains("no java in JAVA_HOME");
  }

  private void script(String name, String body) throws IOException {
    Path file = dir.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private Process start(String... args) throws IOException {
    var builder = new ProcessBuilder("./link").directory(dir.toFile());
    builder.command().addAll(List.of(args));
    builder.redirectInput(Files.writeString(dir.resolve("input"), "input").toFile());
    builder.environment().clear();
    builder.environment().put("PATH", dir.resolve("bin") + ":" + System.getenv("PATH"));
    builder.environment().put("JAVA_HOME", dir.resolve("jdk").toString());
    builder.environment().put("JAVA_OPTS", "-Da=* -Db");
    return builder.start();
  }

  public static Run finish(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }
}
