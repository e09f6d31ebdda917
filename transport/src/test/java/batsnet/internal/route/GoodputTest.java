package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class GoodputTest {
  private final Goodput goodput = new Goodput(0);
  private double steppedPackets;
  private long steppedNs;

  @Test
  void ofReceiptsThatWereHeldUpTheLastCounts() {
    add(500, SECOND);
    add(1000, SECOND + MS);
    add(1100, 2 * SECOND);
    add(2000, 2 * SECOND + MS);
    expectAThousandASecond();
  }

  @Test
  void aReceiptWithoutProgressMayBeAnotherSinksAndCountsForNothing() {
    add(1000, SECOND);
    add(2000, 2 * SECOND);
    add(2000, 2500 * MS);
    expectAThousandASecond();
  }

  @Test
  void aStallThatLastsLowersTheRate() {
    add(1000, SECOND);
    add(2000, 2 * SECOND);
    add(2000, 3 * SECOND);
    assertThat(goodput.rate() * SECOND).isCloseTo(500, within(1.0));
  }

  private void add(double packets, long nowNs) {
    goodput
        .add(packets, nowNs)
        .ifPresent(
            step -> {
              steppedPackets += step.packets();
              steppedNs += step.durationNs();
            });
  }

  private void expectAThousandASecond() {
    assertThat(goodput.rate() * SECOND).isCloseTo(1000, within(1.0));
    assertThat(steppedPackets / steppedNs * SECOND).isCloseTo(1000, within(1.0));
  }
}
