package batsnet.internal.listing;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.TreePath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortedWalkTest {
  private static final List<String> SORTED =
      List.of("a", "a/1", "a/2", "a/3", "a/4", "a/5", "a-b", "a.c", "b", "b/c", "b/c/d", "link");

  @TempDir Path dir;

  @BeforeEach
  void makeTree() throws IOException {
    Files.createDirectories(dir.resolve("b/c"));
    Files.createSymbolicLink(dir.resolve("link"), Files.createDirectory(dir.resolve("a")));
    Files.createFile(dir.resolve(".batsnet-1.part"));
    for (String path : SORTED) {
      if (Files.notExists(dir.resolve(path))) {
        Files.createFile(dir.resolve(path));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 100})
  void theOrderIsTheSameHoweverFewNamesAreHeld(int held) {
    assertThat(rest(new SortedWalk(dir, held))).isEqualTo(SORTED);
    assertThat(SORTED.stream().map(TreePath::new)).isSorted();
  }

  @Test
  void itSkipsToAnyPath() {
    for (int start = 1; start < SORTED.size(); start++) {
      var walk = new SortedWalk(dir, 2);
      walk.next();
      walk.skipTo(new TreePath(SORTED.get(start)));
      assertThat(rest(walk)).isEqualTo(SORTED.subList(start, SORTED.size()));
    }
  }

  private static List<String> rest(SortedWalk walk) {
    return Stream.generate(walk::next)
        .takeWhile(Objects::nonNull)
        .map(entry -> entry.path().text())
        .toList();
  }
}
