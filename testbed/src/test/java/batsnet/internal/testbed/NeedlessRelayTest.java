package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A relay that was placed by hand where the sink hears the source for itself. */
class NeedlessRelayTest {
  @ParameterizedTest
  @CsvSource({"0.95, 0.05", "0.5, 0.05", "0.9, 0.2"})
  void itCostsNoMoreThanADeafOne(double lossSr, double lossSd) {
    assertThat(path(lossSr, lossSd).file(4000).goodput())
        .isGreaterThan(0.97 * path(1, lossSd).file(4000).goodput());
  }

  @Test
  void itTakesOverSoonWhenTheSinkNoLongerHearsTheSource() {
    ScoredPath path = path(0.1, 0.02);
    List<Long> relayedNs = new ArrayList<>();
    path.net.tap =
        each -> {
          if (each.type == PacketType.RELAY_DATA) {
            relayedNs.add(path.net.network.nowNs());
          }
        };
    path.net.blocked =
        (each, receiver) ->
            each.type == PacketType.SOURCE_DATA
                && receiver == Role.SINK
                && path.net.network.nowNs() > 1500 * MS;

    assertThat(path.file(3000).goodput()).isPositive();
    assertThat(relayedNs).noneMatch(each -> each > SECOND && each < 1500 * MS);
    assertThat(relayedNs)
        .filteredOn(each -> each > 1500 * MS && each < 2500 * MS)
        .hasSizeGreaterThan(100);
  }

  @Test
  void oneThatLosesNothingIsTakenForTheAddresseeAndStays() {
    ScoredPath path = new ScoredPath(over(losing(0, 0.15, 0.02)).lines(12 * MBIT), 1);
    List<PacketType> sent = new ArrayList<>();
    path.net.tap = each -> sent.add(each.type);
    path.file(2000);

    assertThat(sent.subList(sent.size() / 2, sent.size()))
        .filteredOn(PacketType.RELAY_HOP_REPORT::equals)
        .hasSizeGreaterThan(20);
  }

  private static ScoredPath path(double lossSr, double lossSd) {
    return new ScoredPath(over(losing(lossSr, 0.15, lossSd)).shared(12 * MBIT), 1);
  }
}
