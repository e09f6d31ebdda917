package batsnet.internal.hop;

import static batsnet.internal.congestion.TrafficClass.BULK;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Onward;
import org.junit.jupiter.api.Test;

class NextHopsTest {
  private final ScriptedSource source = new ScriptedSource();
  private final NextHops<NextHop> hops = source.hops;

  @Test
  void aSinkIsPresumedUntilTheFirstReportTakesItsPlace() {
    assertThat(hops.served()).singleElement().matches(NextHop::isPresumed);
    assertThat(hops.first().hop()).isEqualTo(Hop.SINK);
    ScriptedSource.Peer relay = source.relay(new Onward(7, 3, 0));
    relay.spacing = 4;
    NextHop hop = relay.report();
    assertThat(hops.all()).containsExactly(hop);
    assertThat(hop.id()).isEqualTo(relay.numbering.sender());
    assertThat(hop.hop()).isEqualTo(Hop.FIRST_RELAY);
    assertThat(hop.onward()).isEqualTo(relay.onward);
    assertThat(hop.spacing()).isEqualTo(4);
    assertThat(hop.neighbour()).isNotNull();
  }

  @Test
  void oneThatStandsByIsNotServedAndEachChangeIsCounted() {
    ScriptedSource.Peer twin = source.relay();
    NextHop first = twin.report();
    NextHop second = source.relay().report();
    int changes = hops.changes();
    twin.report();
    assertThat(hops.changes()).isEqualTo(changes);
    twin.standby = true;
    twin.report();
    assertThat(hops.served()).containsExactly(second);
    assertThat(hops.first()).isSameAs(second);
    twin.standby = false;
    twin.report();
    assertThat(hops.served()).containsExactly(first, second);
    assertThat(hops.changes()).isEqualTo(changes + 2);
  }

  @Test
  void oneThatIsOverdueIsPassedOverOnlyWhileAnotherAnswers() {
    ScriptedSource.Peer lively = source.relay();
    NextHop first = lively.report();
    NextHop second = source.relay().report();
    source.send(20);
    hops.review(source.nowNs());
    assertThat(hops.served()).containsExactly(first, second);
    int changes = hops.changes();
    lively.report();
    assertThat(hops.served()).containsExactly(first);
    assertThat(hops.changes()).isEqualTo(changes + 1);
  }

  @Test
  void thoseThatAreGoneAreForgottenExceptTheLast() {
    source.relay().report();
    source.relay().report();
    source.send(20);
    source.pass(2001);
    hops.review(source.nowNs());
    assertThat(hops.all()).hasSize(1);
    assertThat(hops.reach(source.nowNs())).isEqualTo(-1);
  }

  @Test
  void oneTooManyIsRefused() {
    for (int i = 0; i < NextHops.MAX; i++) {
      assertThat(source.relay().report()).isNotNull();
    }
    assertThat(source.relay().report()).isNull();
  }

  @Test
  void theReachIsTheFurthestHopThatAnswers() {
    assertThat(hops.reach(0)).isEqualTo(-1);
    source.relay(new Onward(0, 3, 0)).report();
    source.relay(new Onward(0, 2, 0)).report();
    assertThat(hops.reach(0)).isEqualTo(3);
  }

  @Test
  void aSinkIsInReachForAsLongAsItsReceiptsCome() {
    ScriptedSource.Peer sink = source.relay();
    sink.sendReceipt();
    assertThat(source.transmitter.isBlind()).isTrue();
    source.send(20);
    source.pass(2001);
    assertThat(hops.reach(source.nowNs())).isEqualTo(-1);
    sink.sendReceipt();
    assertThat(hops.reach(source.nowNs())).isEqualTo(Hop.SINK);
  }

  @Test
  void onlyThePathsToThoseThatAreServedHoldAPacketBack() {
    ScriptedSource.Peer relay = source.relay();
    source.transmitter.setCap(1_000_000);
    relay.report();
    source.send(10);
    assertThat(hops.maySend(BULK, 0)).isFalse();
    relay.standby = true;
    relay.report();
    source.send(10);
    assertThat(hops.maySend(BULK, 0)).isTrue();
  }
}
