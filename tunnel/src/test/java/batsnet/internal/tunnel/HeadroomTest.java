package batsnet.internal.tunnel;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.Onward;
import org.junit.jupiter.api.Test;

class HeadroomTest {
  private static final long MS = 1_000_000;

  private final Headroom headroom = new Headroom(new TunnelShape(100 * MS, 1400));
  private long nowNs;

  @Test
  void aRelayThatFallsBehindHasRoomForWhatItCanPassOnSoon() {
    for (int row = 0; row < 50; row++) {
      passOn(10, 5 * MS);
    }

    assertThat(headroom.rows(10, 0, nowNs)).isZero();
    assertThat(headroom.rows(1, 0, nowNs)).isBetween(2, 5);
  }

  @Test
  void aStallLeavesNoLimitBehind() {
    passOn(10, 0);
    passOn(10, 500 * MS);
    assertThat(headroom.rows(10, 0, nowNs)).isZero();

    for (int row = 0; row < 300; row++) {
      passOn(1, 0);
      headroom.rows(0, 0, nowNs);
      nowNs += 10 * MS;
    }

    assertThat(headroom.rows(1, 0, nowNs)).isEqualTo(Onward.ANY_ROOM);
  }

  private void passOn(int backlog, long afterNs) {
    headroom.rows(backlog, 0, nowNs);
    nowNs += afterNs;
    headroom.passedOn(backlog - 1, nowNs);
  }
}
