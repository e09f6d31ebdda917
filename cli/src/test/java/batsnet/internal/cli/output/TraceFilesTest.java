package batsnet.internal.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.file.TraceReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceFilesTest {
  @TempDir private Path folder;

  @Test
  void aRecordingEndsWithinItsSizeAndGoesOnAfterARestart() throws IOException {
    record(300);
    assertThat(TraceReader.read(folder).lossAt(0)).isEqualTo(new PerLink(0, 0.5, 1));
    long once = Files.size(folder.resolve("sr.txt"));

    for (int restart = 0; restart < 5; restart++) {
      record(300);
    }
    assertThat(Files.size(folder.resolve("sr.txt"))).isGreaterThan(3 * once);
    for (Link link : Link.values()) {
      assertThat(Files.size(folder.resolve(link + ".txt"))).isLessThanOrEqualTo(1000);
    }
    assertThat(TraceReader.read(folder).lossAt(0).sd()).isEqualTo(1);
  }

  @Test
  void otherFilesOfThoseNamesAreLeftAlone() throws IOException {
    Path notes = Files.writeString(folder.resolve("sr.txt"), "my notes\nand more\n");

    assertThatThrownBy(() -> new TraceFiles(folder, 3000))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(".txt");
    assertThatThrownBy(() -> new TraceFiles(notes, 3000)).hasMessageEndingWith("not a folder");
    assertThat(notes).hasContent("my notes\nand more");
  }

  private void record(int packets) {
    BitSet all = new BitSet();
    all.set(0, packets);
    try (var files = new TraceFiles(folder, 3000)) {
      files.addFromPrevious(all, new BitSet(), packets);
      files.addFromRelay(all.get(0, packets / 2), packets);
    }
  }
}
