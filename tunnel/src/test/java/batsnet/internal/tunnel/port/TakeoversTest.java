package batsnet.internal.tunnel.port;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;

class TakeoversTest {
  private static final long SECOND = 1_000_000_000;

  private final Takeovers takeovers = new Takeovers();

  @Test
  void twoProgramsThatTakeTurnsAreNoticed() {
    assertThat(takeovers.isReturn(port(1), port(2), 0)).isFalse();
    assertThat(takeovers.isReturn(port(2), port(1), SECOND)).isTrue();
  }

  @Test
  void aProgramThatKeepsChangingItsPortIsNotTakenForTwo() {
    for (int i = 1; i < 100; i++) {
      assertThat(takeovers.isReturn(port(i), port(i + 1), 0)).isFalse();
    }
    assertThat(takeovers.isReturn(port(100), port(99), 60 * SECOND)).isFalse();
  }

  private static InetSocketAddress port(int number) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), number);
  }
}
