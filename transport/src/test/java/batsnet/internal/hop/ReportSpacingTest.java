package batsnet.internal.hop;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.ReportSpacing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportSpacingTest {
  private final ScriptedSource source = new ScriptedSource();

  @ParameterizedTest
  @CsvSource({"3, 1, 0", "4, 1, 2", "7, 1, 3", "4, 5, 10", "4, 100, 48"})
  void eachThreeNextHopsShareOneSpacingWhichTheNodeMayWiden(
      int nextHops, int thinning, int requested) {
    source.thinning = thinning;
    for (int i = 0; i < nextHops; i++) {
      source.relay().report();
    }
    assertThat(nextRequest()).isEqualTo(requested);
    assertThat(nextRequest()).isZero();
  }

  @Test
  void aRequestIsRepeatedOnlyOnceItMustHaveBeenLost() {
    source.thinning = 2;
    ScriptedSource.Peer relay = source.relay();
    relay.report();
    assertThat(nextRequest()).isEqualTo(2);
    relay.report();
    assertThat(nextRequest()).isZero();
    source.send(1);
    relay.report();
    assertThat(nextRequest()).isEqualTo(2);
  }

  /** The spacing that the source asks one next hop for, or 0 if it asks none. */
  private int nextRequest() {
    Outbound out = source.endpoint.poll();
    return out == null || out.address() == null ? 0 : ReportSpacing.read(out.packet()).factor();
  }
}
