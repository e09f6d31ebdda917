package batsnet.internal.hop;

import static batsnet.internal.congestion.TrafficClass.BULK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.congestion.TrafficClass;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Onward;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileCreditTest {
  private final ScriptedSource source = new ScriptedSource();
  private final FileCredit credit = new FileCredit(source.hops, source.transmitter);

  @ParameterizedTest
  @CsvSource({"96, 0", "90, 12", "33, 126", "32, 2000"})
  void eachUnitOfRoomIsWorthTwoPacketsAndASmallBacklogHoldsNobodyBack(int backlog, int packets) {
    source.relay(new Onward(backlog, Hop.SINK, 0)).report();
    assertThat(packetsAllowed()).isEqualTo(packets);
  }

  @Test
  void aRelayCanNameTheCreditThatItGives() {
    source.relay(new Onward(FileCredit.backlogGiving(20), Hop.SINK, 0)).report();
    assertThat(packetsAllowed()).isEqualTo(20);
  }

  @Test
  void aLongPathAddsWhatItHoldsToTheCredit() {
    // The path holds 20 packets.
    source.pass(15);
    source.relay(new Onward(90, Hop.SINK, 0)).report();
    assertThat(packetsAllowed()).isEqualTo(12 + 30);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "5, 74"})
  void reportsThatAreLostInRunsAddCredit(int run, int packets) {
    ScriptedSource.Peer relay = source.relay(new Onward(96, Hop.SINK, 0));
    for (int i = 0; i < 2000; i++) {
      relay.loseReplies(i % 20 == 1 ? run : 0);
      relay.report();
    }
    assertThat(packetsAllowed()).isCloseTo(packets, within(3));
  }

  @Test
  void aFullRelayIsProbedEveryTwoOfItsUsualIntervals() {
    ScriptedSource.Peer relay = source.relay(new Onward(200, Hop.SINK, 0));
    for (int i = 0; i < 50; i++) {
      source.pass(10);
      source.send(1);
      relay.report();
    }
    source.pass(20);
    assertThat(credit.maySend(BULK, source.nowNs())).isFalse();
    source.pass(2);
    assertThat(credit.maySend(BULK, source.nowNs())).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "false, 15, 60, false",
    "false, 15, 61, true",
    "false, 2, 61, false",
    "true, 15, 2, false",
    "true, 15, 3, true"
  })
  void aFullRelayIsNotWaitedForIfTheSinkHearsEnoughItself(
      boolean atCap, int reach, int overheardPercent, boolean goes) {
    source.transmitter.setCap(atCap ? 8_000_000 : Transmitter.NO_CAP);
    source.relay(new Onward(96, reach, overheardPercent)).report();
    assertThat(credit.maySend(BULK, 0)).isEqualTo(goes);
  }

  @Test
  void aRelayThatReachesNoSinkCountsOnlyIfNoOtherDoes() {
    source.relay(new Onward(96, 1, 0)).report();
    assertThat(credit.maySend(BULK, 0)).isFalse();
    assertThat(credit.backlogAhead(0)).isEqualTo(96);
    source.relay(new Onward(10, Hop.SINK, 0)).report();
    source.relay(new Onward(5, Hop.SINK, 0)).report();
    assertThat(credit.maySend(BULK, 0)).isTrue();
    assertThat(credit.backlogAhead(0)).isEqualTo(10);
  }

  @Test
  void theBacklogOfARelayThatIsGoneDoesNotCount() {
    source.relay(new Onward(96, Hop.SINK, 0)).report();
    source.send(20);
    source.pass(2001);
    assertThat(credit.backlogAhead(source.nowNs())).isZero();
  }

  @Test
  void lostReportsAddNoMoreCreditThanARelayCanHold() {
    ScriptedSource.Peer relay = source.relay(new Onward(96, Hop.SINK, 0));
    for (int i = 0; i < 4000; i++) {
      relay.loseReplies(i % 400 == 1 ? 150 : 0);
      relay.report();
    }
    assertThat(packetsAllowed()).isEqualTo(1024);
  }

  @Test
  void creditDoesNotOverruleThePath() {
    source.relay().report();
    source.send(10);
    assertThat(credit.maySend(BULK, 0)).isFalse();
  }

  /** Counts up to 2000, in a class whose queue is so long that only the credit holds it back. */
  private int packetsAllowed() {
    int packets = 0;
    for (; packets < 2000 && credit.maySend(new TrafficClass(100), source.nowNs()); packets++) {
      source.send(1);
    }
    return packets;
  }
}
