package batsnet.internal.warmup;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MemoryTunnelTest {
  @Test
  void itCarriesAStreamUntilTheNodeIsBusy() {
    assertThat(new MemoryTunnel().runUnless(() -> false))
        .isGreaterThanOrEqualTo(MemoryTunnel.DATAGRAMS);
    assertThat(new MemoryTunnel().runUnless(() -> true)).isZero();
  }
}
