package batsnet.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RelayTest {
  private static final RelaySettings SETTINGS = RelaySettings.atRate(1_000_000);
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** With no source, a relay sends nothing to its sink. */
  private final RelayBuilder builder =
      Relay.builder()
          .listen(new InetSocketAddress(LOOPBACK, 0))
          .to(new InetSocketAddress(LOOPBACK, 7700));

  @Test
  void refusesToStartWithoutAKeyOrASink() {
    assertThatThrownBy(() -> builder.start(SETTINGS)).hasMessageContaining("needs a key");
    assertThatThrownBy(() -> Relay.builder().insecure().start(SETTINGS))
        .hasMessageContaining("needs a radio or a sink");
  }

  @Test
  void aRefusedChangeChangesNothing() {
    try (Relay relay = builder.insecure().start(SETTINGS)) {
      assertThatThrownBy(
              () -> relay.change(now -> now.withPolicy(Policy.FIXED).withPinnedLoss(Link.SR, 1.5)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("from 0 to 1");
      assertThat(relay.status().settings()).isEqualTo(SETTINGS);

      relay.change(now -> now.withPinnedLoss(Link.SR, 0.5));
      assertThat(relay.status().settings().pinnedLoss(Link.SR)).hasValue(0.5);
    }
  }

  @Test
  void aClosedRelaySaysSo() {
    Relay relay = builder.insecure().start(SETTINGS);
    assertThat(relay.stopped()).isNotDone();
    relay.close();
    relay.close();
    assertThat(relay.stopped()).isCompleted();
    assertThatThrownBy(relay::status).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void itsPortIsFreeOnceItHasStopped() {
    Relay relay = builder.insecure().start(SETTINGS);
    InetSocketAddress address = relay.localAddress();
    CompletableFuture<Void> rebound =
        relay.stopped().thenRun(() -> builder.listen(address).start(SETTINGS).close());

    relay.close();

    rebound.join();
  }
}
