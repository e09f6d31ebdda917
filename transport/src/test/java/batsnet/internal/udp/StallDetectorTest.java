package batsnet.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StallDetectorTest {
  private final List<String> warnings = new ArrayList<>();

  @Test
  void aSlowLinkIsNoStall() {
    alternate(2, 500);

    assertThat(warnings).isEmpty();
  }

  @Test
  void aSilentNeighbourIsNamedOnce() {
    alternate(30, 2970);

    assertThat(warnings).singleElement().asString().startsWith("packets are stuck");
  }

  /** For 9 s, the sockets take packets for some milliseconds and then refuse them for some. */
  private void alternate(int openMs, int blockedMs) {
    var detector = new StallDetector(warnings::add);
    for (int ms = 0; ms < 9000; ms++) {
      detector.observe(ms % (openMs + blockedMs) >= openMs, ms * 1_000_000L);
    }
  }
}
