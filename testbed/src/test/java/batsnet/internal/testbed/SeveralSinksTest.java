package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.MTU;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.RATE;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeveralSinksTest {
  private final TestNetwork net = TestNetwork.over(TestNetwork.PAPER).seed(4).sinks(16).build();
  private final Content content = net.content("f", 2 * BLOCK_BYTES);

  @ParameterizedTest
  @CsvSource({"2, 3, false", "16, 3, true", "16, 100000, false", "3, 600000, true"})
  void everySinkThatAnswersGetsItFromOneTransfer(int sinks, int bytes, boolean piped) {
    net.relay();
    IntStream.range(0, sinks).forEach(this::sink);
    Content small = net.content("f", bytes);
    var source = source(piped ? small.piped() : small, 1);
    net.expectDelivery(source, small);
    IntStream.range(0, sinks).forEach(sink -> expectOneCopy(sink, small));
    assertThat(results(source)).hasSize(sinks).allMatch(result -> result.endsWith("ok"));
    assertThat(source.node().packetsSent()).isLessThan(bytes / PAYLOAD_BYTES * 3 / 2 + 100);
  }

  @Test
  void aLateSinkGetsTheWholeFileAndTheFirstNoSecondCopy() {
    var source = getHalfway(content, 1, 1);
    sink(1);
    net.runUntil(() -> !net.store.files.isEmpty());
    assertThat(net.network.nowNs()).as("the first is not held up").isLessThan(5500 * MS);
    net.expectDelivery(source, content);
    expectOneCopy(0, content);
    expectOneCopy(1, content);
    assertThat(results(source)).containsExactly("sink0 ok", "sink1 ok");
  }

  @Test
  void aSinkThatIsLateForAPipeIsNamed() {
    var source = getHalfway(content.piped(), 1, 1);
    sink(1);
    net.expectDelivery(source, content);
    assertThat(results(source)).containsExactly("sink0 ok", "sink1 " + Reason.ABANDONED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSourceWaitsForAsManySinksAsItIsTold(boolean piped) {
    net.relay();
    sink(0);
    net.network.after(8 * SECOND, () -> sink(1));
    net.expectDelivery(source(piped ? content.piped() : content, 2), content);
    expectOneCopy(1, content);
  }

  @Test
  void aSinkThatPausesBeforeItsGreetingIsNotTakenForAnotherThatRestarted() {
    net.relay();
    var first = net.sink(0);
    first.slowDown(JobKind.IO, SECOND);
    var source = source(content, 2);
    net.run(100 * MS);
    first.freeze(2 * SECOND);
    net.network.after(200 * MS, () -> sink(1));
    net.expectDelivery(source, content);
    expectOneCopy(1, content);
  }

  @Test
  void aSinkThatIsTakenForRestartedWhileItsEchoIsOnTheWayStillCounts() {
    var links = TestNetwork.losing(0, 0, 0).withDelay(Duration.ofMillis(700));
    TestNetwork far =
        TestNetwork.over(links).relays(0).sinks(2).oneWay(2, 0, 0, Duration.ofMillis(900)).build();
    var first = far.sink(0);
    far.sink(1);
    far.network.after(750 * MS, () -> first.preempt(1300 * MS));
    Content small = far.content("f", 1000);
    var source = far.source(small, new SourceSettings(16, MTU, PAYLOAD_BYTES, RATE, TIMEOUT, 2));
    far.expectDelivery(source, small);
    assertThat(results(source)).containsExactly("sink ok", "sink ok");
  }

  @Test
  void tooFewSinksAreAFailureThoughThoseThereGetTheFile() {
    var source = getHalfway(content, 2, 3);
    assertThat(net.expectFailure(source))
        .matches("2 of 3 sinks confirmed: sink.* has it; sink.* has it; no other answered for 10s");
    expectOneCopy(1, content);
  }

  @Test
  void aSinkThatConfirmsAndRestartsCountsOnce() {
    net.store.identity = new byte[] {1};
    var only = sink(0);
    Content small = net.content("f", 1000);
    var source = source(small, 2);
    net.run(3 * SECOND);
    net.network.kill(only);
    sink(0);
    assertThat(net.expectFailure(source)).startsWith("1 of 2 sinks");
    expectOneCopy(0, small);
  }

  @Test
  void lateSinksOfOneNameAreNotTakenForEachOther() {
    var source = getHalfway(content, 1, 1);
    net.sink(1);
    net.run(SECOND);
    net.sink(2);
    net.runUntil(() -> !net.store.files.isEmpty());
    assertThat(source.node().results()).hasSize(3);
    net.expectDelivery(source, content);
    expectOneCopy(1, content);
    expectOneCopy(2, content);
  }

  @Test
  void aSinkThatTakesOneTransferWaitsOutAMismatchWhileAnotherResumes() {
    List<TransferState> parted = new ArrayList<>();
    var second = sink(1);
    var killed = getHalfway(content, 1, 2);
    net.network.kill(killed);
    net.network.kill(second);
    net.store(1).damageKept();
    net.sink(
        1,
        new SinkSettings(true, TIMEOUT),
        new SinkObserver() {
          @Override
          public void parted(TransferState verdict) {
            parted.add(verdict);
          }
        });
    net.expectDelivery(source(content, 2), content);
    net.run(100 * MS);
    assertThat(net.store(1).files.get("f")).isEqualTo(content.bytes());
    assertThat(parted).containsExactly(TransferState.DELIVERED);
  }

  @Test
  void aSinkThatFailsHoldsUpNoOther() {
    net.store(1).freeBytes = 10;
    var source = getHalfway(content, 2, 1);
    net.expectDelivery(source, content);
    assertThat(net.network.nowNs()).isLessThan(5500 * MS);
    assertThat(results(source)).containsExactlyInAnyOrder("sink0 ok", "sink1 " + Reason.DISK_FULL);
  }

  @Test
  void aSilentSinkCostsNoAirtimeAndIsLeftBehindAtTheTimeout() {
    var silent = sink(1);
    Content tenBlocks = net.content("f", 10 * BLOCK_BYTES);
    var source = getHalfway(tenBlocks, 1, 1);
    net.network.kill(silent);
    net.expectDelivery(source, tenBlocks);
    assertThat(source.node().packetsSent()).isLessThan((long) (10 * 4096 / 0.8));
    assertThat(results(source)).containsExactlyInAnyOrder("sink0 ok", "sink1 " + Reason.TIMED_OUT);
  }

  @Test
  void manySinksThatDieTogetherAreGivenUpWhileASlowOneAnswers() {
    var dying = IntStream.range(1, 16).mapToObj(this::sink).toList();
    net.relay();
    sink(0).slowDown(JobKind.IO, 4 * SECOND);
    Content eightBlocks = net.content("f", 8 * BLOCK_BYTES);
    var source = source(eightBlocks, 1);
    net.runUntil(() -> net.store(1).appendedBytes > 6 * BLOCK_BYTES);
    dying.forEach(net.network::kill);

    net.run(TIMEOUT.toNanos() + SECOND);

    assertThat(results(source)).filteredOn(result -> result.endsWith("TIMED_OUT")).hasSize(15);
  }

  @Test
  void aSinkIsNotGivenUpWhileTheOthersAreHardlyHeardEither() {
    net.relay();
    sink(0);
    var unlucky = sink(1);
    Content small = net.content("f", 1000 * PAYLOAD_BYTES);
    var source = source(small, 2);
    net.run(300 * MS);
    net.blockFor(
        14 * SECOND,
        (datagram, receiver) ->
            datagram.from.equals(unlucky.address())
                || (receiver == Role.SOURCE && net.network.nowNs() < 7 * SECOND));

    net.expectDelivery(source, small);

    assertThat(results(source)).containsExactlyInAnyOrder("sink0 ok", "sink1 ok");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneOfSeveralMayRestartOrFreezeBeyondTheTimeout(boolean restarts) {
    var second = sink(1);
    Content sixBlocks = net.content("f", (restarts ? 2 : 6) * BLOCK_BYTES);
    var source = getHalfway(sixBlocks, 1, 2);
    if (restarts) {
      net.network.kill(second);
      sink(1);
    } else {
      second.freeze(11 * SECOND);
    }
    net.expectDelivery(source, sixBlocks);
    assertThat(net.store(1).files.get("f")).isEqualTo(sixBlocks.bytes());
    assertThat(net.store(1).appendedBytes).as("it resumed").isEqualTo(sixBlocks.size());
    assertThat(results(source)).containsExactlyInAnyOrder("sink0 ok", "sink1 ok");
  }

  @Test
  void aSinkThatWasMistakenForARestartedNamesakeIsAskedAgain() {
    net.relay();
    var muted = sink(0);
    var dying = sink(1);
    List.of(muted, dying).forEach(sink -> sink.slowDown(JobKind.IO, 300 * MS));
    Content small = net.content("f", 100);
    var source = source(small, 2);
    net.run(600 * MS);
    net.network.kill(dying);
    net.blockFor(4 * SECOND, (datagram, receiver) -> datagram.from.equals(muted.address()));
    net.sink(2, new SinkSettings(false, TIMEOUT, false, "sink0"), new SinkObserver() {});

    net.expectDelivery(source, small);

    assertThat(results(source))
        .containsExactlyInAnyOrder("sink0 ok", "sink0 ok", "sink1 " + Reason.TIMED_OUT);
  }

  @Test
  void sinksThatHoldDifferentAmountsShareOneResumedTransfer() {
    var second = sink(1);
    Content four = net.content("f", 4 * BLOCK_BYTES);
    var source = getHalfway(four, 1, 2);
    net.network.kill(second);
    net.runUntil(() -> net.store.appendedBytes > BLOCK_BYTES / 2);
    net.network.kill(source);
    sink(1);
    source = source(four, 2);
    net.expectDelivery(source, four);
    assertThat(net.store(1).files.get("f")).isEqualTo(four.bytes());
    assertThat(source.node().resumedBytes()).isPositive();
    assertThat(source.node().packetsSent()).isLessThan((long) (4 * 4096 / 0.8));
  }

  /** Runs until the first block is written everywhere, and gone from the source's memory. */
  private FaultyEndpoint<SourceNode> getHalfway(Input input, int started, int required) {
    net.relay();
    IntStream.range(0, started).forEach(this::sink);
    var source = source(input, required);
    net.runUntil(() -> net.store.appendedBytes > 0);
    net.run(400 * MS);
    return source;
  }

  private FaultyEndpoint<SinkNode> sink(int index) {
    return net.sink(
        index, new SinkSettings(false, TIMEOUT, false, "sink" + index), new SinkObserver() {});
  }

  private FaultyEndpoint<SourceNode> source(Input input, int sinks) {
    return net.source(input, new SourceSettings(16, MTU, PAYLOAD_BYTES, RATE, TIMEOUT, sinks));
  }

  private void expectOneCopy(int sink, Content sent) {
    assertThat(net.store(sink).files.get(sent.name())).isEqualTo(sent.bytes());
    assertThat(net.store(sink).created).isEqualTo(1);
  }

  private static List<String> results(FaultyEndpoint<SourceNode> source) {
    return source.node().results().stream()
        .map(
            result ->
                result.name().replaceFirst(" .*", " ")
                    + result
                        .failure()
                        .map(TransferException::reason)
                        .map(Reason::name)
                        .orElse("ok"))
        .toList();
  }
}
