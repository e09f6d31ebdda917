package batsnet.internal.relay.web;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.relay.web.History.Sample;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private final FakeRelay relay = new FakeRelay();
  private final History history = new History();

  @Test
  void goodputIsWhatWasDeliveredOverTheTimeThatReallyPassed() {
    history.add(0, relay.status(), null);
    assertThat(history.goodputBps()).isZero();
    relay.deliveredBytes += 1000;
    history.add(1000, relay.status(), null);
    relay.deliveredBytes += 1000;
    history.add(5000, relay.status(), null);
    assertThat(history.after(0).samples()).map(Sample::goodputBps).containsExactly(8000L, 2000L);
    assertThat(history.goodputBps()).isEqualTo(2000);
  }

  @Test
  void onlyTheLatestSamplesAreKept() {
    for (int second = 0; second <= 1000; second++) {
      history.add(1000L * second, relay.status(), null);
    }
    assertThat(history.after(0).samples()).hasSize(History.MAX_SAMPLES);
    assertThat(history.after(998_000).samples())
        .map(Sample::ms)
        .containsExactly(999_000L, 1_000_000L);
    assertThat(history.after(2_000_000).ms()).isEqualTo(1_000_000);
  }
}
