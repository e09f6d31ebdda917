package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DeadlinePressureTest {
  private static final long MS = 1_000_000;

  @Test
  void onlyTheTunnelThatPausedTheFilesEndsThePause() {
    DeadlinePressure pressure = new DeadlinePressure();
    pressure.fileSent(1000 * MS);
    pressure.observeAfter(1, true, 1000 * MS);

    pressure.observeAfter(2, false, 1001 * MS);
    assertThat(pressure.filesMaySendNs()).isEqualTo(1025 * MS);

    pressure.observeAfter(1, false, 1002 * MS);
    assertThat(pressure.filesMaySendNs()).isEqualTo(1002 * MS);
  }
}
