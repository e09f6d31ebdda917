package batsnet.internal.tunnel;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.Onward;
import org.junit.jupiter.api.Test;

class HeadroomTest {
  private static final long MS = 1_000_000;

  private final Headroom headroom = new Headroom(new TunnelShape(100 * MS, 1400));
  private Headroom.Path path = new Headroom.Path(0, 0, 5 * MS);
  private long nowNs;

  @Test
  void aRelayThatFallsBehindHasRoomForWhatItCanPassOnSoon() {
    passOn(50, 10, 5 * MS);

    assertThat(rows(10)).isZero();
    assertThat(rows(1)).isBetween(2, 5);
  }

  @Test
  void aBacklogThatPassesWithinADeadlineSetsNoLimit() {
    passOn(15, 10, 5 * MS);

    assertThat(rows(10)).isEqualTo(Onward.ANY_ROOM);
  }

  @Test
  void aQueueOutsideTheRelaySetsALimitToo() {
    passOn(50, 1, 5 * MS);
    assertThat(rows(1)).isEqualTo(Onward.ANY_ROOM);

    path = new Headroom.Path(0, 40 * MS, 5 * MS);
    passOn(50, 1, 5 * MS);

    assertThat(rows(1)).isBetween(2, 5);
  }

  @Test
  void aStallLeavesNoLimitBehind() {
    passOn(2, 10, 500 * MS);
    assertThat(rows(10)).isZero();

    for (int row = 0; row < 300; row++) {
      passOn(1, 1, 0);
      rows(0);
      nowNs += 10 * MS;
    }

    assertThat(rows(1)).isEqualTo(Onward.ANY_ROOM);
  }

  private int rows(int backlog) {
    return headroom.rows(backlog, path, nowNs);
  }

  private void passOn(int count, int backlog, long eachNs) {
    for (int row = 0; row < count; row++) {
      rows(backlog);
      nowNs += eachNs;
      headroom.passedOn(backlog - 1, nowNs);
    }
  }
}
