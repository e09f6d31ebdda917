package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.over;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.tunnel.LocalPort;
import batsnet.relay.RelaySettings;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of a sink's ports a source gets. */
class SourceIdentityTest {
  private final TestNetwork net = over(PAPER).lines(10 * MBIT).build();
  private TestStreams sink = TestStreams.sink(net, 0, "mavlink");

  @BeforeEach
  void startRelay() {
    net.relay(RelaySettings.auto());
  }

  /** The second has another name, or the same name on other hardware. */
  @ParameterizedTest
  @CsvSource({"two, 1, 3", "one, 2, 3", "two, 1, 90"})
  void commandsForASourceThatHasFadedReachNoOther(String name, long identity, int fadedSeconds) {
    TestStreams first = started("one", 1);
    first.kill();
    net.run(fadedSeconds * SECOND);
    TestStreams second = started(name, identity);

    sink.programs.get(0).sendAfter(0, 1, 20);
    sink.programs.get(1).sendAfter(0, 2, 20);
    net.run(SECOND);

    assertThat(second.of("mavlink").arrivals)
        .extracting(TestTunnel.Arrival::number)
        .containsExactly(2L);
  }

  /** An idle source that restarts at once has missed no ping yet. */
  @ParameterizedTest
  @CsvSource({"0, 0", "15, 0", "0, 3", "0, 90"})
  void aSourceThatRestartsHasItsPortAgain(int idleSeconds, int downSeconds) {
    TestStreams before = started("one", 1);
    net.run(idleSeconds * SECOND);
    before.kill();
    net.run(downSeconds * SECOND);
    TestStreams after = started("one", 1);

    sink.of("mavlink").sendAfter(0, 1, 20);
    net.run(SECOND);

    assertThat(sink.programs).hasSize(1);
    assertThat(after.of("mavlink").arrivals).hasSize(1);
    assertThat(sink.status().peers()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 15})
  void aTwinNeverTakesThePortOfASourceThatStillRuns(int idleSeconds) {
    TestStreams first = started("one", 1);
    net.run(idleSeconds * SECOND);
    int count = sink.of("mavlink").stream(16_000, 20, 2 * SECOND);
    TestStreams twin = started("one", 1);
    net.run(2 * SECOND);

    assertThat(first.of("mavlink").arrivals).hasSize(count);
    assertThat(twin.of("mavlink").arrivals).isEmpty();
    assertThat(identities()).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void aSinkThatRestartsKnowsEachSourceByTheSameNumber() {
    started("one", 1);
    started("two", 1);
    List<Long> before = identities();

    sink.kill();
    sink = TestStreams.sink(net, 0, "mavlink");
    net.run(SECOND);

    assertThat(identities()).doesNotHaveDuplicates().isEqualTo(before);
  }

  @Test
  void whatIsSentToASourceThatIsForgottenCountsAsDropped() {
    started("one", 1).kill();
    net.run(90 * SECOND);

    sink.of("mavlink").sendAfter(0, 1, 20);
    net.run(SECOND);

    assertThat(sink.of("mavlink").peer.isKnown()).isFalse();
    assertThat(sink.status().dropped()).isEqualTo(1);
  }

  private List<Long> identities() {
    return sink.programs.stream()
        .map(each -> each.peer)
        .sorted(Comparator.comparing(LocalPort.Intake::name))
        .map(LocalPort.Intake::identity)
        .toList();
  }

  private TestStreams started(String name, long identity) {
    TestStreams source = TestStreams.source(net, name, identity, "mavlink:200");
    net.run(SECOND);
    return source;
  }
}
