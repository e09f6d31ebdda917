package batsnet.internal.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.internal.sink.Store;
import batsnet.internal.wire.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CopyStoreTest {
  @TempDir private Path root;

  @Test
  void aLinkIsWrittenThroughWhetherOrNotItsFileExists() throws IOException {
    Files.createDirectory(root.resolve("elsewhere"));
    Path link = Files.createSymbolicLink(root.resolve("link"), Path.of("elsewhere/copy"));
    for (byte content = 1; content <= 2; content++) {
      Store.Entry entry = CopyStore.to(link).create(Manifest.of("f", 1));
      entry.append(new byte[] {content}, 1);
      entry.commit();
      assertThat(link).isSymbolicLink();
      assertThat(root.resolve("elsewhere/copy")).hasBinaryContent(new byte[] {content});
    }
  }

  @Test
  void aLoopOfLinksIsRefused() throws IOException {
    Path link = Files.createSymbolicLink(root.resolve("link"), Path.of("link"));
    assertThatThrownBy(() -> CopyStore.to(link)).hasMessageContaining("symbolic links");
  }
}
