package batsnet.internal.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.map.Mapper;
import batsnet.internal.map.view.NetworkView;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private final NetworkView view = new FakeRelay("mast").askMapper(Mapper::view);
  private final History history = new History();

  @Test
  void onlyTheLatestSamplesAreKept() {
    for (int second = 0; second <= 1000; second++) {
      history.add(1000L * second, new Details.Rates(second, 0, 0), view, Map.of());
    }

    assertThat(history.after(0).samples()).hasSize(History.MAX_SAMPLES);
    assertThat(history.after(998_000).samples())
        .map(History.Sample::ms)
        .containsExactly(999_000L, 1_000_000L);
    assertThat(history.after(2_000_000).ms()).isEqualTo(1_000_000);
    assertThat(history.goodputBps()).isEqualTo(1000);
  }
}
