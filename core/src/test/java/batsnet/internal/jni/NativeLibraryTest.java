package batsnet.internal.jni;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NativeLibraryTest {
  @TempDir Path folder;

  @Test
  void leavesNoFileBehind() throws IOException {
    assumeNativeKernel();
    loadFrom(folder);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void namesTheFolderThatItCannotUse() {
    assumeNativeKernel();
    Path missing = folder.resolve("missing");
    assertThatIOException()
        .isThrownBy(() -> loadFrom(missing))
        .withMessageContainingAll(missing.toString(), "java.io.tmpdir");
  }

  @Test
  void namesThePlatformThatHasNoLibrary() {
    assertThatIOException()
        .isThrownBy(() -> NativeLibrary.load("Linux", "arm", folder))
        .withMessage("there is no native library for Linux on arm");
  }

  private static void assumeNativeKernel() {
    assumeTrue(NativeLibrary.whyMissing().isEmpty(), "this build has no native kernel");
  }

  private static void loadFrom(Path folder) throws IOException {
    NativeLibrary.load(System.getProperty("os.name"), System.getProperty("os.arch"), folder);
  }
}
